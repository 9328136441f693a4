"""Compressed files, the MP3's clocks, and channels."""

import av
import numpy as np
import parselmouth
import pytest
import soundfile
from support import error, grid_file, samples, speech, tier, wav

import tvqcp_praat as tvqcp
from tvqcp_praat.audio.excerpts import Excerpts
from tvqcp_praat.audio.recordings import open_audio


def encoded(path, format, codec, values=None, rate=16000, coding=None, **options):
    with av.open(str(path), "w", format, options=options) as container:
        stream = container.add_stream(codec, rate, coding or {"b": "64k"}, layout="mono")
        frame = av.AudioFrame.from_ndarray(
            np.float32(samples(sr=rate) if values is None else values)[None], "fltp", "mono"
        )
        frame.sample_rate, frame.pts = rate, 0
        container.mux([*stream.encode(frame), *stream.encode(None)])
    return path


@pytest.mark.parametrize(
    ("name", "format", "codec"),
    [
        ("a.m4a", "ipod", "aac"),
        ("a.mov", "mov", "aac"),
        ("ü.wav", "webm", "libopus"),
        ("a.opus", "ogg", "libopus"),
    ],
)
def test_a_phones_or_browsers_file_is_read_on_its_own_clock(tmp_path, name, format, codec):
    track = tvqcp.track(encoded(tmp_path / name, format, codec))
    assert error(track, speech().track) < min(
        12, *(error(track, speech().track, shift) for shift in (-0.004, 0.004))
    )


def test_a_tag_that_is_not_utf8_does_no_harm(tmp_path):
    path = encoded(tmp_path / "a.webm", "webm", "libopus")
    expected = tvqcp.track(path).frequencies
    assert b"Lavf" in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(b"Lavf", "Zoë ".encode("latin-1")))
    np.testing.assert_array_equal(tvqcp.track(path).frequencies, expected)


@pytest.mark.parametrize("rate", [16000, 44100])
@pytest.mark.parametrize("has_header", ["0", "1"])
def test_an_mp3_is_read_to_its_end_as_praat_reads_it(tmp_path, rate, has_header):
    values = np.concatenate(
        [0.2 * np.random.default_rng(0).normal(size=rate // 4), samples(sr=rate), np.zeros(rate)]
    )
    varying = {"flags": "+qscale", "global_quality": "500"}
    path = encoded(
        tmp_path / "a.mp3", "mp3", "libmp3lame", values, rate, varying, write_xing=has_header
    )
    np.testing.assert_allclose(
        np.concatenate(list(open_audio(path).mono()))[2000:],
        parselmouth.Sound(str(path)).values[0, 2000:],
        atol=0.002,
    )


def test_the_textgrids_length_chooses_an_mp3s_clock(tmp_path):
    path = tmp_path / "a.mp3"
    soundfile.write(path, samples(), 16000)  # PyAV 19 would note too short a delay at this rate
    expected = speech().track.at([0.2])[1, 0]
    for end, time in ((1.0, 0.2), (parselmouth.Sound(str(path)).xmax, 0.266)):
        grid = grid_file(
            tmp_path / "a.TextGrid", tier("phones", (time - 0.05, time + 0.05, "a"), end=end)
        )
        assert tvqcp.measure(path, grid)["F2"][0] == pytest.approx(expected, abs=25)
    grid = grid_file(tmp_path / "a.TextGrid", tier("phones", (0.15, 0.25, "a"), end=1.02))
    with pytest.warns(tvqcp.TvqcpWarning, match="--mp3-clock"):
        assert abs(tvqcp.measure(path, grid)["F2"][0] - expected) > 100
    assert tvqcp.measure(path, grid, mp3_clock="gapless")["F2"][0] == pytest.approx(
        expected, abs=25
    )


@pytest.mark.parametrize("delay", [4, 8, 40])
def test_of_two_spaced_microphones_the_clearer_is_taken(cli, tmp_path, delay):
    near, noise = np.pad(samples(), 4000), np.random.default_rng(0).normal(size=(2, 24000))
    channels = np.array([0.8 * np.roll(near, delay), near]) + noise * [[0.003], [0.0003]]
    result = cli("track", wav(tmp_path / "a.wav", channels.T))
    assert (
        "channel 2 was taken" in result.err
        and result.out == cli("track", "a.wav", "--channel", 2).out
    )


def test_two_voices_in_turn_on_two_channels_are_both_kept():
    track = tvqcp.track(
        np.array([np.pad(samples(), (0, 16000)), np.pad(samples("woman"), (16000, 0))]), sr=16000
    )
    assert error(track, speech().track) < 10 and error(track, speech("woman").track, 1) < 15


@pytest.mark.parametrize("name", ["a.flac", "a.ogg"])
def test_an_excerpt_is_that_stretch_of_the_whole(tmp_path, name):
    whole = np.pad(soundfile.read(wav(tmp_path / name, np.tile(samples(), 9)))[0], 1600)
    with Excerpts(open_audio(tmp_path / name), None) as excerpts:
        for start in (5.0, -0.1, 8.8):
            first = round(16000 * (start + 0.1))
            np.testing.assert_allclose(
                excerpts.between(start, start + 0.3), whole[first : first + 4800], atol=1e-6
            )
