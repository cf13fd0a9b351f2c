"""The redundancy class. A span earns a better class than `unverified` only from given data."""

import numpy as np

from rating.arrays import ROUNDING, Bools, Table, Texts, first_match, known
from rating.phrases import fill, in_words


def classify(span: Table, rests_on_estimate: Bools, loss_unknown: Bools) -> tuple[Texts, Texts]:
    """The class and its reason, from the first rule that holds."""
    strength = span["strength_factor"]
    missing, unknown = span["missing_components"], span["unknown_components"]
    passes = 1 - ROUNDING
    connection = _weak_connection(span)
    rules = [
        (
            known(missing),
            "nonredundant",
            fill(known(missing), "no load path after a fracture: lacks {}", in_words(missing)),
        ),
        (~known(span["span_ft"]), "unverified", "no span length, so it cannot be rated"),
        (~known(span["provided_area_in2"]), "unverified", "bracing not on file"),
        (rests_on_estimate, "unverified", "the rating rests on estimates"),
        (strength <= 0, "nonredundant", "cannot carry its own weight after a fracture" + connection),
        (known(unknown), "unverified", fill(known(unknown), "not on file: {}", in_words(unknown))),
        (strength < passes, "dead_load_only", "carries its own weight after a fracture but not the truck" + connection),
        (~known(span["lateral_connection_kip"]), "unverified", "connection strength not on file"),
        (loss_unknown, "unverified", "section loss of the diagonals not on file"),
        (
            span["rrf_serviceability"] < passes,
            "strength_only",
            "strong enough after a fracture but sags too far",
        ),
    ]
    return (
        first_match([(holds, name) for holds, name, _ in rules], "redundant"),
        first_match([(holds, reason) for holds, _, reason in rules], "redundant by Daniels' method"),
    )


def _weak_connection(span: Table) -> Texts:
    """The connection is the cause where the member alone is strong enough."""
    given_kip, needed_kip = span["lateral_connection_kip"], span["required_connection_kip"]
    member_holds = span["lateral_fy_ksi"] * span["provided_area_in2"] >= needed_kip * (1 - ROUNDING)
    return fill(
        given_kip < needed_kip * (1 - ROUNDING),
        ", {} its connections hold {:,.0f} kip of the {:,.0f} needed",
        np.where(member_holds, "because", "and").astype(object),
        np.floor(given_kip),
        np.ceil(needed_kip),
    )
