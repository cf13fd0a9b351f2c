"""The files that a run from the page reads: the last run's, and those that the user drops."""

import re
import shutil
import tempfile
from collections.abc import AsyncIterator, Collection, Mapping
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path, PureWindowsPath
from typing import Literal, get_args

import data_samples
from flows.app.entered import entered_path
from flows.app.folder import DROPPED, WORKBENCH, keep_earlier, replacing, require_closed
from flows.common.findings import Findings
from flows.common.urls import lasting, short_name
from flows.errors import BridgerateError, InputRefusedError
from flows.history.again import last_inputs
from flows.history.settings import own_policy
from flows.ingest.files import read_files
from flows.ingest.settings_file import read_settings, settings_text
from flows.ingest.sources import Sources, sources_of
from flows.ingest.unpack import MEGABYTE
from flows.request import RunRequest
from flows.store.folder import writing_to
from flows.store.published import PublishedRun
from schemas.details import DETAILS_TABLES
from schemas.inventory import INVENTORY
from schemas.mapping import ColumnMapping
from schemas.policy import LimitsPolicy, Policy

Role = Literal["inventories", "details", "policy", "mapping"]
_UNSAFE = re.compile(r'[\x00-\x1f\x7f<>:"|?*]|^[. ~]+|[. ]+$')
_DEVICES = re.compile(r"(con|prn|aux|nul|com.|lpt.)(\.|$)", re.IGNORECASE)  # Windows' own names


@dataclass(frozen=True)
class Input:
    location: str
    role: Role
    about: str = "From the last run"
    lists_bridges: bool = False  # a new inventory

    def replaces(self, other: "Input") -> bool:
        return other.name == self.name or other.role == self.role in ("policy", "mapping")

    @property
    def name(self) -> str:
        return short_name(self.location)

    @property
    def is_sample(self) -> bool:
        return self.location in (each.location for each in sample())


def sample() -> list[Input]:
    roles: dict[Role, tuple[Path, ...]] = {"inventories": data_samples.INVENTORIES, "details": data_samples.DETAILS}
    return [Input(lasting(path), role) for role, paths in roles.items() for path in paths]


def known_inputs(out: Path, run: PublishedRun | None, dropped: Collection[Input]) -> tuple[dict[str, Input], list[str]]:
    """By location, in the order to read them; and what cannot be found. A dropped file replaces one of its name."""
    earlier, problems = last_inputs(out, run) if run else ({}, [])
    found = [Input(at, role) for role in get_args(Role) for at in earlier.get(role, ())]
    found = [*dropped, *(each for each in found if not any(new.replaces(each) for new in dropped))]
    # It comes last, so that a later change in the user's own file counts. Its seals beat the rows that it came from.
    ours = lasting(entered_path(out))
    entered = [Input(ours, "details", "Entered here")] * entered_path(out).exists()
    return {lasting(each.location): each for each in [*(e for e in found if e.location != ours), *entered]}, problems


def spare_files(out: Path, found: Mapping[str, Input]) -> dict[str, Path]:
    """Dropped earlier, and no input of the last run."""
    kept = {lasting(path): path for path in sorted((out / WORKBENCH / DROPPED).glob("[!.~]*")) if path.is_file()}
    return {key: path for key, path in kept.items() if key not in found}


def sources_from(chosen: Collection[Input], out: Path, run: PublishedRun | None, *, accept_row_loss: bool) -> Sources:
    def of(role: Role) -> tuple[str, ...]:
        return tuple(each.location for each in chosen if each.role == role)

    if len(of("policy")) > 1 or len(of("mapping")) > 1:
        raise BridgerateError("Tick one policy and one mapping at most.")
    policy, mapping = (next(map(Path, of(role)), None) for role in ("policy", "mapping"))
    request = RunRequest(of("inventories"), of("details"), policy, None, out, mapping, accept_row_loss)
    if run is None:
        return sources_of(request)
    recorded = run.manifest.get("request", {})
    # A year that was given for the last inventories says nothing of others.
    same = not any(each.lists_bridges for each in chosen)
    stored_mapping = None if recorded.get("mapping") else run.manifest["mapping"]
    return sources_of(
        replace(request, year=run.manifest["year"] if same else None),
        None if recorded.get("policy") else own_policy(run.manifest),
        ColumnMapping(**stored_mapping) if stored_mapping else None,
    )


@asynccontextmanager
async def received(name: str, chunks: AsyncIterator[bytes], out: Path, limits: LimitsPolicy) -> AsyncIterator[Path]:
    """In a folder of ours for the length of the block, whatever the name says."""
    plain, size = _UNSAFE.sub("_", PureWindowsPath(name).name[-120:]) or "file", 0
    with writing_to(out):
        (out / WORKBENCH).mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".arriving-", dir=out / WORKBENCH) as folder:
            path = Path(folder) / ("_" * bool(_DEVICES.match(plain)) + plain)
            with path.open("wb") as file:
                async for chunk in chunks:
                    if (size := size + len(chunk)) > limits.max_file_mb * MEGABYTE:
                        raise InputRefusedError(f"{plain}: it is over {limits.max_file_mb:g} MB (limits.max_file_mb).")
                    file.write(chunk)
            yield path


def keep(arrived: Path, out: Path) -> Path:
    path = out / WORKBENCH / DROPPED / arrived.name
    require_closed(path)
    with replacing(path) as new:
        shutil.copyfile(arrived, new)  # a file in a temporary folder is closed to the account of a scheduled job
        keep_earlier(path, out)
    return path


def recognized(path: Path, out: Path, policy: Policy, mapping: ColumnMapping | None) -> Input:
    if path.suffix.lower() == ".toml":
        is_mapping = bool(re.search(r"^\s*\[columns\b", settings_text(path), re.MULTILINE))
        read_settings(path, ColumnMapping) if is_mapping else read_settings(path, Policy)
        return Input(lasting(path), *(("mapping", "Names of your columns") if is_mapping else ("policy", "Policy")))
    sources = sources_of(RunRequest((path,), out=out), policy, mapping)
    (file,) = read_files(sources, Findings(), lambda _: None)
    if file.refusal:
        with suppress(BridgerateError):  # details with many columns of the user's own
            (as_details,) = read_files(replace(sources, request=RunRequest((), (path,))), Findings(), lambda _: None)
            file = file if as_details.refusal else as_details
    if file.refusal:
        raise file.refusal
    rows: Mapping[str, int] = {
        kind: sum(sheet.counts.rows_accepted for sheet in file.sheets if sheet.kind == kind)
        for kind in dict.fromkeys(sheet.kind for sheet in file.sheets)
    }
    about = ", ".join(f"{kind.replace('_', '-')}: {count:,} rows" for kind, count in rows.items())
    return Input(
        lasting(path),
        "details" if rows.keys() <= DETAILS_TABLES.keys() else "inventories",
        about.capitalize(),
        INVENTORY in rows,
    )
