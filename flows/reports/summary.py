"""The closing summary of a run, for the terminal and for Prefect."""

import re
import textwrap
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, get_args

import pyarrow as pa
import pyarrow.compute as pc

from flows.common.findings import LOSS_CAUSES, UNLISTED
from flows.common.hints import command, free_workbook_name
from flows.common.wording import bridge_name, counted, place, printable
from flows.ingest.sheet import RowCounts
from flows.reports.caution import CAUTION
from flows.reports.diff import change_counts
from flows.reports.highlights import highlights
from schemas.history import PriorityClass
from schemas.policy import RiskPolicy
from schemas.results import Basis

TOP = 10
FINDINGS_SHOWN = 8
WIDTH = 110
_CLASSES = get_args(PriorityClass)
_GROUPS = {
    ("two_girder", "confirmed"): "two-girder, confirmed",
    ("two_girder", "likely"): "two-girder, likely",
    ("two_girder", "possible"): "two-girder, possible",
    ("stringer", None): "stringer",
    ("multi_girder", None): "multi-girder",
}


@dataclass(frozen=True)
class RunSummary:
    run_id: str
    folder: Path
    inventory: RowCounts
    details: Mapping[str, RowCounts]
    classes: Mapping[str, Counter[str]]  # bridges in each priority class, by kind of bridge
    bases: Counter[str]
    top: list[dict[str, Any]]
    severities: Counter[str]
    first_findings: list[str]
    held: Mapping[str, str]  # why each state was held at the gate
    changes: str
    new_p1: list[dict[str, Any]]  # rows of `changes`
    losses: Sequence[str] = ()  # what the last run had and this one lacks
    doubtful_numbers: Sequence[str] = ()  # findings that are never left out
    highlights: Sequence[str] = ()
    seconds: Mapping[str, float] = field(default_factory=dict)  # by stage

    def text(self) -> str:
        lost = [*map(printable, self.losses), ""] if self.losses else []
        lines = [*lost, *self._rows_read(), ""]
        for label, *counts in self._class_rows():
            lines.append(f"{label:<24}" + "".join(f"{count:>8}" for count in counts))
        lines += [self._basis(), *self._since_last_run(), "", *(["Inspect first"] if self.top else [])]
        for bridge in self.top:
            rank = f"{bridge['inspection_rank']:>3}  {bridge['priority_class']}"
            about = f"{bridge['basis']}, risk index {bridge['risk_index']:,.1f}"
            lines.append(printable(f"{rank}  {_name(bridge)}  [{about}]"))
            for text in (bridge["reasons"], bridge["flags"] and f"Flags: {bridge['flags']}"):
                lines += textwrap.wrap(text, WIDTH, initial_indent=" " * 9, subsequent_indent=" " * 9)
        lines += [""] * bool(self.highlights)
        lines += [
            line for text in self.highlights for line in textwrap.wrap(printable(text), WIDTH, subsequent_indent="  ")
        ]
        lines += ["", self._findings(), *(f"  {printable(finding)}" for finding in self._findings_shown()), ""]
        lines += [f"Results of run {self.run_id} are in {self.folder}", *self._next_steps()]
        return "\n".join([*lines, "", *textwrap.wrap(CAUTION, WIDTH)])

    def markdown(self) -> str:
        ranked = [
            [
                bridge["inspection_rank"],
                bridge["priority_class"],
                _name(bridge),
                bridge["basis"],
                bridge["reasons"],
                f"{bridge['risk_index']:.3g}",
                bridge["flags"],
            ]
            for bridge in self.top
        ]
        blocks = [
            f"# Run {self.run_id}",
            *map(_escaped, (*self.losses, *self._rows_read())),
            _markdown_table(self._class_rows()),
            self._basis(),
            *self._since_last_run(),
            _markdown_table([["Rank", "Class", "Bridge", "Basis", "Reasons", "Risk index", "Flags"], *ranked]),
            *map(_escaped, self.highlights),
            self._findings(),
            *map(_escaped, self._findings_shown()),
            f"Results are in {_escaped(self.folder)}",
            CAUTION,
        ]
        return "\n\n".join(blocks)

    def _rows_read(self) -> list[str]:
        counts = ({"Inventory": self.inventory} if self.inventory.rows_read else {}) | dict(self.details)
        return [f"{source}: {rows}" for source, rows in counts.items()]

    def _class_rows(self) -> list[list[Any]]:
        groups = {**self.classes, "all": sum(self.classes.values(), Counter[str]())}
        rows = [
            [label, *(f"{counts[name]:,}" for name in _CLASSES), f"{counts.total():,}"]
            for label, counts in groups.items()
        ]
        return [["Bridges in scope", *_CLASSES, "total"], *rows]

    def _basis(self) -> str:
        return "Basis: " + ", ".join(f"{self.bases[basis]:,} {basis}" for basis in get_args(Basis))

    def _since_last_run(self) -> list[str]:
        changed = [f"Since the last run: {self.changes}. New in P1: {len(self.new_p1):,}."] if self.changes else []
        held = f"Held at the gate, and rated from the last accepted inventory if any: {' '.join(self.held)}"
        return [*changed, *([held] if self.held else [])]

    def _findings(self) -> str:
        errors, warnings = self.severities["error"], self.severities["warning"]
        if not errors + warnings:
            return "Findings: none"
        return f"Findings: {counted(errors, 'error')} (a row or value was not used), {counted(warnings, 'warning')}"

    def _findings_shown(self) -> list[str]:
        return [*self.doubtful_numbers, *self.first_findings]

    def _next_steps(self) -> list[str]:
        out = self.folder.parent
        steps = [f"Open {self.folder / 'dashboard.html'} or priorities.xlsx for the whole list."]
        # A number that starts with a dash would be taken for an option.
        for bridge in [bridge for bridge in self.top if re.fullmatch(r"\w[\w ./-]*", bridge["structure_number"])][:1]:
            state = ("--state", bridge["state"]) if bridge["state"] else ()
            explain = command("explain", bridge["structure_number"], *state, out=out)
            steps.append(f"See a bridge's working with '{explain}'.")
        if self.severities:
            steps.append("Look through the findings on the dashboard's data quality page, and mend the inputs.")
        if self.bases.total() > self.bases["detailed"]:
            workbook = free_workbook_name()
            steps += [
                f"Write a workbook with '{command('template', workbook, out=out)}', and fill in the top bridges.",
                f"Then add it with '{command('run', '--again', '--details', workbook, out=out)}'.",
            ]
        return ["Next", *(f"  {step}" for step in steps)]


