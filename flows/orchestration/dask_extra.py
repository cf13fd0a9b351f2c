"""Dask is optional, and is imported only by a run that asks for it."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec

from flows.errors import BridgerateError
from flows.parts import Workers

MISSING = 'Dask is not installed. In bridgerate\'s source folder, run: pip install -c constraints.txt ".[dask]"'


def is_installed() -> bool:
    return find_spec("prefect_dask") is not None


@contextmanager
def workers_at(address: str | None) -> Iterator[Workers]:
    """Dask's workers, or with no address this process's threads."""
    if not address:
        yield Workers()
        return
    if not is_installed():
        raise BridgerateError(MISSING)
    from flows.orchestration.dask_workers import dask_workers

    with dask_workers(address) as workers:
        yield workers
