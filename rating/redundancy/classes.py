"""The redundancy class. A span earns a better class than `unverified` only from given data, for the whole load path."""

from dataclasses import dataclass

import numpy as np

from rating.analysis.whole_bridge.collapse import LOWEST_FACTOR
from rating.system.forms import Forms
from rating.system.fractures import PASSING
from rating.system.table import System
from rating.tables.arrays import ROUNDING, Bools, Floats, Table, Texts, each_distinct, first_known, known, only_where
from rating.tables.phrases import fill, first_filled, in_commas, in_words
from rating.tables.words import ClassReason
from schemas.results import RedundancyClass

PASSING_FACTOR = 1 - ROUNDING
# Any other reason leaves a span `unverified`.
_VERDICTS: dict[ClassReason, RedundancyClass] = {
    ClassReason.NO_LOAD_PATH: "nonredundant",
    ClassReason.FAILS_DEAD_LOAD: "nonredundant",
    ClassReason.FAILS_TRUCK: "dead_load_only",
    ClassReason.SAGS: "strength_only",
    ClassReason.REDUNDANT: "redundant",
    ClassReason.REDUNDANT_AS_A_WHOLE: "redundant",
}


@dataclass(frozen=True)
class Gaps:
    """What the details of each span leave open. A text is a list of columns."""

    rests_on_estimate: Bools
    unusable: Texts  # cells that the class rests on, filled in but not used
    blank_plates: Texts  # where the other plates are given
    blank_losses: Texts  # where a blank cannot mean none
    heavy_loss: Bools  # of girders whose plates are not given
    steel_in_doubt: Bools  # the diagonals pass only in the girders' strong steel, and their own is blank
    girders_given: Bools  # their plates and steel


def class_factors(
    span: Table, forms: Forms, system: System, gaps: Gaps, prefer_analysis: bool
) -> tuple[Floats, Floats]:
    """The strength factor that sets the class, and the lowest factor of any kind. Unknown where nothing is sure."""
    passes = (system.factor >= PASSING) & ~(forms.not_square | system.lifts | (system.midspan_factor < PASSING))
    fails = (system.best_factor < PASSING) & gaps.girders_given
    ours = np.select([passes & gaps.girders_given, fails], [np.maximum(system.factor, 1), system.best_factor], np.nan)
    by_both = first_known(ours, span["strength_factor"]) if prefer_analysis else np.fmin(ours, span["strength_factor"])
    strength = np.where(forms.alone, ours, by_both)
    lowest = np.where(forms.alone, strength, np.fmin(strength, span["rrf_serviceability"]))
    lowest = np.where(known(span["missing_components"]) & ~forms.alone, np.minimum(lowest, 0), lowest)
    # With another pier it may be stronger.
    strength, lowest = (
        only_where(~(forms.continuity_open & ~(strength >= PASSING_FACTOR)), f) for f in (strength, lowest)
    )
    return strength, only_where(~(forms.continuity_open & (lowest <= 0)), lowest)


