import os

import numpy as np
import parselmouth
import pytest
from support import error, needs_posix, quiet, same_values, samples, speech, wav

import tvqcp_praat as tvqcp

CODINGS = {
    "a.wav": {"subtype": "PCM_16"},
    "24.wav": {"subtype": "PCM_24"},
    "float.wav": {"subtype": "FLOAT"},
    "extensible.wav": {"format": "WAVEX"},
    "sphere.wav": {"format": "NIST"},
    "a.flac": {},
    "a.aiff": {},
    "a.mp3": {},
    "a.ogg": {},
}


@pytest.mark.parametrize("name", CODINGS)
def test_every_coding_is_tracked_on_the_right_clock(tmp_path, name):
    track = tvqcp.track(wav(tmp_path / f"é {name}", **CODINGS[name]), mp3_clock="gapless")
    assert error(track, speech().track) < (15 if name[-3:] in ("mp3", "ogg") else 5)
    assert track.end == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("name", CODINGS)
def test_a_file_that_was_cut_short_is_read_as_far_as_it_goes(tmp_path, name):
    path = wav(tmp_path / name, samples(duration=6.0), **CODINGS[name])
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 3 // 4 + 1])
    with pytest.warns(tvqcp.TvqcpWarning, match="cut short"):
        assert 2.5 < tvqcp.track(path).end < 5


@quiet
@pytest.mark.parametrize("subtype", ["PCM_16", "PCM_24", "FLOAT"])
@pytest.mark.parametrize("voices", [["woman"], ["woman", "man"], ["woman", "man", "child"]])
@pytest.mark.parametrize("clipped", [False, True])
def test_a_file_its_sound_and_its_array_give_identical_numbers(tmp_path, subtype, voices, clipped):
    values = np.stack([samples(voice) for voice in voices], axis=1)
    path = wav(
        tmp_path / "a.wav", np.clip(values, -0.1, 0.1) if clipped else values, subtype=subtype
    )
    sound, expected = parselmouth.Sound(str(path)), tvqcp.track(path)
    for source in (sound, sound.values.astype(np.float32)):
        same_values(tvqcp.track(source, sr=16000), expected, hertz=0)


def test_stereo_is_averaged_as_praat_does_unless_a_channel_is_picked(tmp_path):
    path = wav(tmp_path / "two.wav", np.stack([samples("child") / 2, samples("child")], axis=1))
    same_values(
        tvqcp.track(path), tvqcp.track(parselmouth.Sound(str(path)).convert_to_mono()), hertz=1
    )
    assert error(tvqcp.track(path, channel=2), speech("child").track) < 15
    with pytest.raises(tvqcp.TvqcpError, match="two.wav: there is no channel 3"):
        tvqcp.track(path, channel=3)


@needs_posix
def test_a_pipe_is_refused_without_waiting_on_it(tmp_path):
    os.mkfifo(tmp_path / "pipe.wav")
    with pytest.raises(tvqcp.TvqcpError, match="pipe.wav: a pipe"):
        tvqcp.track(tmp_path / "pipe.wav")


def test_channels_that_cancel_are_not_averaged():
    assert (
        error(tvqcp.track(np.stack([samples(), -0.98 * samples()]), sr=16000), speech().track) < 5
    )


@pytest.mark.parametrize(
    ("content", "cause"), [(b"", "empty"), (b"hello" * 99, "not audio"), (None, "no such file")]
)
def test_a_file_that_is_no_recording_is_named(tmp_path, content, cause):
    if content is not None:
        (tmp_path / "bad.wav").write_bytes(content)
    with pytest.raises(tvqcp.TvqcpError, match=f"bad.wav: .*{cause}"):
        tvqcp.track(tmp_path / "bad.wav")


@pytest.mark.parametrize(
    ("values", "sr", "cause"),
    [
        (np.ones(999), None, "sr="),
        (np.append(np.ones(1600), np.nan), 16000, "0.100 s is NaN"),
        (np.zeros(0), 16000, "no samples"),
        (np.ones(50), 16000, "at least 15 ms"),
        (np.ones((9999, 2)), 16000, "last axis"),
        (np.ones(9999), 16, "sr cannot be"),
        (["a", "b"], 16000, "not audio"),
    ],
)
def test_an_array_that_is_no_recording_says_why(values, sr, cause):
    with pytest.raises(tvqcp.TvqcpError, match=cause):
        tvqcp.track(values, sr=sr)


@pytest.mark.parametrize(
    ("name", "command"),
    [("a.nsp", "Save as Kay sound file"), ("a.Sound", "Save as short text file")],
)
def test_what_only_praat_opens_is_measured_too(tmp_path, name, command):
    sound = parselmouth.Sound(samples(), 16000)
    parselmouth.praat.call(sound, command, str(tmp_path / name))
    table = tvqcp.measure_folder(tmp_path, find="one", jobs=1)
    assert table["F2"][0] == pytest.approx(tvqcp.measure(sound, find="one")["F2"][0], abs=10)
    (tmp_path / name).write_bytes((tmp_path / name).read_bytes()[:70])
    with pytest.raises(tvqcp.TvqcpError, match="cut short"):
        tvqcp.track(tmp_path / name)
