"""`run --again`: record what a run was given, and give it to the next."""

import hashlib
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PureWindowsPath
from typing import Any

from flows.common.urls import lasting, looks_like_url, short_name
from flows.errors import InputRefusedError
from flows.history.settings import own_policy
from flows.ingest.sources import Sources, sources_of
from flows.request import Progress, RunRequest, is_url
from flows.store.published import PublishedRun
from flows.store.runs import last_run
from schemas.inventory import INVENTORY
from schemas.mapping import ColumnMapping
from schemas.policy import Policy

Entry = Mapping[str, Any]
Locations = dict[str, list[str]]  # by their part in a request
_OPTIONS = {"inventories": "", "details": "--details ", "policy": "--policy ", "mapping": "--mapping "}


def request_record(request: RunRequest, policy: Policy) -> dict[str, Any]:
    """For `run.json`."""
    entries = {role: [_entry(given, request.out) for given in _given(request, role)] for role in _OPTIONS}
    own_settings = policy.model_dump(mode="json", exclude_defaults=True)
    return {"out": lasting(request.out), **entries, "own_settings": own_settings}


def sources_for(request: RunRequest, progress: Progress) -> Sources:
    """With `again`, the last run's inputs and settings too."""
    if not request.again:
        return sources_of(request)
    if not (last := last_run(request.out)):
        raise InputRefusedError(f"There is no run in {request.out} to repeat. Name the inputs, or give --out.")
    found, problems = last_inputs(request.out, last, request)
    if problems:
        raise InputRefusedError("\n".join([f"Run {last.manifest['run_id']} cannot be repeated.", *problems]))
    policy, mapping = (next(map(Path, found[role]), None) for role in ("policy", "mapping"))
    request = replace(request, inventories=tuple(found["inventories"]), details=tuple(found["details"]))
    request = replace(request, policy=policy, mapping=mapping, year=request.year or last.manifest["year"])
    for given in (given for role in _OPTIONS for given in _given(request, role)):
        progress(f"Using {lasting(given)}")
    stored = last.manifest["mapping"]
    return sources_of(request, own_policy(last.manifest), ColumnMapping(**stored) if stored else None)


def last_inputs(out: Path, last: PublishedRun, request: RunRequest | None = None) -> tuple[Locations, list[str]]:
    """Where they are now, and why any other cannot be found.

    What a request adds comes first, since the first record of a bridge or span is the one that is used.
    """
    record, problems = last.manifest.get("request") or _record_from_inputs(last), list[str]()
    moved, found = record.get("out") != lasting(out), Locations()
    for role in _OPTIONS:
        added = list(map(str, _given(request, role))) if request else []
        earlier = [] if added and role in ("policy", "mapping") else record[role]
        found[role] = _with_earlier(added, earlier, out, moved, _OPTIONS[role], problems)
    return found, problems


def _given(request: RunRequest, role: str) -> Sequence[str | Path]:
    given = getattr(request, role)
    return given if isinstance(given, tuple | list) else [given] * bool(given)


def _entry(given: str | Path, out: Path) -> Entry:
    entry: dict[str, Any] = {"location": lasting(given)}
    if looks_like_url(str(given)):
        return entry | {"whole": entry["location"] == given}
    with suppress(ValueError):  # another drive
        entry["from_out"] = Path(os.path.relpath(given, out)).as_posix()
    return entry


def _record_from_inputs(last: PublishedRun) -> dict[str, list[Entry]]:
    """A `run.json` with no `request` has each file's path as it was typed, and the settings without their files."""
    record: dict[str, list[Entry]] = {role: [] for role in _OPTIONS}
    for file in last.manifest["inputs"]:
        kinds = {table["kind"] for table in file["tables"]}
        if kinds or file["states"]:
            role = "details" if kinds and INVENTORY not in kinds else "inventories"
            record[role].append({"location": file["path"], "sha256": file["sha256"]})
    return record


def _with_earlier(
    added: list[str], earlier: Sequence[Entry], out: Path, moved: bool, option: str, problems: list[str]
) -> list[str]:
    """An added location of the same name stands in for one that cannot be found."""
    locations, unclaimed = list(added), list(added)
    for entry in earlier:
        location, places = entry["location"], _places(entry, out, moved)
        if len(places) == 1:
            locations += [place for place in places if lasting(place) not in map(lasting, added)]
            continue
        name = short_name(location) if is_url(location) else PureWindowsPath(location).name
        if stand_in := next((given for given in unclaimed if short_name(given) == name), None):
            unclaimed.remove(stand_in)
        elif is_url(location):
            problems.append(
                f"{location}: its password or query was not stored. Give the whole address: --again {option}URL."
            )
        else:
            cause = f"it may be {' or '.join(places)}" if places else "it has gone"
            problems.append(
                f"{location}: {cause}. Say where it is with --again {option}FILE, "
                "or run without --again and name every input."
            )
    return locations


def _places(entry: Entry, out: Path, moved: bool) -> list[str]:
    """Where the input is now: one place, none, or several that cannot be told apart."""
    location = entry["location"]
    if is_url(location):
        return [location] * entry.get("whole", True)
    if "sha256" not in entry:
        # A project that was copied whole, results and all, goes on with its own files.
        beside = [lasting(out / entry["from_out"])] if moved and "from_out" in entry else []
        return [place for place in (*beside, location) if os.path.exists(place)][:1]  # noqa: PTH110 - never raises
    # The folder that the path started from was not stored. It is most often above the results.
    starts = (*Path(lasting(out)).parents, Path())
    places = list(filter(os.path.isfile, dict.fromkeys(lasting(start / location) for start in starts)))
    return [place for place in places if _sha256(place) == entry["sha256"]][:1] or places


def _sha256(path: str) -> str:
    with suppress(OSError), Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
    return ""
