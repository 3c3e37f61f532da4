"""The benchmark's two sides compute the same thing. With many levels open, each also checks the other."""

import pytest

from benchmarks.jobs import JOBS
from tests.physics.helpers import close


@pytest.mark.parametrize("name", JOBS)
def test_library_and_baseline_meet_the_tolerance(name, notes):
    job = JOBS[name]
    points = job.points(0.03)
    converged = job.converged(points).astype(float)
    assert job.ours(points) == close(converged, job.rtol or 1e-9)
    assert job.baseline(points) == close(converged, job.rtol or 1e-9)
