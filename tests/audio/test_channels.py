import numpy as np
import pytest
from scipy.signal import lfilter
from support import grid_file, samples, speech, tier, wav

import tvqcp_praat as tvqcp
from tvqcp_praat.audio.recordings import open_audio


def beside_the_voice(kind, voice):
    """What a laboratory records on the other channel, in step with the voice's own cycles."""
    closures = speech(voice).closures
    phase = np.interp(np.arange(16000) / 16000, closures, np.arange(len(closures))) % 1
    contact = lfilter([0.3], [1, -0.7], np.interp(phase, [0, 0.06, 0.55, 1], [0, 1, 0, 0]))
    hiss = np.random.default_rng(0).normal(size=16000)
    signals = {"egg": contact, "airflow": lfilter([0.02], [1, -0.98], 1 - contact), "hiss": hiss}
    signal = signals.get(kind, 0 * hiss)
    return 0.8 * (signal - signal.mean()) / (np.ptp(signal) or 1) + 1e-4 * hiss


@pytest.mark.parametrize("place", [0, 1])
@pytest.mark.parametrize("voice", ["man", "woman", "child"])
@pytest.mark.parametrize("kind", ["egg", "airflow", "hiss", "nothing"])
def test_the_channel_with_the_speech_is_taken(kind, voice, place):
    channels = np.roll([0.3 * samples(voice), beside_the_voice(kind, voice)], place, axis=0)
    assert open_audio(channels, 16000).choice[:2] == ([place], [place])


def test_channels_with_the_same_sound_are_averaged():
    hiss = 0.003 * np.random.default_rng(0).normal(size=(2, 16000))
    assert open_audio(hiss + [samples(), 0.5 * samples()], 16000).choice.taken == [0, 1]


def test_each_speaker_is_found_on_the_channel_where_they_are_loudest(tmp_path):
    man, child = np.pad(samples("man"), (0, 16000)), np.pad(samples("child"), (16000, 0))
    path = wav(tmp_path / "a.wav", np.transpose([child + man / 20, man + child / 20]))
    tiers = tier("A - phones", (0.4, 0.6, "a"), end=2), tier("B - phones", (1.4, 1.6, "a"), end=2)
    grid_file(tmp_path / "a.TextGrid", *tiers)
    levels = [tvqcp.measure(path, channel=channel)["intensity"] for channel in (2, 1)]
    assert tvqcp.measure(path)["intensity"].tolist() == [levels[0][0], levels[1][1]]
    in_turns = tvqcp.track(path).at([0.5, 1.5])[1]
    assert in_turns == pytest.approx(
        [speech(v).track.at([0.5])[1, 0] for v in ("man", "child")], abs=25
    )


def test_two_voices_at_once_are_not_averaged():
    with pytest.warns(tvqcp.TvqcpWarning, match="different speech, so channel . was taken"):
        tvqcp.track(np.array([samples("man"), samples("child")]), sr=16000)
