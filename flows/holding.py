"""Hold back a state whose inventory is refused or has shrunk, and let the other states go on."""

import re
from collections import Counter

import pyarrow as pa
import pyarrow.compute as pc

from flows.errors import InputRefusedError
from flows.history.runs import last_runs, newest_first
from flows.ingest.fetch import short_name
from flows.ingest.files import InputFile
from flows.ingest.inventory import INVENTORY
from flows.ingest.sheet import Sheet
from flows.state import Run
from schemas.inventory import InventoryRecord
from schemas.states import postal_code


def hold_states(run: Run) -> None:
    """Sets `run.held`. Refuses the whole run if no state is left, or if a refused file's state cannot be told."""
    reasons: dict[str, list[str]] = {}
    for file in (file for file in run.files if file.refusal):
        if not (states := _states_of(file, run)):
            run.stop_if_refused()
        for state in states:
            reasons.setdefault(state, []).append(str(file.refusal))
    counts = sum((bridges_by_state(sheet) for sheet in run.inventory_sheets), Counter[str]())
    if not run.request.accept_row_loss:
        reasons |= _shrunken({state: count for state, count in counts.items() if state not in reasons}, run)
    run.held = {state: "\n".join(lines) for state, lines in sorted(reasons.items())}
    if run.held and counts.keys() <= run.held.keys():
        raise InputRefusedError("\n".join(dict.fromkeys(run.held.values())))
    for state, reason in run.held.items():
        run.findings.error("state held at the gate", reason, state=state, source=state)


def with_held_states(inventory: pa.Table, run: Run) -> pa.Table:
    """A held state is rated from its last accepted inventory, if it has one."""
    if not run.held:
        return inventory
    parts = [inventory.filter(~pc.field("state").isin(list(run.held)))]
    for state, last in last_runs(run.request.out, run.held, with_inventory=True).items():
        kept = last.table("inventory", columns=list(InventoryRecord.model_fields), filters=pc.field("state") == state)
        parts.append(kept.cast(inventory.schema))
    return pa.concat_tables(parts)


def bridges_by_state(sheet: Sheet) -> Counter[str]:
    if sheet.kind != INVENTORY or "state" not in sheet.typed:
        return Counter()
    counts = sheet.typed["state"].filter(sheet.accepted).drop_null().value_counts()
    return Counter({entry["values"]: entry["counts"] for entry in counts.to_pylist()})


def _states_of(file: InputFile, run: Run) -> set[str]:
    """From its rows and from what the same file held before, else from a name such as `WV22.txt`."""
    if file.given_as_details or any(sheet.kind != INVENTORY for sheet in file.sheets):
        return set()
    states = {state for sheet in file.sheets for state in bridges_by_state(sheet)}
    earlier = (known for last in newest_first(run.request.out) for known in last.manifest["inputs"])
    states.update(next((known["states"] for known in earlier if known["path"] == file.path and known["states"]), ()))
    named = re.match(r"([A-Za-z]{2})\d\d", short_name(file.path))
    return states or set(filter(None, [named and postal_code(named[1])]))


def _shrunken(counts: dict[str, int], run: Run) -> dict[str, list[str]]:
    policy, found = run.policy.quality, {}
    for state, last in last_runs(run.request.out, counts, with_inventory=True).items():
        before = last.states[state]["bridges"]
        if before - counts[state] > max(policy.max_row_loss_share * before, policy.row_loss_always_allowed):
            found[state] = [
                f"{state} has {counts[state]:,} bridges, and had {before:,} in run {last.manifest['run_id']}. "
                "If that is right, run once with --accept-row-loss."
            ]
    return found
