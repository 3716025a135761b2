"""What several files of tests share."""

import pytest
from desktop import desktop


@pytest.fixture
def screen(tmp_path):
    with desktop(str(tmp_path)) as opened:
        yield opened
