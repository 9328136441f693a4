import numpy as np
import pytest

from tvqcp_praat.engine.poles import resonances
from tvqcp_praat.engine.roots import polynomial_roots


@pytest.mark.parametrize(("order", "count"), [(2, 50), (8, 5), (12, 400), (14, 1600), (24, 100)])
def test_roots_equal_numpys(order, count):
    predictors = 0.3 * np.random.default_rng(order).normal(size=(count, order))
    for predictor, found in zip(predictors, polynomial_roots(predictors).T, strict=True):
        assert (
            np.abs(np.roots([1, *predictor])[:, None] - found).min(axis=1).max() < 1e-3
        )  # about 2 Hz, for roots that nearly coincide


@pytest.mark.parametrize(("method", "tolerance"), [("poles", 0.01), ("peaks", 4)])
def test_known_resonances_come_back(method, tolerance):
    frequencies, bandwidths = np.array([500, 1500, 2500, 3500]), np.array([60, 90, 120, 150])
    poles = np.exp((2j * frequencies - bandwidths) * np.pi / 8000)
    found, widths = resonances([np.poly([*poles, *poles.conj()]).real[None, 1:]], 8000, method)[
        :, 0
    ]
    np.testing.assert_allclose(found[:, 0], frequencies, atol=tolerance)
    np.testing.assert_allclose(widths[:, 0], bandwidths, atol=0.01)
