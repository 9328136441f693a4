"""Speech from Praat's synthesizer, which says itself where its words and phones lie."""

from functools import cache

import numpy as np
import pytest
from parselmouth.praat import call

from tvqcp_praat.inputs import open_labels


@cache
def _spoken(text, language="English (America)", voice="Male1"):
    synthesizer = call("Create SpeechSynthesizer", language, voice)
    call(synthesizer, "Speech output settings", 16000, 0.01, 1, 1, 150, "IPA")
    grid, sound = sorted(
        call(synthesizer, "To Sound", text, "yes"), key=lambda one: one.class_name
    )[::-1]
    samples = 0.5 * np.pad(sound.values[0], 4800)
    samples += np.random.default_rng(0).normal(0, 1e-3, len(samples))
    phones = open_labels(grid).grid.tiers[3].items
    return samples, [(start + 0.3, end + 0.3, text) for start, end, text in phones if text]


@pytest.fixture
def spoken():
    """Gives the samples at 16 kHz, with a pause on either side, and the phones."""
    pytest.importorskip("soundswallower", reason="needs soundswallower")
    return _spoken
