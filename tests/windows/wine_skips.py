"""A pytest plugin that skips the command-line tests which cannot hold on Windows, and says why."""
import pytest

SKIPS = {
}


def pytest_collection_modifyitems(items):
    for item in items:
        for reason, names in SKIPS.items():
            if item.name in names or item.originalname in names:
                item.add_marker(pytest.mark.skip(reason=reason))
