"""The range of the deck stiffness needed, and the input to measure next."""

from itertools import product

import numpy as np

from rating.deck_bracing.girders import typical_girder
from rating.deck_bracing.procedure import beam_of, needed_stiffness
from rating.deck_bracing.stringers import typical_stringer
from rating.inputs.ranges import GRID_POINTS, Choices, across, between, girder_choices, is_estimated
from rating.sections.shapes import shape_properties
from rating.tables.arrays import (
    INCHES_PER_FOOT,
    YES,
    Floats,
    Table,
    Texts,
    each_distinct,
    first_match,
    known,
    only_where,
    take_rows,
)
from rating.tables.phrases import lists_name
from schemas.columns import LIST_SEPARATOR, Row
from schemas.details import StringerDetails, TwoGirderDetails
from schemas.policy import EstimatePolicy, Policy


def stiffness_range(member: Table, policy: Policy) -> Table:
    """For the `deck_bracing` table. The stiffness needed moves only through the section and the unbraced length."""
    point = member["required_deck_stiffness_kip_in"]
    low, high = point.copy(), point.copy()
    stringer = member["member"] == "stringer"
    varied = (
        (stringer & is_estimated(member, "stringer_shape"), _stringer_choices, _stringer_need),
        (~stringer & known(member["estimated_inputs"]), _main_girder_choices, _girder_need),
    )
    for rows, choices_of, need in varied:
        row = take_rows(member, rows)
        choices = choices_of(row, policy.estimates)
        seen = [
            point[rows],
            *(need(row | dict(zip(choices, values, strict=True))) for values in product(*choices.values())),
        ]
        low[rows], high[rows] = np.min(seen, axis=0), np.max(seen, axis=0)
    # A stringer's whole range comes through its section, so the section settles all of it.
    first_estimate = np.where(
        stringer,
        *(_first_enterable(member["estimated_inputs"], model) for model in (StringerDetails, TwoGirderDetails)),
    )
    girder_varies = ~stringer & (high > low)
    rules = [
        (~known(member["span_ft"]), "span_ft"),
        (is_estimated(member, "stringer_shape"), "stringer_shape"),
        (girder_varies & is_estimated(member, "top_flange_width_in"), "top_flange_width_in"),
        (girder_varies, "panels"),
    ]
    return {
        "required_deck_stiffness_low_kip_in": low,
        "required_deck_stiffness_high_kip_in": high,
        "measure_next": first_match([*rules, (known(first_estimate), first_estimate)]),
    }


def _first_enterable(lists: Texts, model: type[Row]) -> Texts:
    """The first name in each list that the details table has a column for."""
    return each_distinct(lambda text: next(filter(model.model_fields.get, text.split(LIST_SEPARATOR)), ""), lists)


def _stringer_choices(row: Table, policy: EstimatePolicy) -> Choices:
    spacings = across(
        row, "stringer_spacing_ft", between(policy.min_stringer_spacing_ft, policy.max_stringer_spacing_ft)
    )
    spacings = [np.where(row["spacing_counted"] == YES, row["stringer_spacing_ft"], ft) for ft in spacings]
    return {"trial_spacing_ft": spacings, "deck_scale": [1 + sign * row["dead_load_spread"] for sign in (-1, 1)]}


def _stringer_need(row: Table) -> Floats:
    wider = row["trial_spacing_ft"] / row["stringer_spacing_ft"]
    live_kip_ft = row["sizing_live_kip_ft"] * np.where(lists_name(row["given_inputs"], "distribution_factor"), 1, wider)
    given_klf = only_where(~is_estimated(row, "dead_load_klf"), row["dead_load_klf"])
    shape = shape_properties(
        typical_stringer(
            row | {"sizing_live_kip_ft": live_kip_ft}, given_klf, row["deck_klf"] * wider * row["deck_scale"]
        )
    )
    return _needed(row | shape | {"iyc_in4": shape["iy_in4"] / 2})


def _main_girder_choices(row: Table, policy: EstimatePolicy) -> Choices:
    choices = girder_choices(row, policy)
    return {
        "trial_panels": choices["panels"][:: GRID_POINTS - 1],
        "girder_depth_in": choices["girder_depth_in"],
        "dead_load_klf": choices["dead_load_klf"],
    }


def _girder_need(row: Table) -> Floats:
    braced = row["unbraced_length_ft"] < row["span_ft"]
    unbraced_ft = np.where(braced, row["span_ft"] / row["trial_panels"], row["span_ft"])
    return _needed(row | typical_girder(row) | {"unbraced_length_ft": unbraced_ft})


def _needed(row: Table) -> Floats:
    return needed_stiffness(beam_of(row), row["section_loss_pct"], row["unbraced_length_ft"] * INCHES_PER_FOOT)
