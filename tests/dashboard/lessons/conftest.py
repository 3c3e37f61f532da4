import re

import pytest

from dashboard.lessons import FOLDER_SETTING
from tests.dashboard.lessons.claims import checking


@pytest.fixture(autouse=True)
def only_our_lessons(monkeypatch):
    monkeypatch.delenv(FOLDER_SETTING, raising=False)


@pytest.fixture
def s(request, only_our_lessons):
    """The claims of the step that the test is named after: `test_x_mode_2` is step 2 of x-mode."""
    lesson, step = re.fullmatch(r"test_(.+)_(\d+)", request.node.name).groups()
    with checking(lesson.replace("_", "-"), int(step)) as claims:
        yield claims
