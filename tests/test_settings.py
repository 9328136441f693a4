import numpy as np
import pytest

import tvqcp_praat as tvqcp
from tvqcp_praat.settings import Settings


@pytest.mark.parametrize(
    "given",
    [
        {"time_step": 1e-9},
        {"time_step": float("nan")},
        {"prediction_order": 10_000},
        {"max_number_of_formants": 10_000},
        {"polynomial_order": 2.5},
        {"maximum_formant": -5500},
        {"maximum_formant": "high"},
        {"window_length": 0.01, "polynomial_order": 10},
        {"duration_quotient": 1.0, "position_quotient": 0.2},
        {"norm": "l3"},
        {"preset": "best"},
        {"denoise": "no"},
        {"n_formants": 0},
        {"n_formants": True},
    ],
)
def test_an_impossible_setting_is_named_before_any_file_is_opened(given):
    with pytest.raises(tvqcp.TvqcpError, match=next(iter(given))):
        tvqcp.track("no such file.wav", **given)


def test_a_misspelt_setting_gets_a_suggestion():
    with pytest.raises(tvqcp.TvqcpError, match="did you mean maximum_formant"):
        Settings.choose(max_formant=5000)


def test_the_paper_preset_is_the_papers():
    paper = Settings.choose(preset="paper")
    assert (paper.maximum_formant, paper.order, paper.polynomial_order) == (4000, 8, 3)
    assert (paper.pre_emphasis, paper.window_length, paper.time_step) == (0.97, 0.1, 0.01)
    assert (paper.formants_from, paper.denoise, paper.refine, paper.smoothing) == (
        "poles",
        False,
        False,
        0,
    )


def test_a_setting_overrides_the_preset_and_numpy_numbers_are_numbers():
    assert Settings.choose(preset="paper", max_number_of_formants=np.float32(4.5)).order == 10
