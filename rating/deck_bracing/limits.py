"""Where a member lies outside what Yura's deck equations cover."""

from rating.loads.moments import uniform_moment
from rating.sections.shapes import shape_properties
from rating.tables.arrays import YES, Table, Texts, is_any, known, row_count
from rating.tables.phrases import Phrases, in_commas, lists_name
from rating.tables.words import Limit
from schemas.policy import DeckBracingPolicy


def deck_bracing_limits(member: Table, policy: DeckBracingPolicy) -> Texts:
    span_ft, credit = member["span_ft"], member["deck_credit"]
    girder = member["member"] == "main_girder"
    needs_deck = member["unbraced_moment_kip_ft"] < member["yield_moment_kip_ft"]
    on_deck = member["deck_on_top_flange"] == YES
    rated, unusable = known(member["h_rating_tons"]), member["unusable"]
    dead_kip_ft = uniform_moment(member["dead_load_klf"], span_ft)

    limits = Phrases(row_count(member))
    limits.add(~known(span_ft), Limit.NO_SPAN)
    limits.add(rated, Limit.BENDING_ONLY)
    limits.add(
        rated & lists_name(member["estimated_inputs"], "section_loss_pct", "girder_loss_pct"), Limit.NO_LOSS_ASSUMED
    )
    limits.add(known(span_ft) & ~rated & ~known(unusable), Limit.TOO_LITTLE_GIVEN)
    limits.add(member["section_source"] == "agency_rating", Limit.SIZED_BY_RATING)
    limits.add(known(unusable), Limit.UNUSABLE_CELLS, in_commas(unusable))
    limits.add(
        (span_ft > policy.one_axle_span_ft) & (member["required_deck_stiffness_kip_in"] > 0),
        Limit.BEYOND_ONE_AXLE,
        policy.one_axle_span_ft,
    )
    limits.add(
        needs_deck & on_deck & (credit == "none") & (member["required_friction"] > policy.available_friction),
        Limit.TOO_SLENDER,
    )
    limits.add(
        needs_deck & (credit == "stiffness") & (member["runners"] > 0) & ~known(member["deck_stiffness_kip_in"]),
        Limit.RUNNERS_UNSIZED,
    )
    limits.add(
        needs_deck & (member["deck_stiffness_kip_in"] > 0) & ~known(member["members_sharing_deck"]),
        Limit.STRINGERS_UNCOUNTED,
    )
    limits.add(member["design_exceeds_analysis"] == YES, Limit.ANALYSIS_LOWER)
    together = known(member["shared_moment_kip_ft"])
    limits.add(together & (member["deck_stiffness_kip_in"] > 0), Limit.SHARED_WITH_RUNNERS)
    limits.add(together & (member["unbraced_length_ft"] < span_ft), Limit.FRAMES_COST_NOTHING)
    limits.add(member["unbraced_length_ft"] < span_ft, Limit.FULL_BRACES)
    limits.add(is_any(shape_properties(member["shape"])["family"], ("C", "MC")), Limit.CHANNEL)
    limits.add(member["coded_continuous"] == YES, Limit.CONTINUOUS)
    limits.add(girder & (member["continuous"] == YES), Limit.OVER_PIER)
    limits.add(rated & (member["composite_deck"] == YES), Limit.COMPOSITE_IGNORED)
    limits.add(
        ~girder & ~rated & (dead_kip_ft > policy.inventory_stress_ratio * member["yield_moment_kip_ft"]), Limit.NO_SHAPE
    )
    return limits.text
