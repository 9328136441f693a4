import numpy as np
import pytest
from support import SHARED, needs_shared, quiet

import tvqcp_praat as tvqcp
from benchmarks import accuracy, experiments, peers, running, truth


@needs_shared
@pytest.mark.parametrize(("method", "limit"), [("tvlp", 10), ("tvqcp", 15)])
def test_the_authors_settings_give_the_authors_output(method, limit):
    assert experiments.difference_from_authors(method).max() <= limit


@needs_shared
@quiet
@pytest.mark.accuracy
def test_running_speech_has_few_gross_errors():
    found = [accuracy.errors_of(peers.ours, one) for one in truth.load(running.FOLDER)]
    assert running.gross_errors(found) <= 1.1


@needs_shared
@pytest.mark.parametrize(
    ("check_formants", "most_doubtful", "most_unmarked"), [(3, 0.117, 6), (2, 0.047, 1)]
)
@pytest.mark.accuracy
def test_few_vowels_are_doubtful_and_few_gross_errors_are_not(
    check_formants, most_doubtful, most_unmarked
):
    doubtful, gross = running.doubt(check_formants)
    assert doubtful.mean() <= most_doubtful and gross[~doubtful].sum() <= most_unmarked


@needs_shared
def test_the_interview_is_tracked_without_jumps_in_confident_speech():
    track = tvqcp.track(SHARED / "data" / "interview" / "KY25A_1.wav")
    sure = track.voiced & (track.confidence >= 0.5)
    steps = np.abs(np.diff(track.frequencies[:3]))[:, sure[1:] & sure[:-1]]
    assert steps.shape[1] > 500 and (steps.max(axis=0) > 400).mean() < 0.02
