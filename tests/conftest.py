import os
import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).parent))
pytest.register_assert_rewrite("helpers")


@pytest.fixture(scope="session")
def shared():
    """The folder that holds the real data/ and reference/."""
    folder = os.environ.get("ROADSPOT_DATA")
    if not folder:
        pytest.skip("set ROADSPOT_DATA to run the tests on real data")
    assert (Path(folder) / "data").is_dir(), f"ROADSPOT_DATA={folder} holds no data folder"
    return Path(folder).resolve()
