import librosa
import numpy as np
import pytest
from support import random_track, same_values, samples, speech

import tvqcp_praat as tvqcp


@pytest.mark.parametrize("center", [True, False])
@pytest.mark.parametrize(
    ("hop", "n_fft", "length"), [(512, 2048, 16000), (160, 400, 16000), (100, 511, 15900)]
)
def test_frames_line_up_with_librosas(center, hop, n_fft, length):
    y, frames = samples()[:length], {"hop_length": hop, "n_fft": n_fft, "center": center}
    frequencies, bandwidths = tvqcp.formants(y=y, sr=16000, **frames)
    stft = librosa.stft(y, **frames)
    assert frequencies.shape == bandwidths.shape == (4, stft.shape[-1])
    times = librosa.times_like(stft, sr=16000, hop_length=hop, n_fft=None if center else n_fft)
    track = tvqcp.track(y, sr=16000)
    np.testing.assert_allclose(frequencies, track.at(times))
    np.testing.assert_allclose(tvqcp.to_arrays(track, sr=16000, **frames)[0], frequencies)
    np.testing.assert_allclose(tvqcp.from_arrays(frequencies, sr=16000, **frames).times, times)


def test_leading_axes_are_channels():
    frequencies, _ = tvqcp.formants(
        y=np.array([[samples("man")], [samples("child")]]), sr=16000, hop_length=160
    )
    assert frequencies.shape == (2, 1, 4, 101)
    assert np.median(np.abs(frequencies[1, 0, :3] - speech("child").track.frequencies[:3])) < 15


def test_the_sampling_rate_has_no_silent_default():
    with pytest.raises(tvqcp.TvqcpError, match="sr="):
        tvqcp.formants(y=samples())


@pytest.mark.parametrize("long", [False, True])
def test_a_dataframe_keeps_everything(long):
    track = random_track(1)
    table = tvqcp.to_dataframe(track, long=long)
    for back in (tvqcp.from_dataframe(table), tvqcp.from_dataframe(table.set_index("time"))):
        same_values(back, track)
        for name in ("bandwidths", "voiced", "confidence", "f0", "ceiling", "intensity"):
            np.testing.assert_allclose(getattr(back, name), getattr(track, name))
