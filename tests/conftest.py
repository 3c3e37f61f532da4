import pytest

from physics import collect_notes


@pytest.fixture
def notes():
    """The library's validity notes, for tests that stretch the theory on purpose."""
    with collect_notes() as collected:
        yield collected
