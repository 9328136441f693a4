import numpy as np
import pytest
from scipy.optimize import linprog
from scipy.signal import lfilter
from support import error, samples, speech

import tvqcp_praat as tvqcp
from tvqcp_praat.engine import fit_l1
from tvqcp_praat.engine.fit import fit, regressions
from tvqcp_praat.engine.method import Method
from tvqcp_praat.engine.model import Windows
from tvqcp_praat.settings import Settings

PLAIN = {"preset": "paper", "weighting": "none", "pre_emphasis": 0}


def lags(x, first, past, order):
    return np.array([x[first - k : past - k] for k in range(1, order + 1)]).T


@pytest.mark.parametrize("norm", ["l1", "l2"])
@pytest.mark.parametrize("basis", ["polynomial", "trigonometric"])
def test_a_planted_moving_filter_is_recovered_exactly(norm, basis):
    position = (np.arange(800) + 0.5) / 400 - 1
    movement = (
        position**3 - 0.5 * position if basis == "polynomial" else np.sin(np.pi / 2 * position) / 2
    )
    planted = np.stack([-1.5 + 0.3 * movement, 0.96 + 0.02 * movement], axis=1)
    pulses = 1.0 * (np.arange(800) % 67 == 3)
    x = pulses.copy()
    for n in range(2, 800):
        x[n] -= planted[n] @ x[[n - 1, n - 2]]
    method = Method.of(Settings.choose(preset="paper", basis=basis))
    weights = 1 - pulses if norm == "l2" else np.ones(800)  # L1 passes over sparse pulses by itself
    [model] = fit(x, weights, 8000, [2], Windows.covering(0.1, 0, method), method, norm)
    np.testing.assert_allclose(model.at((np.arange(800) + 0.5) / 8000), planted, atol=1e-5)


def test_order_zero_unweighted_is_covariance_lp():
    x, method = samples(sr=8000), Method.of(Settings.choose(**PLAIN, polynomial_order=0))
    [model] = fit(x, np.ones(len(x)), 8000, [8], Windows.covering(1.0, 0, method), method, "l2")
    expected = np.linalg.lstsq(lags(x, 2400, 3200, 8), -x[2400:3200], rcond=None)[0]
    np.testing.assert_allclose(model.at(np.array([0.35]))[0], expected, atol=1e-6)


def test_orders_solved_together_equal_each_solved_alone():
    x, method = (
        samples(sr=8000) + 0.01 * np.random.default_rng(0).normal(size=8000),
        Method.of(Settings()),
    )
    weights, windows = 1.0 * (np.arange(8000) > 20), Windows.covering(1.0, 0, method)
    for order, model in zip(
        (7, 8, 11), fit(x, weights, 8000, [7, 8, 11], windows, method, "l2"), strict=True
    ):
        [alone] = fit(x, weights, 8000, [order], windows, method, "l2")
        np.testing.assert_allclose(model.coefficients, alone.coefficients, atol=0.005)


def test_coefficients_have_librosas_sign():
    denominator = np.poly(
        [r * np.exp(s * 1j * w) for r, w in ((0.9, 0.5), (0.9, 1.8)) for s in (1, -1)]
    ).real
    x = lfilter([1], denominator, np.random.default_rng(0).normal(size=8000))
    found = tvqcp.coefficients(
        x, sr=8000, **PLAIN, prediction_order=4, polynomial_order=0, window_length=1
    )
    assert found.shape == (5, 101)
    np.testing.assert_allclose(found[:, 50], denominator, atol=0.04)


