import gc

import pytest
from threadpoolctl import threadpool_limits

from physics import collect_notes

collect_ignore = ["engines"]  # Firefox and WebKit: `make test-engines`

# The matrices are small, and idle BLAS threads spin on the cores that other test processes need.
threadpool_limits(1, "blas")
# As on the server: the imported packages leave so many objects that frequent collections are slow.
gc.set_threshold(10_000, 10, 30)


@pytest.fixture
def notes():
    """The library's validity notes, for tests that leave the theory's range on purpose."""
    with collect_notes() as collected:
        yield collected
