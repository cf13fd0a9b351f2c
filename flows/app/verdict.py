"""What the form shows of a trial: the verdict, what stands in for each blank, and the retrofit."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from flows.app.bridge import Record, Trial
from flows.app.span import Span, cells_of, row_name
from flows.reports.sheet.verdicts import bracing_verdict, in_plain_words, passes, ratio_shown
from flows.reports.sheet.working import sentence
from rating.redundancy.proposals import as_details
from schemas.columns import LIST_SEPARATOR
from schemas.provenance import WHOLE_BRIDGE, stand_ins

_STANDING = (
    *("redundancy_class", "priority_class", "inspection_rank", "risk_index", "retrofit_rank", "retrofit_cost_usd"),
    *("family", "basis", "uncovered", "operating_rating_tons", "fatigue_estimated_inputs"),
)
_UNITS = re.compile(r"_(kip_ft|ft|in|deg|ksi|klf)\b")
_DANIELS = {"allowable": "allowable stress", "load_factor": "load factor", "any_panel": "any panel"}
_DANIELS |= {"serviceability": "sag"}
# For each form: its table and member, and the checks whose inputs it shows.
_TABLES = {
    "two_girder": (
        ("redundancy", None, ("redundancy", WHOLE_BRIDGE)),
        ("deck_bracing", "main_girder", ("deck_bracing",)),
    ),
    "stringers": (("deck_bracing", "stringer", ("deck_bracing",)),),
    "bracing": (("girder_bracing", None, ("girder_bracing",)),),
}


class Figure(NamedTuple):
    name: str
    text: str
    passes: bool | None = None
    estimated: bool = False  # even in a detailed span


@dataclass(frozen=True)
class Verdict:
    word: str
    passes: bool | None
    reason: str
    governs: str = ""
    factors: list[Figure] = field(default_factory=list)
    measure: str = ""  # what the factors are


def standing(priority: Record) -> Record | None:
    return {name: priority.get(name) for name in _STANDING} if priority else None


def shown(span: Span, trial: Trial) -> Record:
    def own(table: str, member: str | None) -> Record | None:
        rows = (row for row in trial.results.get(table, ()) if member in (None, row.get("member")))
        return next((row for row in rows if row_name(row) == row_name(trial.read)), None)

    rows = [(checks, found) for table, member, checks in _TABLES[span.kind] if (found := own(table, member))]
    row = rows[0][1] if rows else {}
    used = stand_ins([(check, found) for checks, found in rows for check in checks])
    member = {"two_girder": "main_girder", "stringers": "stringer"}.get(span.kind)
    return {
        "problems": [{name: found[name] for name in ("column", "severity", "message")} for found in trial.findings],
        "read": trial.read,
        "standIns": {name: each._asdict() for name, each in used.items() if trial.read.get(name) is None},
        "depth_in": row.get("depth_in"),
        "verdict": vars(_VERDICTS[span.kind](row) if row else _unrated(span, trial)),
        "basis": row.get("basis"),
        "limits": list(filter(None, row.get("limits", "").split(LIST_SEPARATOR))),
        "next": row.get("measure_next"),
        "standing": standing(next(iter(trial.results.get("priorities", ())), {})),
        "proposal": _proposal(span, own("retrofits", member), trial.read) if member else None,
    }


def _unrated(span: Span, trial: Trial) -> Verdict:
    if span.kind == "two_girder" and trial.read["girders"] not in (None, 2):
        return Verdict("Not two girders", None, "A span with this many girders has no after-fracture check.")
    of_the_row = (found["message"] for found in trial.findings if found["column"] == "span_id")
    return Verdict("Not rated", None, next(of_the_row, "Enter what the plans show."))


def _ratio(name: str, row: Record, column: str, *, estimated: bool = False) -> Figure:
    return Figure(name, ratio_shown(column, row[column]), passes(column, row[column]), estimated)


def _two_girder(row: Record) -> Verdict:
    names, of_models = {"system_rrf": "Whole bridge"}, ("system_rrf", "refined_rrf")
    if not row["system_alone"]:
        names |= {f"rrf_{method}": f"Daniels, {words}" for method, words in _DANIELS.items()}
        names |= {"refined_rrf": "Two-girder model"}
    factors = [
        _ratio(name, row, column, estimated=column in of_models and not row["plates_given"])
        for column, name in names.items()
        if row[column] is not None
    ]
    if (needed_in2 := row["class_area_in2"]) is not None and not row["system_alone"]:
        factors.append(Figure("Bottom lateral needs", f"{needed_in2:.3g} in²"))
    member, name = row["system_governing_member"], row["redundancy_class"]
    worst = f"Worst crack: panel {row['system_fracture_panel']}, where the {in_plain_words(member or '')} governs."
    passing = None if name == "unverified" else name == "redundant"
    caveat = " The girders' plates are estimated." * bool(passing and not row["plates_given"])
    reason, measure = sentence(row["class_reason"]) + caveat, "Rating factors after a fracture; 1 or more passes"
    return Verdict(in_plain_words(name).capitalize(), passing, reason, worst * bool(member), factors, measure)


def _stringers(row: Record) -> Verdict:
    figures = {"h_rating_tons": ("H rating", "tons"), "h_operating_tons": ("Operating", "tons")}
    figures |= {
        "braced_moment_kip_ft": ("Moment with the deck", "kip-ft"),
        "yield_moment_kip_ft": ("At yield", "kip-ft"),
    }
    factors = [
        Figure(name, f"{row[column]:,.1f} {unit}")
        for column, (name, unit) in figures.items()
        if row[column] is not None
    ]
    governs = f"{row['governing_mode'].capitalize()} governs." if row["governing_mode"] else ""
    if row["h_rating_tons"] is None:
        reason = "A rating in tons takes the span, the stringers' spacing and their section, with no cell in error."
        return Verdict("No rating yet", None, reason, "", factors)
    fails = row["governing_mode"] == "buckling"
    reason = "Some inputs are estimates." if row["estimated_inputs"] else "Every input is given."
    return Verdict(
        "≈ " * bool(row["estimated_inputs"]) + f"H{row['h_rating_tons']:.1f}",
        False if fails else None,
        reason,
        governs,
        factors,
    )


def _bracing(row: Record) -> Verdict:
    checks = [name for name in row if name.endswith("_utilization") and row[name] is not None]
    factors = [
        _ratio(in_plain_words(name.removesuffix("_utilization")).capitalize(), row, name)
        for name in sorted(checks, key=lambda name: -row[name])[:6]
    ]
    unchecked = f" Unchecked: {in_plain_words(_UNITS.sub('', row['unchecked']))}." if row["unchecked"] else ""
    governs = f"{in_plain_words(row['governing_check']).capitalize()} governs." if factors else ""
    word = {True: "Passes", False: "Fails", None: "Not verified"}[row["passes"]]
    advice = f" {sentence(row['advice'])}" if row["advice"] else ""
    return Verdict(
        word,
        row["passes"],
        bracing_verdict(row) + unchecked + advice,
        governs,
        factors,
        "Demand over capacity; 1 or less passes",
    )


_VERDICTS = {"two_girder": _two_girder, "stringers": _stringers, "bracing": _bracing}


def _proposal(span: Span, retrofit: Record | None, read: Record) -> Record | None:
    if retrofit is None:
        return None
    changes = as_details(retrofit) if retrofit["cost_usd"] is not None else {}
    if read.get("lateral_loss_pct") is None and read.get("girder_loss_pct") is None:
        changes.pop("lateral_loss_pct", None)  # two blanks mean none, but a blank beside a 0 is unknown
    return {
        "cells": {name: text for name, text in cells_of(span.kind, changes).items() if name in changes},
        "adds": in_plain_words(retrofit["components"]).replace(LIST_SEPARATOR, ", "),
        "remark": sentence(retrofit["remark"]) if retrofit["remark"] else "",
        **{name: retrofit[name] for name in ("cost_usd", "steel_tons")},
    }
