import numpy as np
import parselmouth
import pytest
from parselmouth.praat import call
from support import error, quiet, random_track, same_values, samples, speech

import tvqcp_praat as tvqcp


def test_the_formant_is_native_and_equals_the_track():
    sound = parselmouth.Sound(samples(), 16000, start_time=12.5)
    formant, track = (
        tvqcp.to_formant(sound, time_step=0.005),
        tvqcp.track(sound, time_step=0.005, n_formants=5),
    )
    assert isinstance(formant, parselmouth.Formant) and (formant.xmin, formant.xmax) == (12.5, 13.5)
    assert formant.get_value_at_time(2, 12.8123) == pytest.approx(track.at([12.8123])[1, 0])
    assert formant.get_bandwidth_at_time(1, 13.0) == pytest.approx(track.bandwidths[0, 100])
    same_values(tvqcp.from_formant(formant), track)


def test_praats_own_commands_work_on_it():
    sound, known, _ = speech()
    formant = tvqcp.to_formant(sound)
    tracked = call(formant, "Track", 3, 550, 1650, 2750, 3850, 4950, 1, 1, 1)
    assert error(tvqcp.from_formant(tracked), known) < 5
    table = call(formant, "Down to Table", "no", "yes", 6, "yes", 3, "yes", 3, "yes")
    assert float(call(table, "Get value", 51, "F1(Hz)")) == pytest.approx(
        known.frequencies[0, 50], abs=10
    )
    assert call(formant, "Down to FormantGrid").class_name == "FormantGrid"
    assert call(formant, "Get mean", 2, 0, 0, "hertz") == pytest.approx(
        known.frequencies[1].mean(), abs=10
    )
    assert np.isfinite(call([sound, formant], "Filter").values).all()


def test_digital_silence_does_not_stop_praats_track_and_is_read_back_as_missing():
    formant = tvqcp.to_formant(np.pad(samples(), 8000), sr=16000, n_formants=4)
    tracked = call(formant, "Track", 3, 550, 1650, 2750, 3850, 4950, 1, 1, 1)
    assert tracked.get_value_at_time(2, 1) == formant.get_value_at_time(2, 1)
    assert np.isnan(tvqcp.from_formant(formant).at([0.1, 1.9])).all()


@pytest.mark.parametrize("voice", ["woman", "child"])
def test_asking_for_three_formants_leaves_room_for_them(voice):
    three = tvqcp.from_formant(tvqcp.to_formant(speech(voice).sound, max_number_of_formants=3))
    same_values(three, tvqcp.track(speech(voice).sound, n_formants=3))


def test_burgs_arguments_are_accepted_in_burgs_order():
    assert (
        error(
            tvqcp.from_formant(tvqcp.to_formant(speech().sound, 0, 5, 5000, 0.05, 50)),
            speech().track,
        )
        < 10
    )


def test_burgs_formant_becomes_a_track():
    burg = speech().sound.to_formant_burg()
    assert tvqcp.from_formant(burg).at([0.5])[0, 0] == pytest.approx(burg.get_value_at_time(1, 0.5))


def test_a_track_without_bandwidths_is_announced_and_does_not_crash_praat():
    with pytest.warns(tvqcp.TvqcpWarning, match="bandwidth"):
        formant = tvqcp.to_formant(
            tvqcp.Track(speech().track.times, speech().track.frequencies[:3])
        )
    assert (
        call(formant, "Track", 3, 550, 1650, 2750, 3850, 4950, 1, 1, 1).get_value_at_time(1, 0.5)
        > 0
    )


@quiet
@pytest.mark.parametrize("seed", range(5))
def test_tracks_with_gaps_go_through_parselmouth(seed):
    same_values(tvqcp.from_formant(tvqcp.to_formant(random_track(seed))), random_track(seed))


@pytest.mark.parametrize("rate", [8000, 16000])
def test_the_path_of_a_formant_path_is_the_default_track(rate):
    path, track = (
        tvqcp.to_formant_path(speech("woman", sr=rate).sound),
        tvqcp.track(speech("woman", sr=rate).sound),
    )
    same_values(tvqcp.from_formant(call(path, "Extract Formant")), track)
    same_values(tvqcp.from_formant(path), track)


def test_pre_emphasis_from_is_praats_corner_frequency():
    sound = speech().sound
    found = tvqcp.from_formant(
        tvqcp.to_formant(sound, maximum_formant=5000, pre_emphasis_from=500, n_formants=4)
    )
    same_values(
        found,
        tvqcp.track(sound, maximum_formant=5000, pre_emphasis=np.exp(-2 * np.pi * 500 / 10000)),
    )


@pytest.mark.parametrize(
    "settings", [{"maximum_formant": 5000}, {"preset": "paper"}, {"bridge": 0.1, "jobs": 1}]
)
def test_a_formant_path_takes_the_settings_of_track(settings):
    sound = speech().sound
    same_values(
        tvqcp.from_formant(tvqcp.to_formant_path(sound, **settings)), tvqcp.track(sound, **settings)
    )


def test_the_stand_in_gives_as_many_formants_as_burg_would():
    sound = tvqcp.synthesize([500, 1400, 2400, 3300, 4200, 5200]).sound
    assert tvqcp.to_formant(sound).get_value_at_time(5, 0.5) == pytest.approx(4200, abs=40)
    assert tvqcp.from_formant(tvqcp.to_formant(sound, max_number_of_formants=6)).n_formants == 6
    assert tvqcp.from_formant(tvqcp.to_formant(sound, n_formants=3)).n_formants == 3
