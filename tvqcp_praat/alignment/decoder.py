"""SoundSwallower, which lays words with known pronunciations on a stretch of sound."""

from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import Any, NamedTuple

import numpy as np

from ..errors import TvqcpError
from ..labels.textgrid import Item
from ..tracks import Array
from .phones import UNKNOWN, Pronunciation, english_for

RATE = 16000
FRAME = 0.01  # seconds
_LAG = 0.008  # a frame is named by its window's start, and not by its middle
_PADDING = 0.1  # the decoder needs a moment of silence in which to begin and to end
_BEAM = 1e-120  # far wider than for recognition, since the words are known
_MOST_WAYS = 32  # to hear one pronunciation as English phones
_PEAK, _DITHER = 16000, 2  # in steps of 16 bits; digital silence would have no spectrum

Ways = dict[str, tuple[Pronunciation, tuple[Pronunciation, ...]]]


class Placed(NamedTuple):
    """One word. Times count from the first sample."""

    start: float
    end: float
    phones: list[Item]
    unlikeness: float  # summed over its frames: how much better another phone would have fitted


def library() -> Any:
    try:
        import soundswallower
    except ImportError:
        raise TvqcpError(
            "aligning needs the package soundswallower, which has no ready build for Linux on "
            "ARM; install it, or align on another computer"
        ) from None
    return soundswallower


class Decoder:
    """Each of the `words` is given as the pronunciations that it may have."""

    def __init__(self) -> None:
        beams = dict.fromkeys(("beam", "wbeam", "pbeam"), _BEAM)
        model = library().get_model_path("en-us")
        self._decoder = library().Decoder.create(
            hmm=model, silprob=0.1, bestpath=False, loglevel="FATAL", **beams
        )
        del self._decoder.config["dict"]
        self._decoder.initialize()

    def words_in(self, samples: Array, words: Sequence[list[Pronunciation]]) -> list[Placed]:
        """Without their phones, which is possible for many minutes. Empty if they do not fit."""
        ways, placed = self._search(samples, words), list[Placed]()
        for found in self._decoder.seg if ways else ():
            if len(placed) < len(ways) and found.text in ways[len(placed)]:
                start = found.start - _PADDING + _LAG
                placed.append(Placed(start, start + found.duration, [], 0))
        return placed if len(placed) == len(words) else []

    def phones_in(self, samples: Array, words: Sequence[list[Pronunciation]]) -> list[Placed]:
        """Its memory grows with the square of the length. Empty if the words do not fit."""
        ways, placed = self._search(samples, words), list[Placed]()
        try:
            alignment = ways and self._decoder.alignment
        except RuntimeError:
            return []
        for found in alignment.words() if alignment else ():
            if len(placed) < len(ways) and found.name in ways[len(placed)]:
                phones = list(_phones(found, *ways[len(placed)][found.name]))
                placed.append(Placed(phones[0].start, phones[-1].end, phones, -found.score))
        return placed if len(placed) == len(words) else []

    def _search(self, samples: Array, words: Sequence[list[Pronunciation]]) -> list[Ways]:
        decoder, ways = self._decoder, list(map(self._ways_to_hear, words))
        steps = [(n, n + 1, 1.0, name) for n, own in enumerate(ways) for name in own]
        decoder.set_fsg(decoder.create_fsg("words", 0, len(words), steps))
        decoder.start_utt()
        decoder.process_raw(_prepared(samples), full_utt=True)
        decoder.end_utt()
        return ways if decoder.hyp.text else []

    def _ways_to_hear(self, pronunciations: list[Pronunciation]) -> Ways:
        """By the decoder's name for it: the pronunciation, and each phone's English ones."""
        ways: Ways = {}
        for phones in pronunciations:
            choices = [(one != UNKNOWN and english_for(one)) or [("+SPN+",)] for one in phones]
            for heard in islice(product(*choices), _MOST_WAYS):
                english = " ".join(sum(heard, ()))
                name = "w_" + english.replace(" ", "_").lower()
                if not self._decoder.lookup_word(name):
                    self._decoder.add_word(name, english, False)
                ways.setdefault(name, (phones, heard))
        return ways


def frame_levels(samples: Array) -> Array:
    step = round(FRAME * RATE)
    return samples[: len(samples) // step * step].reshape(-1, step).std(axis=1)


def _phones(word: Any, labels: Pronunciation, heard: Sequence[Pronunciation]) -> Iterator[Item]:
    edges = [one.start for one in word] + [word.start + word.duration]
    times = [edge * FRAME - _PADDING + _LAG for edge in edges]
    first = 0
    for label, english in zip(labels, heard, strict=True):
        yield Item(times[first], times[first + len(english)], label)
        first += len(english)


def _prepared(samples: Array) -> bytes:
    """The padding is as loud as the pauses, so that the decoder learns the true noise from it."""
    noise = np.random.default_rng(0)
    scaled = samples.astype(np.float32) * np.float32(_PEAK / (np.abs(samples).max() + 1e-9))
    white = noise.normal(0, np.percentile(frame_levels(scaled), 5), round(_PADDING * RATE))
    padding = np.convolve(white, [0.5] * 4, "same").astype(np.float32)
    padded = np.concatenate([padding, scaled, padding])
    padded += _DITHER * noise.standard_normal(len(padded), np.float32)
    return bytes(padded.clip(-32767, 32767).astype("<i2").tobytes())
