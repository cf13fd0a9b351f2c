"""The gate: bad cells become findings, and a bad file is refused or its state held."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from flows.common.hints import command
from flows.errors import BridgerateError, InputRefusedError, UnrecognizedError
from flows.ingest.stage import Inputs
from flows.quality.files import refusals
from flows.quality.holding import hold_states
from flows.quality.repeats import skip_older_editions
from flows.quality.rows import check_elements, check_rows
from flows.quality.validator import Outcome, Validator
from flows.store.runs import last_run
from flows.template.typed_over import report_typed_over


@dataclass(frozen=True)
class Accepted:
    inputs: Inputs
    expectations: tuple[Outcome, ...] = ()
    held: Mapping[str, str] = field(default_factory=dict)  # why each state was held


def quality_gate(inputs: Inputs, out: Path) -> Accepted:
    """Against the rules, and against the runs that `out` has kept."""
    accepted = inspected(inputs, out)
    _advise_on_unknown_columns(accepted.inputs, out)
    return replace(accepted, held=hold_states(accepted.inputs, out))


def inspected(inputs: Inputs, out: Path) -> Accepted:
    """With findings, and with its refusal on each file that breaks a rule."""
    inputs = inputs.copy()
    if not inputs.sheets:
        return Accepted(inputs)
    validator = Validator()
    if inputs.inventory_sheets:
        check_rows(inputs.inventory_sheets, validator)
    if inputs.element_sheets:
        check_elements(inputs.element_sheets, validator)
    refused = refusals(inputs.sheets, inputs.sources.policy.quality, validator)
    for file in inputs.files:
        if reasons := [refused[sheet] for sheet in file.sheets if sheet in refused]:
            file.refusal = InputRefusedError("\n".join(reasons))
    skip_older_editions(inputs.inventory_sheets)
    for sheet in inputs.details_sheets:
        report_typed_over(sheet, out)
    return Accepted(inputs, tuple(validator.outcomes))


def _advise_on_unknown_columns(inputs: Inputs, out: Path) -> None:
    """The likeliest cause is a forgotten mapping."""
    for file in inputs.files:
        if isinstance(refusal := file.refusal, UnrecognizedError) and refusal.header and not file.given_as_details:
            advice = f"For this file, that is '{command('check', file.path)}'."
            with suppress(BridgerateError):
                last = last_run(out)
                if last and last.manifest["mapping"] and not inputs.sources.mapping:
                    advice = "The last run had a --mapping, and this one has none. Give it, or add --again."
            file.refusal = UnrecognizedError(f"{refusal} {advice}", refusal.header)
