"""A job that fails, however badly, does not stop the others."""

import os
from functools import partial
from pathlib import Path

from tvqcp_praat.corpus.jobs import Job, run_jobs


def test_a_file_that_kills_its_worker_is_named_and_the_rest_are_done():
    def work(number, _):
        return os._exit(1) if number == 2 else number

    jobs = {n: Job([Path(f"{n}.wav")], "", partial(work, n)) for n in range(7)}
    outcomes = dict(run_jobs(jobs, 2, None, False))
    assert [outcomes[n].result for n in jobs] == [0, 1, None, 3, 4, 5, 6]
    assert outcomes[2].error.startswith("2.wav: it killed its worker")
