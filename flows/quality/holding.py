"""Hold back a state whose inventory is refused or has shrunk, and let the other states go on."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import islice
from pathlib import Path

from flows.common.duck import query
from flows.common.urls import short_name
from flows.errors import InputRefusedError
from flows.ingest.files import InputFile
from flows.ingest.forms.json_table import SNBI_ELEMENTS
from flows.ingest.keys import accepted_rows
from flows.ingest.stage import Inputs
from flows.store.published import PublishedRun, is_same_file
from flows.store.runs import last_runs, newest_first
from schemas.elements import ELEMENTS
from schemas.inventory import INVENTORY
from schemas.states import postal_code

_BRIDGES_BY_STATE = "SELECT state, count(DISTINCT structure_number) FROM records GROUP BY state"


def hold_states(inputs: Inputs, out: Path) -> dict[str, str]:
    """Why each state is held. Refuses the run if no state is left, or if a refused file's state cannot be told."""
    reasons: dict[str, list[str]] = {}
    present = {state for file in inputs.files if not file.refusal for state in file.states}
    for file in (file for file in inputs.files if file.refusal):
        if not (states := _states_of_refused(file, out)):
            inputs.stop_if_refused()
        file.held_states = frozenset(states)
        for state in states:
            reasons.setdefault(state, []).append(str(file.refusal))
    if not inputs.sources.request.accept_row_loss:
        vanished = {file.path: _vanished(file, out) - present for file in inputs.files if not file.refusal}
        reasons |= _shrunken(present.union(*vanished.values()) - reasons.keys(), inputs, out)
        for file in inputs.files:
            file.held_states |= vanished.get(file.path, set()) & reasons.keys()
    held = {state: "\n".join(lines) for state, lines in sorted(reasons.items())}
    if held and present <= held.keys():
        raise InputRefusedError("\n".join(dict.fromkeys(held.values())))
    for state, reason in held.items():
        inputs.findings.error("state held at the gate", reason, state=state, source=state)
    return held


def _states_before(file: InputFile, runs: Iterable[PublishedRun]) -> set[str]:
    earlier = (known for last in runs for known in last.manifest["inputs"])
    return set(next((known["states"] for known in earlier if is_same_file(known, file.path) and known["states"]), ()))


def _states_of_refused(file: InputFile, out: Path) -> set[str]:
    """From its rows and from what the same file held before, else from a name such as `WV22.txt`."""
    if file.given_as_details or not _holds_only_inventories(file, out):
        return set()
    named = re.match(r"([A-Za-z]{2})\d\d", short_name(file.path))
    states = file.states | _states_before(file, newest_first(out))
    return states or set(filter(None, [named and postal_code(named[1])]))


def _holds_only_inventories(file: InputFile, out: Path) -> bool:
    """Element data may speak of any state, which would look better without it. SNBI's is held with its bridges."""
    last = [known for run in islice(newest_first(out), 1) for known in run.manifest["inputs"]]
    before = [table for known in last if is_same_file(known, file.path) for table in known["tables"]]
    tables = [(sheet.kind, sheet.form) for sheet in file.sheets]
    tables += [(ELEMENTS, table["form"]) for table in before if table["kind"] == ELEMENTS]
    return all(kind == INVENTORY or form == SNBI_ELEMENTS for kind, form in tables)


def _vanished(file: InputFile, out: Path) -> set[str]:
    """The states that the file had in the last run and lacks now. One with a new state is another file."""
    before, now = _states_before(file, islice(newest_first(out), 1)), file.states
    return before - now if now <= before else set()


def _shrunken(states: set[str], inputs: Inputs, out: Path) -> dict[str, list[str]]:
    policy, found, counts = inputs.sources.policy.quality, {}, Counter[str]()
    earlier = last_runs(out, states, with_inventory=True)
    if earlier and inputs.inventory_sheets:
        counts.update(dict(query(_BRIDGES_BY_STATE, records=accepted_rows(inputs.inventory_sheets))))
    for state, last in earlier.items():
        before = last.states[state]["bridges"]
        if before - counts[state] > max(policy.max_row_loss_share * before, policy.row_loss_always_allowed):
            found[state] = [
                f"{state} has {counts[state]:,} bridges, and had {before:,} in run {last.manifest['run_id']}. "
                "If that is right, run once with --accept-row-loss."
            ]
    return found
