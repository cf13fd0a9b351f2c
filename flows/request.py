"""What a run is asked to do."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class RunRequest:
    """The arguments of `bridgerate run`."""

    inventories: tuple[Path, ...] = ()
    details: tuple[Path, ...] = ()
    policy: Path | None = None
    year: int | None = None
    out: Path = Path("results")
