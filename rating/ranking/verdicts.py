"""What our own checks found of a bridge, in plain words."""

import numpy as np

from rating.tables.arrays import (
    NO,
    YES,
    Floats,
    Table,
    Texts,
    first_match,
    known,
    only_where,
    row_count,
)
from rating.tables.phrases import Phrases, fill, in_commas, in_words, lists_fact, lists_name
from rating.tables.words import MAYBE_OUTSIDE, OUTSIDE, Limit


def verdicts(bridge: Table) -> tuple[Texts, Texts]:
    """The verdict of each bridge's own family as one fact, and a list of the rest."""
    lists = [Phrases(row_count(bridge)) for _ in _BY_FAMILY]
    own, others = Phrases(row_count(bridge), ", "), Phrases(row_count(bridge))
    screened = bridge["basis"] == "screening"
    for said, (family, add) in zip(lists, _BY_FAMILY.items(), strict=True):
        add(said, bridge)
        # What a typical bridge would need is no reason for this one's rank.
        leads = (bridge["family"] == family) & ~(screened & known(bridge["span_ft"]))
        own.extend(in_commas(only_where(leads, said.text)))
        others.extend(only_where(~leads, said.text))
    own.extend(in_commas(bridge["uncovered"]))
    return own.text, others.text


def _add_redundancy(said: Phrases, bridge: Table) -> None:
    needed, provided = bridge["required_area_in2"], bridge["provided_area_in2"]
    estimated = bridge["area_is_estimate"]
    rough = np.where(needed >= 10, np.round(needed), np.round(needed, 1))
    sizes = fill(known(needed) & estimated, ", needs an estimated {:g} in² a diagonal", rough)
    sizes += fill(known(needed) & ~estimated, ", needs {:.1f} in² a diagonal", needed)
    sizes += fill(known(needed) & known(provided), " and has {:.1f}", provided)
    loss_assumed = lists_name(bridge["estimated_inputs"], "lateral_loss_pct")
    sizes += fill(known(needed) & known(provided) & loss_assumed, " if none is lost")
    said.add(bridge["family"] == "two_girder", "{}{}", bridge["class_reason"], sizes)
    said.add(bridge["passes_on_estimated_plates"], "its plates are not on file, and unusually light girders may fail")


def _add_deck_bracing(said: Phrases, bridge: Table) -> None:
    tons, mode = bridge["h_rating_tons"], bridge["governing_mode"]
    stringer = bridge["family"] == "stringer"
    stiffness = bridge["required_deck_stiffness_kip_in"]
    unusable = stringer & known(bridge["unusable"])
    typical = stringer & ~known(tons) & known(bridge["span_ft"]) & ~unusable
    said.add(unusable, "not rated, as these cells could not be used: {}", in_commas(bridge["unusable"]))
    said.add(stringer & ~known(bridge["span_ft"]), "unverified: no span length, so it cannot be rated")
    said.add(
        typical & (stiffness > 0),
        "stringers not on file, a typical one needs an estimated {:g} kip/in from the deck",
        two_figures(stiffness),
    )
    said.add(typical & ~(stiffness > 0), "stringers not on file")
    subject = first_match([(bridge["member"] == "main_girder", "girders")], "stringers")
    simplified = (bridge["composite_deck"] == YES) | (bridge["continuous"] == YES)
    caveats = fill(simplified, " as bare steel on a simple span") + fill(
        bridge["rating_is_estimate"], " with some estimates"
    )
    said.add(known(tons), "{} rate H{:.1f} at inventory level{}", subject, tons, caveats)
    said.add(
        lists_fact(bridge["limits"], (Limit.NO_LOSS_ASSUMED,)), "that is with no section loss, since none is on file"
    )
    said.add(known(tons) & (mode == "buckling"), "they buckle before they yield")
    said.add(known(bridge["refined_operating_tons"]), "our buckling analysis gives less than that")


def _add_girder_bracing(said: Phrases, bridge: Table) -> None:
    passes, check = bridge["bracing_passes"], in_words(bridge["governing_check"])
    caveat = fill(bridge["bracing_is_estimate"], " with some estimates")
    outside, maybe_outside = (lists_fact(bridge["limits"], kinds) for kinds in (OUTSIDE, MAYBE_OUTSIDE))
    utilization = bridge["bracing_utilization"]
    # A failure never reads as 100%.
    barely = utilization < 1.01
    share = fill(barely, "{:.1%}", np.ceil(utilization * 1000) / 1000) + fill(
        utilization >= 1.01, "{:.0%}", utilization
    )
    said.add(passes == NO, "with the deck off, girder bracing fails in {} at {} of capacity{}", check, share, caveat)
    only_if = fill(maybe_outside, " only if the girders are straight and the lines unbroken")
    said.add((passes == YES) & ~outside, "girder bracing passes{}{}", only_if, caveat)
    open_verdict = bridge["has_bracing"] & ~known(passes)
    said.add(open_verdict & outside, "girder bracing not verified: the equations do not cover this bridge")
    said.add(open_verdict & ~outside, "girder bracing not fully checked")


def two_figures(values: Floats) -> Floats:
    scale = 10 ** (np.floor(np.log10(np.where(values > 0, values, 1))) - 1)
    return np.asanyarray(np.round(values / scale) * scale)


_BY_FAMILY = {"two_girder": _add_redundancy, "stringer": _add_deck_bracing, "multi_girder": _add_girder_bracing}
