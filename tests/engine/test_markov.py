from itertools import product

import numpy as np
import pytest

from tvqcp_praat.engine.markov import posterior


@pytest.mark.parametrize("count", [1, 2, 8, 9, 11])
def test_the_posterior_equals_the_sum_over_all_paths(count):
    random = np.random.default_rng(count)
    likelihood, transitions = random.random((count, 2)), random.random((count - 1, 2, 2))
    expected, frames = np.zeros((count, 2)), np.arange(count)
    for path in map(np.array, product(range(2), repeat=count)):
        expected[frames, path] += (
            likelihood[frames, path].prod() * transitions[frames[:-1], path[:-1], path[1:]].prod()
        )
    np.testing.assert_allclose(
        posterior(likelihood, transitions), expected / expected.sum(axis=1, keepdims=True)
    )