def classify(span: Table, forms: Forms, system: System, gaps: Gaps, strength: Floats) -> tuple[Texts, Texts]:
    """The class and its reason, from the first rule that holds."""
    daniels, missing, unknown = ~forms.alone, span["missing_components"], span["unknown_components"]
    unusable, area_unknown = in_commas(gaps.unusable), daniels & ~known(span["provided_area_in2"])
    connection, by_ours = _weak_connection(span), strength == system.best_factor
    cause = first_known(
        fill(by_ours & (strength <= LOWEST_FACTOR), ClassReason.BY_ITSELF),
        fill(by_ours, ClassReason.BY_MEMBER, in_words(system.best_member)),
        fill(span["refined_intact_rrf"] == strength, ClassReason.BY_GIRDER),
        connection,
    )
    falls_short, may_be_continuous = system.factor < PASSING, forms.continuity_open & ~(system.factor >= PASSING)
    fails_as_simple = daniels & (known(missing) | (span["strength_factor"] < PASSING_FACTOR))
    rules: list[tuple[Bools, ClassReason, *tuple[Texts, ...]]] = [
        (daniels & known(missing) & ~forms.continuity_open, ClassReason.NO_LOAD_PATH, in_words(missing)),
        (known(unusable) & (gaps.rests_on_estimate | area_unknown), ClassReason.UNUSABLE_CELLS, unusable),
        (~known(span["span_ft"]), ClassReason.NO_SPAN),
        (forms.continuity_open & fails_as_simple & ~gaps.rests_on_estimate, ClassReason.CONTINUITY_OPEN),
        (
            (area_unknown | (gaps.rests_on_estimate & ~known(span["provided_area_in2"])))
            & (span["bottom_laterals"] != "none"),
            ClassReason.BRACING_UNKNOWN,
        ),
        (gaps.rests_on_estimate, ClassReason.ESTIMATES),
        (strength <= 0, ClassReason.FAILS_DEAD_LOAD, cause),
        (daniels & known(unknown), ClassReason.PATH_UNKNOWN, in_words(unknown)),
        (strength < PASSING_FACTOR, ClassReason.FAILS_TRUCK, cause),
        (known(unusable), ClassReason.UNUSABLE_CELLS, unusable),
        (daniels & ~known(span["lateral_connection_kip"]), ClassReason.CONNECTION_UNKNOWN),
        (known(gaps.blank_losses), ClassReason.LOSS_UNKNOWN, in_commas(gaps.blank_losses)),
        (known(gaps.blank_plates), ClassReason.PLATES_UNKNOWN, in_commas(gaps.blank_plates)),
        (daniels & (span["refined_intact_rrf"] < PASSING_FACTOR) & ~gaps.girders_given, ClassReason.GIRDER_IN_DOUBT),
        (
            daniels & (span["refined_rrf"] < PASSING_FACTOR) & ~span["plates_given"],
            ClassReason.DIAGONALS_IN_DOUBT,
            connection,
        ),
        (gaps.heavy_loss, ClassReason.HEAVY_LOSS),
        (daniels & gaps.steel_in_doubt, ClassReason.STEEL_IN_DOUBT),
        (daniels & diagonal_buckles(span), ClassReason.DIAGONAL_BUCKLES),
        (known(forms.not_modelled), ClassReason.NOT_MODELLED, forms.not_modelled),
        (~known(system.factor), ClassReason.ANALYSIS_FAILED, system.failure),
        (falls_short & known(system.unsized), ClassReason.UNSIZED, in_commas(system.unsized), _needs(span, system)),
        (may_be_continuous & gaps.girders_given & (system.best_factor < PASSING), ClassReason.CONTINUITY_OPEN),
        ((falls_short & ~gaps.girders_given) | (forms.alone & ~span["plates_given"]), ClassReason.GIRDERS_UNSIZED),
        (falls_short, ClassReason.WEB_IN_DOUBT),
        (system.midspan_factor < PASSING, ClassReason.FAILS_AT_MIDSPAN),
        (system.mild_bracing_factor < PASSING, ClassReason.STEEL_IN_DOUBT),
        (system.sure_ends_factor < PASSING, ClassReason.PATH_UNKNOWN, in_commas(system.unknown_ends)),
        (system.lifts, ClassReason.BEARING_LIFTS),
        (np.where(daniels, span["rrf_serviceability"] < PASSING_FACTOR, system.sags), ClassReason.SAGS),
        (daniels, ClassReason.REDUNDANT),
        (forms.alone, ClassReason.REDUNDANT_AS_A_WHOLE),
    ]
    reasons = first_filled(rules)
    return each_distinct(lambda reason: _VERDICTS.get(reason.kind, "unverified"), reasons), reasons


def diagonal_buckles(span: Table) -> Bools:
    return span["refined_compression_kip"] > span["diagonal_buckling_kip"] * (1 + ROUNDING)


def _needs(span: Table, system: System) -> Texts:
    """Of the members that are not on file."""
    new_kip, relied = system.bracing.new_kip, known(system.unsized) & (system.factor < PASSING)
    top_in2, cross_in2 = (
        np.ceil(10 * span[name]) / 10 for name in ("required_top_lateral_area_in2", "required_cross_brace_area_in2")
    )
    said = fill(relied & known(new_kip["top_lateral"]) & (top_in2 > 0), ", a top lateral needs {:g} in²", top_in2)
    said += fill(relied & known(new_kip["cross_brace"]), ", a cross brace needs {:g} in²", cross_in2)
    for group in ("strut", "floorbeam"):
        said += fill(relied & known(new_kip[group]), f", a {group} must hold {{:,.0f}} kip", np.ceil(new_kip[group]))
    said += fill(known(said) & known(new_kip["bottom_lateral"]), ", beside new bottom laterals")
    return only_where(~system.no_design, said)


def _weak_connection(span: Table) -> Texts:
    """The connection is the cause where the member alone is strong enough."""
    given_kip, needed_kip = span["lateral_connection_kip"], span["required_connection_kip"]
    member_holds = span["lateral_fy_ksi"] * span["provided_area_in2"] >= needed_kip * PASSING_FACTOR
    weak, alone = given_kip < needed_kip * PASSING_FACTOR, member_holds & (span["strength_factor"] < PASSING_FACTOR)
    kips = np.floor(given_kip), np.ceil(needed_kip)
    return np.where(alone, fill(weak, ClassReason.BY_CONNECTION, *kips), fill(weak, ClassReason.AND_CONNECTION, *kips))
