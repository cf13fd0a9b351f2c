"""Find a span in a published run, and write its shell model."""

from collections.abc import Sequence
from importlib.metadata import version

import numpy as np

from flows.common.wording import bridge_name, printable
from flows.errors import BridgerateError
from flows.reports.caution import CAUTION
from flows.reports.sheet.gather import find_bridge, rows_of
from flows.reports.sheet.working import Record, as_table
from flows.reports.shell_model.keywords import shell_model
from flows.store.published import PublishedRun
from rating.analysis.whole_bridge.model import WholeBridge
from rating.system.bridges import whole_bridges
from rating.system.fractures import elastic_results
from rating.system.members import floorbeam_section
from rating.system.strengths import u_frame_sway
from rating.tables.arrays import Table


def published_model(run: PublishedRun, number: str, state: str | None, span_id: str | None, panel: int | None) -> str:
    """By default, of the span and the panel with the lowest collapse factor."""
    found = find_bridge(run, number, state)
    name = printable(bridge_name(found))
    row = _analyzed_span(run.table("redundancy", filters=rows_of(found)).to_pylist(), name, span_id)
    span = as_table("redundancy", row)
    bridge = whole_bridges(span, run.policy)[0]
    panel = row["system_fracture_panel"] if panel is None else panel
    if not 1 <= panel <= bridge.panels:
        raise BridgerateError(f"{name} has no panel {panel}. Give --panel from 1 to {bridge.panels}.")
    notes = [
        f"{name}{_label(row)}, with a fracture in panel {panel} of {bridge.panels}.",
        f"From run {run.manifest['run_id']}, by bridgerate {version('bridgerate')}. {CAUTION}",
        f"Inputs that are estimates: {row['estimated_inputs'] or 'none'}.",
        f"Limits: {row['limits'] or 'none'}.",
        *_to_compare(bridge, panel),
    ]
    return shell_model(bridge, panel, notes, u_frame_stiffness(span, bridge))


def u_frame_stiffness(span: Table, bridge: WholeBridge) -> float:
    """Kip/in at a top flange; 0 for deck girders, or where it is not on file."""
    height_in, spacing_in = np.array([[bridge.height_in], [bridge.spacing_in]])
    sway = u_frame_sway(height_in, spacing_in, span["u_frame_ix_in4"], floorbeam_section(span)["ix_in4"])
    return float(np.nan_to_num(bridge.through / sway[0]))


def _analyzed_span(rows: Sequence[Record], name: str, span_id: str | None) -> Record:
    if not rows:
        raise BridgerateError(f"{name} has no two-girder span, and only those have a shell model.")
    chosen = [row for row in rows if span_id in (None, row["span_id"])]
    if not chosen:
        ids = printable(", ".join(row["span_id"] for row in rows if row["span_id"]))
        raise BridgerateError(f"{name} has no span {span_id}. " + (f"It has {ids}." if ids else "Leave out --span."))
    if analyzed := [row for row in chosen if row["system_rrf"] is not None]:
        return min(analyzed, key=lambda row: row["system_rrf"])
    row = chosen[0]
    if row["system_alone"] is None:
        raise BridgerateError("These results are from a version with no whole-bridge analysis. Run again.")
    raise BridgerateError(
        f"{name}{_label(row)} is not analyzed as a whole bridge, so it has no shell model. "
        f"It is {row['redundancy_class']}: {row['class_reason']}. "
        f"Inputs that are estimates: {row['estimated_inputs'] or 'none'}. Limits: {row['limits'] or 'none'}."
    )


def _label(row: Record) -> str:
    return printable(f", span {row['span_id']}") if row["span_id"] else ""


def _to_compare(bridge: WholeBridge, panel: int) -> list[str]:
    if not (results := elastic_results(bridge, panel)):
        return ["This fracture leaves a mechanism, so the deflection will be too large to mean anything."]
    return [
        "Our frame gives these, as the largest tension in a bottom lateral and the largest compression in the rest:",
        *(f"  {name} = {value:.2f}" for name, value in results.items() if name.startswith("elastic_")),
    ]