def summarize(
    manifest: Mapping[str, Any],
    folder: Path,
    inventory: RowCounts,
    details: Mapping[str, RowCounts],
    results: Mapping[str, pa.Table],
    losses: Sequence[str],
    doubtful_numbers: Sequence[str],
) -> RunSummary:
    priorities, findings, changes = results["priorities"], results["findings"], results["changes"]
    said_elsewhere = [*LOSS_CAUSES, *[UNLISTED] * bool(doubtful_numbers)]
    classes: dict[str, Counter[str]] = {label: Counter() for label in _GROUPS.values()}
    for row in (
        priorities.group_by(["family", "identification", "priority_class"]).aggregate([([], "count_all")]).to_pylist()
    ):
        classes[_GROUPS[row["family"], row["identification"]]][row["priority_class"]] = row["count_all"]
    return RunSummary(
        run_id=manifest["run_id"],
        held=manifest["held"],
        changes=change_counts(changes) if len(changes) else "",
        new_p1=changes.filter((pc.field("after") == "P1") & (pc.field("change") != "inputs_changed")).to_pylist(),
        folder=folder,
        inventory=inventory,
        details=details,
        classes={label: counts for label, counts in classes.items() if counts},
        bases=Counter(priorities["basis"].to_pylist()),
        top=_top(priorities, results["inventory"]),
        severities=Counter(findings["severity"].to_pylist()),
        first_findings=[
            f"{place(found['source'], found['line'], found['column'])}: {found['message']}"
            for found in _telling_findings(findings.filter(~pc.field("cause").isin(said_elsewhere)))
        ],
        losses=losses,
        doubtful_numbers=doubtful_numbers,
        highlights=highlights(results, RiskPolicy(**manifest["policy"]["risk"])),
    )


def _top(priorities: pa.Table, inventory: pa.Table) -> list[dict[str, Any]]:
    top = priorities.take(
        pc.sort_indices(priorities, [("inspection_rank", "ascending"), ("priority_class", "ascending")])[:TOP]
    )
    keys = inventory.select(["state", "structure_number"])
    namesakes = keys.filter(pc.is_in(keys["structure_number"], top["structure_number"].combine_chunks())).to_pylist()
    return [
        bridge | {"unlisted": len(inventory) > 0 and {key: bridge[key] for key in keys.column_names} not in namesakes}
        for bridge in top.to_pylist()
    ]


def _name(bridge: Mapping[str, Any]) -> str:
    return bridge_name(bridge) + ("  (not in the inventory)" if bridge["unlisted"] else "")


def _telling_findings(findings: pa.Table) -> list[dict[str, Any]]:
    """The first of every cause, and of other columns while there is room. Errors come first."""
    numbered = findings.append_column("position", pa.array(range(len(findings)), pa.int64()))
    of_cause, of_column = (
        sorted(numbered.group_by(keys).aggregate([("position", "min")])["position_min"].to_pylist())
        for keys in (["cause"], ["cause", "column"])
    )
    others = sorted(set(of_column) - set(of_cause), key=lambda row: (findings["severity"][row].as_py(), row))
    shown = sorted(of_cause + others[: max(FINDINGS_SHOWN - len(of_cause), 0)])
    return list(findings.take(pa.array(shown, pa.int64())).sort_by("severity").to_pylist())


def _escaped(value: object) -> str:
    return re.sub(r"([\\`*_\[\]<>|#!&])", r"\\\1", printable(str(value)))


def _markdown_table(rows: list[list[Any]]) -> str:
    lines = ["| " + " | ".join(map(_escaped, row)) + " |" for row in rows]
    return "\n".join([lines[0], "|" + "---|" * len(rows[0]), *lines[1:]])
