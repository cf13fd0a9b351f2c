from functools import cache

import pytest

from flows.reports.dashboard import data
from rating.system import jobs

_REMEMBERED = {name: cache(getattr(jobs, name)) for name in ("_rated", "lightest_bracing")}


@pytest.fixture(autouse=True)
def _quicker_runs(request, monkeypatch):
    """Hundreds of runs analyze the same few spans, and only the tests of the reports read the page's sheets."""
    for name, remembering in _REMEMBERED.items():
        monkeypatch.setattr(jobs, name, remembering)
    if request.path.parent.name != "reports":
        monkeypatch.setattr(data, "top_sheets", lambda *_: {})
