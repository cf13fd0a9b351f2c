"""The output folder: `runs/<run_id>/` never changes, and each file in `current/` is replaced whole."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

RUNS, CURRENT, MANIFEST = "runs", "current", "run.json"


@contextmanager
def staging_folder(out: Path, run_id: str) -> Iterator[Path]:
    """A scratch folder on the same volume, so that its files move into place in one step."""
    staging = out / f".staging-{run_id}"
    try:
        for part in ("run", "new", "old"):
            (staging / part).mkdir(parents=True)
        yield staging
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def promote(staging: Path, out: Path, run_id: str) -> None:
    """Make `staging/run` the newest run. If a file of `current/` cannot be replaced, the others go back."""
    current = out / CURRENT
    current.mkdir(exist_ok=True)
    (out / RUNS).mkdir(exist_ok=True)
    for file in (staging / "run").iterdir():
        shutil.copyfile(file, staging / "new" / file.name)
    # The manifest goes last: once it names a run, every table is that run's.
    names = sorted((file.name for file in (staging / "new").iterdir()), key=lambda name: name == MANIFEST)
    for name in names:
        if (current / name).exists():
            shutil.copyfile(current / name, staging / "old" / name)
    replaced = []
    try:
        (staging / "run").rename(out / RUNS / run_id)
        for name in names:
            (staging / "new" / name).replace(current / name)
            replaced.append(name)
    except BaseException:
        for name in replaced:
            if (staging / "old" / name).exists():
                (staging / "old" / name).replace(current / name)
            else:
                (current / name).unlink()
        with suppress(OSError):
            (out / RUNS / run_id).rename(staging / "run")
        raise
