import numpy as np
import parselmouth
import pytest
from parselmouth.praat import call
from support import VOICES, error, same_values, speech

import tvqcp_praat as tvqcp


@pytest.mark.parametrize("voice", VOICES)
@pytest.mark.parametrize("polarity", [1, -1])
def test_closures_fall_within_a_quarter_of_a_millisecond(voice, polarity):
    sound, _, known = speech(voice)
    found = tvqcp.find_closures(polarity * sound.values[0], sr=16000)
    assert (np.abs(known[:, None] - found).min(axis=1) < 0.00025).mean() >= 0.95
    assert len(found) == pytest.approx(len(known), rel=0.05)


def test_the_users_closures_are_used_as_an_array_or_a_point_process():
    sound, known, closures = speech("woman")
    late = parselmouth.Sound(sound.values, 16000, start_time=3)
    points = call("Create empty PointProcess", "own", 3, 4)
    for time in closures:
        call(points, "Add point", time + 3)
    right = tvqcp.track(late, closures=points)
    same_values(right, tvqcp.track(late, closures=closures + 3))
    assert error(right, known, 3) < min(
        5, 0.5 * error(tvqcp.track(late, closures=closures + 3.0025), known, 3)
    )


def test_our_closures_come_as_a_point_process_too():
    found, points = tvqcp.find_closures(speech().sound), tvqcp.to_point_process(speech().sound)
    np.testing.assert_allclose(call(points, "To Matrix").values[0], found)


@pytest.mark.parametrize("closures", [[160, 320, 480], [0.1, np.nan], ["a"], []])
def test_closures_that_cannot_be_meant_are_refused(closures):
    with pytest.raises(tvqcp.TvqcpError, match="closure"):
        tvqcp.track(speech().sound, closures=closures)
