import pytest

from ....support.machine import require_extra


@pytest.fixture
def storm():
    require_extra("stormpy", "prism")