@pytest.mark.parametrize("solver", ["interior", "highs"])
@pytest.mark.parametrize("phonation", ["modal", "whispery"])
def test_l1_reaches_the_optimum_of_the_primal_programme(solver, phonation):
    x = samples("woman", phonation, 0.2, 8000)
    weights = np.where(np.arange(len(x)) % 40 < 25, 1, 1e-5)
    windows = Windows.covering(
        0.2, 0, Method.of(Settings.choose(preset="paper", window_length=0.05))
    )
    design, target = next(regressions(x, weights, 8000, 8, windows))
    solve = (
        fit_l1.interior_point
        if solver == "interior"
        else lambda d, t: list(map(fit_l1.highs, d, t))
    )
    scale = np.abs(target).mean()
    for matrix, right, found in zip(
        design / scale, target / scale, solve(design / scale, target / scale), strict=True
    ):
        unknowns, count = matrix.shape
        primal = linprog(
            np.r_[np.zeros(unknowns), np.ones(2 * count)],
            A_eq=np.hstack([matrix.T, np.eye(count), -np.eye(count)]),
            b_eq=right,
            bounds=[(None, None)] * unknowns + [(0, None)] * (2 * count),
        )
        optimum = np.abs(primal.x[:unknowns] @ matrix - right).sum()
        assert np.abs(found @ matrix - right).sum() == pytest.approx(optimum, rel=1e-5)


def test_a_window_that_does_not_solve_is_reported_and_left_empty(monkeypatch):
    monkeypatch.setattr(fit_l1, "_MOST_STEPS", 1)
    solved, real = iter([True, False, True]), fit_l1.highs
    monkeypatch.setattr(
        fit_l1, "highs", lambda d, t: real(d, t) if next(solved) else np.full(len(d), np.nan)
    )
    with pytest.warns(tvqcp.TvqcpWarning, match="did not solve in 1 windows from 0.10 s"):
        track = tvqcp.track(speech(duration=0.3).sound, preset="paper", norm="l1")
    assert np.isnan(track.at([0.05, 0.15, 0.25])[0]).tolist() == [False, True, False]


@pytest.mark.parametrize("preset", ["default", "paper"])
@pytest.mark.parametrize(
    "method",
    [
        *({"weighting": name} for name in ("ame", "ste", "residual", "none")),
        {"norm": "l1"},
        {"basis": "trigonometric"},
        {"polynomial_order": 0, "window_length": 0.03},
        {"pre_emphasis": 0.9},
        {"duration_quotient": 0.4},
        {"position_quotient": 0.15},
        {"ramp_duration": 0.002},
    ],
    ids=str,
)
def test_each_method_is_another_analysis_and_a_sound_one(preset, method):
    sound, known, _ = speech()
    track = tvqcp.track(sound, preset=preset, **method)
    assert np.nanmedian(np.abs(track.frequencies[:3] - known.frequencies[:3])) < 40
    usual = tvqcp.track(sound, preset=preset)
    assert np.nanmax(np.abs(track.frequencies - usual.frequencies)) > 0.5


def test_qcp_beats_no_weighting_on_a_high_voice():
    sound, known, _ = speech("child")
    assert error(tvqcp.track(sound), known) < 0.6 * error(
        tvqcp.track(sound, weighting="none"), known
    )


def test_the_tapered_fit_is_weighted_least_squares():
    x = samples(sr=8000) + 0.01 * np.random.default_rng(0).normal(size=8000)
    method = Method.of(Settings.choose(polynomial_order=0))
    windows = Windows.covering(1.0, 0, method)
    [model] = fit(x, np.ones(len(x)), 8000, [8], windows, method, "l2")
    first = round(windows.start_time(7) * 8000)
    taper = np.sqrt(1 - np.linspace(-0.95, 0.95, 20) ** 2).repeat(40)
    design, target = lags(x, first, first + 800, 8), -x[first : first + 800]
    expected = np.linalg.lstsq(design * taper[:, None], target * taper)[0]
    np.testing.assert_allclose(model.coefficients[7, 0], expected, atol=2e-3)


@pytest.mark.parametrize("hertz", [20, 440, 3990])
def test_a_pure_tone_is_fitted_though_its_equations_are_singular(hertz):
    x, method = np.sin(2 * np.pi * hertz * np.arange(8000) / 8000), Method.of(Settings())
    [model] = fit(x, np.ones(8000), 8000, [14], Windows.covering(1.0, 0, method), method, "l2")
    assert np.abs(model.residual(x, 8000)[100:]).max() < 0.01
