"""Verdicts that the sheet and the dashboard must word alike."""

import math
from typing import Any

from flows.reports.sheet.working import Record, sentence
from rating.analysis.whole_bridge.collapse import LOWEST_FACTOR
from rating.redundancy.classes import PASSING_FACTOR
from rating.system.fractures import PASSING
from rating.tables.arrays import ROUNDING, Table, Texts, first_match
from rating.tables.words import MAYBE_OUTSIDE, OUTSIDE

DANIELS_DOES_NOT_COUNT = (
    "Daniels' method is for a simple span on deck girders, which this is not. "
    "His factors and areas do not count here: the whole bridge sets the class and the need."
)
PASSES = "Passes."  # with no caveat
_COLLAPSE_FACTORS = ("system_rrf", "collapse_factor")


def class_verdict(row: Record) -> str:
    return f"Class: {in_plain_words(row['redundancy_class'])}. {sentence(row['class_reason'])}"


def system_verdict(row: Record) -> str:
    if (factor := row["system_rrf"]) is None:
        lacking = (
            "plan data" if row["basis"] == "screening" else "each member on file, and framing that the model covers"
        )
        return f"The whole bridge has no collapse factor: it needs {lacking}."
    crack = f"With the worst crack, in panel {row['system_fracture_panel']}, the bridge"
    if factor <= LOWEST_FACTOR:
        return f"{crack} cannot stand under its factored dead load."
    carries = (
        "does not carry its factored dead load: its factor is {}"
        if factor < 0
        else "carries {} times the factored live load"
    )
    governs = in_plain_words(row["system_governing_member"])
    return f"{crack} {carries.format(ratio_shown('system_rrf', factor))}. The {governs} governs."


def passes(name: str, ratio: Any) -> Any:
    """Of one value or many, by the name of their column."""
    if name.endswith("utilization"):
        return ratio <= 1 + ROUNDING
    return ratio >= (PASSING if name in _COLLAPSE_FACTORS else PASSING_FACTOR)


def ratio_shown(name: str, ratio: float) -> str:
    return "falls" if name in _COLLAPSE_FACTORS and ratio <= LOWEST_FACTOR else beside_one(ratio, passes(name, ratio))


def in_plain_words(name: str) -> str:
    return name.replace("_", " ")


def bracing_verdict(row: Record) -> str:
    outside, maybe = (any(kind.is_stored_in(row["limits"]) for kind in kinds) for kinds in (OUTSIDE, MAYBE_OUTSIDE))
    caveat = ", with some estimates" if row["estimated_inputs"] else ""
    if row["passes"]:
        only_if = " only if the girders are straight and the lines unbroken" * (maybe and not outside)
        return f"Passes{only_if}{caveat}."
    if row["passes"] is None and row["unchecked"] == "layout":
        return f"Not verified: the checks are met{caveat}, but the equations do not cover this bridge."
    uncovered = " The equations do not cover this bridge." * outside
    if row["passes"] is None:
        return f"Not fully checked.{uncovered}"
    return f"Fails in {in_plain_words(row['governing_check'])}{caveat}.{uncovered}"


def no_stiffness_verdict(member: Table) -> Texts:
    """Blank for a member that needs some."""
    cannot_help = (
        "No deck stiffness helps: the member buckles between its cross-frames before it yields, "
        "and a deck brace at midspan would give no more than they do."
    )
    rules = [
        (member["required_deck_stiffness_kip_in"] != 0, ""),
        (member["unbraced_moment_kip_ft"] < member["yield_moment_kip_ft"], cannot_help),
    ]
    verdicts = first_match(rules, "No deck stiffness is needed: the member yields without the deck.")
    verdicts[(verdicts != "") & (member["basis"] != "detailed")] += " This is an estimate."
    return verdicts


def beside_one(ratio: float, passing: bool) -> str:
    """Two decimals, or as many more as keep a failing ratio from reading as 1."""
    texts = (f"{ratio:.{decimals}f}" for decimals in range(2, 11))
    return "" if math.isnan(ratio) else next((text for text in texts if passing or float(text) != 1), "1.00")
