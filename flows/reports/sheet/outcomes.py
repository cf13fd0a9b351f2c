"""What each section comes to, in a line. Each is read from published results, and nothing is judged anew."""

from collections.abc import Sequence

from flows.reports.sheet.verdicts import (
    PASSES,
    beside_one,
    bracing_verdict,
    in_plain_words,
    passes,
    ratio_shown,
    system_verdict,
)
from flows.reports.sheet.working import Outcome, Record, Tone, Working, sentence, shown
from schemas.columns import LIST_SEPARATOR

_CLASS_TONES: dict[str, Tone] = {"redundant": "passes", "dead_load_only": "fails", "nonredundant": "fails"}
_METHODS = {"allowable": "allowable stress", "any_panel": "a fracture in any panel"}


def _number(value: float, estimated: bool, unit: str = "") -> str:
    """As on a bridge's page, an estimate keeps fewer figures."""
    rounded = float(f"{value:.{2 if estimated else 4}g}")
    return f"{'≈ ' * estimated}{shown(rounded)} {unit}".strip()


def _dollars(cost: float, estimated: bool) -> str:
    return f"≈ ${float(f'{cost:.2g}'):,.0f}" if estimated else f"${cost:,.0f}"


def _sentences(*texts: str | None) -> str:
    return " ".join(sentence(text) for text in texts if text)


def _class_of(row: Record) -> tuple[str, Tone]:
    tone = _CLASS_TONES.get(row["redundancy_class"], "open")
    on_estimates = tone == "passes" and row["basis"] != "detailed"
    return in_plain_words(row["redundancy_class"]).capitalize(), "open" if on_estimates else tone


def of_priority(work: Working, bridge: Record) -> Outcome:
    flags = bridge["flags"] and f"Flags: {bridge['flags']}"
    return Outcome("Priority", work.opening[0], _sentences(*bridge["reasons"].split(LIST_SEPARATOR), flags), "plain")


def of_redundancy(row: Record) -> Outcome:
    check = f"Redundancy by Daniels' method, span {row['span_id']}"
    if row["system_alone"]:
        return Outcome(check, "Does not count", "The whole bridge sets the class.", "plain")
    verdict, tone = _class_of(row)
    needs = method = None
    if (need_in2 := row["class_area_in2"]) is not None:
        needs = f"a bottom diagonal needs {_number(need_in2, row['basis'] != 'detailed', 'in²')}"
        if row["governing_method"] and need_in2 == row["required_area_in2"]:
            method = _METHODS.get(row["governing_method"], in_plain_words(row["governing_method"]))
        elif need_in2 == row["refined_required_area_in2"]:
            method = "the elastic analysis"
    return Outcome(
        check, verdict, _sentences(row["class_reason"], needs and needs + f", by {method}" * bool(method)), tone
    )


def of_whole_bridge(row: Record) -> Outcome:
    check, factor = f"Whole bridge after a fracture, span {row['span_id']}", row["system_rrf"]
    verdict, tone = _class_of(row)
    if row["system_alone"]:
        return Outcome(check, verdict, _sentences(row["class_reason"], system_verdict(row)), tone)
    if factor is None:
        return Outcome(check, "Not analyzed", system_verdict(row), "open")
    # A factor that passes is no pass while another check withholds the class.
    tone = "fails" if not passes("system_rrf", factor) else "passes" if tone == "passes" else "plain"
    verdict = f"Collapse factor: {'≈ ' * (row['basis'] != 'detailed')}{ratio_shown('system_rrf', factor)}"
    return Outcome(check, verdict, system_verdict(row), tone)


def of_fatigue(row: Record) -> Outcome:
    estimated, used = bool(row["fatigue_estimated_inputs"]), row["fatigue_life_used"]
    if row["fatigue_infinite_life"]:
        verdict = "Infinite life" + ", on estimates" * estimated
    else:
        verdict = "Life used is unknown" if used is None else f"Design lives used: {_number(used, estimated)}"
    guessed = "fatigue_category" in row["fatigue_estimated_inputs"].split(LIST_SEPARATOR)
    governs = (
        f"A stress range of {_number(row['fatigue_stress_range_ksi'], estimated, 'ksi')} "
        f"on a detail of category {row['fatigue_category']}{', an estimate' * guessed}."
    )
    return Outcome(
        f"Fatigue, span {row['span_id']}", verdict, governs, "open" if estimated or used is None else "plain"
    )


def of_deck_bracing(row: Record, vehicles: Sequence[Record]) -> Outcome:
    check = f"Deck bracing of the {in_plain_words(row['member'])}s, span {row['span_id']}"
    estimated, need = row["basis"] != "detailed", row["required_deck_stiffness_kip_in"]
    needs = f"full bracing needs a deck of {_number(need, estimated, 'kip/in')}" if need else None
    if row["h_rating_tons"] is None:
        return Outcome(check, "Not rated", _sentences("a rating needs plan data", needs), "open")
    about, tone, lowest = "≈ " * estimated, _open_if(estimated), None
    if legal := [each for each in vehicles if each["legal"] and each["level"] == "operating"]:
        worst = min(legal, key=lambda each: each["rating_factor"])
        factor = about + ratio_shown("rating_factor", worst["rating_factor"])
        lowest = f"the lowest operating factor of a legal load is {factor}, for {worst['vehicle']}"
        tone = tone if passes("rating_factor", worst["rating_factor"]) else "fails"
    verdict = f"{about}H{row['h_rating_tons']:.1f} at inventory level"
    return Outcome(check, verdict, _sentences(f"{row['governing_mode']} governs", lowest, needs), tone)


def of_girder_bracing(row: Record) -> Outcome:
    estimated, governs = bool(row["estimated_inputs"]), None
    if row["governing_check"] and row["utilization"] is not None:
        ratio = "≈ " * estimated + beside_one(row["utilization"], row["passes"] is not False)
        governs = f"{in_plain_words(row['governing_check'])} governs, with demand over capacity of {ratio}"
    unchecked = row["unchecked"] and f"unchecked: {in_plain_words(row['unchecked']).replace(';', ',')}"
    verdict = bracing_verdict(row)
    # A pass with any caveat is left open.
    tone: Tone = "fails" if row["passes"] is False else "passes" if verdict == PASSES else "open"
    check = f"Girder bracing, span {row['span_id']}, {row['region']} moment"
    return Outcome(check, verdict, _sentences(governs, unchecked), tone)


def of_retrofit(work: Working, row: Record) -> Outcome:
    estimated, cost = row["basis"] != "detailed", row["cost_usd"]
    verdict = "Not priced" if cost is None else f"Cost: {_dollars(cost, estimated)}"
    steel = row["steel_tons"] and f"it takes {_number(row['steel_tons'], estimated, 'tons')} of steel"
    rates = "this is for planning, at the policy's rates" if cost else None
    return Outcome(work.title, verdict, _sentences(*work.opening, steel, rates), _open_if(estimated or cost is None))


def _open_if(unsure: bool) -> Tone:
    return "open" if unsure else "plain"
