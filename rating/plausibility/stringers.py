"""The rules of the stringers table."""

import numpy as np

from rating.deck_bracing.stringers import SX_OVER_AREA_AND_DEPTH
from rating.loads.distribution import DESIGN_LANE_FT, NARROWEST_LANE_FT, even_wheel_lines, fewest_stringers
from rating.plausibility import rules
from rating.plausibility.rules import CENTIMETRES_PER_INCH, Rule, Rules
from rating.sections.shapes import shape_properties
from rating.sections.steel import POUNDS_PER_KIP
from rating.tables.arrays import INCHES_PER_FOOT, Bools, Table, first_known, known, only_where
from rating.tables.names import Name, as_name
from schemas import codes

MAX_SPAN_OVER_DEPTH = 80.0
CLOSEST_CROSS_FRAMES_FT, CLOSEST_STRINGERS_FT = 3.0, 1.0
# Beyond every rolled beam, and a riveted one of that depth. The rolled extremes are 0.114, 0.37, 0.6 and 85.
MAX_SX_OVER_DEPTH_CUBED, MAX_IY_OVER_IX, MAX_J_OVER_IY, MAX_IX_OVER_IY = 0.12, 0.45, 1.5, 200.0
DEEPEST_ROLLED_IN = 45.0
# How far over its shape's a property may be, as editions differ. A lower one may be measured, and is on the safe side.
_OVER_THE_SHAPE: dict[Name, float] = {"depth_in": 1.1, "sx_in3": 1.1, "iy_in4": 1.2, "j_in4": 1.4}
_POWER_OF_LENGTH: dict[Name, int] = {"depth_in": 1, "sx_in3": 3, "iy_in4": 4, "j_in4": 4}
# A little over the 0.3 that a spacing in metres would cover.
_LEAST_SHARE_OF_ROADWAY, _LEAST_WIDTH_A_LANE_FT = 0.36, 5.0
_LEAST_SHARE_OF_SLAB = 0.3  # of the lightest, where the thickness is not given; above it is only a warning
_STIFFEST_PLANKS_KIP_IN = 200.0  # Yura's stiffest has 27


def _derive(row: Table) -> Table:
    shape, spacing_ft = shape_properties(row["stringer_shape"]), row["stringer_spacing_ft"]
    section = {as_name(f"section_{name}"): first_known(row[name], shape[name]) for name in _OVER_THE_SHAPE}
    depth_in, sx_in3 = section["section_depth_in"], section["section_sx_in3"]
    # The most efficient shapes are a fifth lighter than the estimate.
    least_klf = 0.8 * rules.steel_klf(sx_in3 / (SX_OVER_AREA_AND_DEPTH * depth_in))
    own_klf = first_known(shape["weight_plf"] / POUNDS_PER_KIP, least_klf)
    slab_ksf = only_where(rules.deck_of(row) == "concrete", np.full(own_klf.shape, rules.LIGHTEST_SLAB_KSF))
    thickness_ksf = np.where(rules.deck_of(row) == "concrete", 0.11, 0.025) * row["deck_thickness_in"] / INCHES_PER_FOOT
    least_ksf = np.fmax.reduce(
        [thickness_ksf, _LEAST_SHARE_OF_SLAB * slab_ksf, np.full_like(slab_ksf, rules.LIGHTEST_DECK_KSF)]
    )
    # The inventory's span and roadway are not those of a floor system's stringers.
    on_stringers = row["listed_design_code"] == codes.STRINGER
    own_roadway_ft = only_where(on_stringers, row["listed_roadway_width_ft"])
    derived = section | {
        "listed_girder_span_ft": only_where(on_stringers, row["listed_girder_span_ft"]),
        "ix_in4": sx_in3 * depth_in / 2,
        "own_klf": own_klf,
        "least_dead_klf": own_klf + np.nan_to_num(spacing_ft) * least_ksf,
        "slab_klf": spacing_ft * slab_ksf,
        "carried_ft": row["stringers"] * spacing_ft,
        "roadway_ft": first_known(row["deck_width_ft"], own_roadway_ft),
        "widest_deck_ft": first_known(row["deck_width_ft"], (row["stringers"] + 1) * spacing_ft),
        "even_share": even_wheel_lines(first_known(row["lanes"], 1.0), row["stringers"]),
    }
    for name, power in _POWER_OF_LENGTH.items():
        derived[as_name(f"shape_{name}")] = shape[name]
        derived[as_name(f"{name}_question")] = rules.likely_cause(
            row[name] / shape[name],
            (shape["ix_in4"] / shape[name], "Is it the strong-axis inertia, Ix?"),
            (CENTIMETRES_PER_INCH**power, "Is it in centimetres?"),
            otherwise="For a built-up section, leave the shape blank and give all four properties.",
        )
    return derived


def _against_shape(name: Name) -> Rule:
    return Rule(
        (name,),
        lambda row: row[name] > _OVER_THE_SHAPE[name] * row[as_name(f"shape_{name}")],
        f"{{stringer_shape}} has {{shape_{name}:g}}, not {{{name}:g}}. {{{name}_question}}",
    )


def _too_narrow(row: Table) -> Bools:
    few = row["stringers"] < fewest_stringers(row["stringer_spacing_ft"], NARROWEST_LANE_FT)
    return np.asarray(few | (row["carried_ft"] < _LEAST_WIDTH_A_LANE_FT * row["lanes"]))


_SLIPS = (
    rules.SPAN_IN_INCHES,
    rules.SPAN_IN_METRES,
    Rule(
        ("span_ft", "depth_in"),
        lambda row: row["span_ft"] * INCHES_PER_FOOT / row["section_depth_in"] > MAX_SPAN_OVER_DEPTH,
        "This stringer cannot span {span_ft:g} ft. Is the span in inches, or the depth in feet?",
    ),
    Rule(
        ("flange_distance_in",),
        lambda row: (row["flange_distance_in"] > row["depth_in"]) | (row["flange_distance_in"] < row["depth_in"] / 2),
        "{flange_distance_in:g} in between the flanges does not fit a depth of {depth_in:g} in.",
    ),
    Rule(
        ("stringers_in_contact",),
        lambda row: row["stringers_in_contact"] > row["stringers"],
        "{stringers_in_contact:g} stringers in contact is more than the {stringers:g} in the span.",
    ),
)
_CONTRADICTIONS = (
    *map(_against_shape, _OVER_THE_SHAPE),
    Rule(
        ("flange_distance_in",),
        lambda row: row["flange_distance_in"] > row["section_depth_in"],
        "{flange_distance_in:g} in is more than the depth of {stringer_shape}. Is it in centimetres?",
    ),
    Rule(
        ("sx_in3",),
        lambda row: row["sx_in3"] > MAX_SX_OVER_DEPTH_CUBED * row["section_depth_in"] ** 3,
        "No beam {section_depth_in:g} in deep has a modulus of {sx_in3:g} in³. Is it in cm³, or is it Ix?",
    ),
    Rule(
        ("iy_in4",),
        lambda row: row["iy_in4"] > MAX_IY_OVER_IX * row["ix_in4"],
        "{iy_in4:g} in⁴ is too much beside a strong-axis inertia of {ix_in4:.0f}. Is it Ix, or in cm⁴?",
    ),
    Rule(
        ("j_in4",),
        lambda row: (row["j_in4"] > MAX_J_OVER_IY * row["section_iy_in4"]) | (row["j_in4"] > 0.1 * row["ix_in4"]),
        "{j_in4:g} in⁴ is too much for this open section. Is it in cm⁴, or is it the warping constant?",
    ),
    Rule(
        ("sx_in3", "iy_in4"),
        lambda row: (row["ix_in4"] > MAX_IX_OVER_IY * row["section_iy_in4"]) & (row["depth_in"] < DEEPEST_ROLLED_IN),
        "A modulus of {section_sx_in3:g} in³ does not go with an Iy of {section_iy_in4:g} in⁴. Is the modulus Ix?",
    ),
    Rule(
        ("stringer_spacing_ft", "stringers"),
        _too_narrow,
        "{stringers:g} stringers at {stringer_spacing_ft:g} ft are too narrow for their traffic. Is it in metres?",
    ),
    Rule(
        ("stringer_spacing_ft", "stringers"),
        lambda row: row["carried_ft"] < _LEAST_SHARE_OF_ROADWAY * row["roadway_ft"],
        "{stringers:g} stringers at {stringer_spacing_ft:g} ft cannot carry a width of {roadway_ft:.0f} ft. "
        "Is it in metres?",
    ),
    Rule(
        ("stringer_spacing_ft",),
        lambda row: ~known(row["stringers"]) & (row["stringer_spacing_ft"] < CLOSEST_STRINGERS_FT),
        "{stringer_spacing_ft:g} ft is very close. Is it in metres? If not, give the number of stringers.",
    ),
    Rule(
        ("dead_load_klf",),
        lambda row: row["dead_load_klf"] < row["least_dead_klf"],
        "{dead_load_klf:g} klf is less than one stringer and its deck weigh, at least {least_dead_klf:.3f} klf. "
        "Is it in ksf, or without the stringer or the deck?",
    ),
    Rule(
        ("cross_frames",),
        lambda row: (row["cross_frames"] > 1) & (row["span_ft"] / (row["cross_frames"] + 1) < CLOSEST_CROSS_FRAMES_FT),
        "{cross_frames:g} lines do not fit in {span_ft:g} ft. Is that their spacing, or a count of every frame?",
    ),
    Rule(
        ("distribution_factor",),
        lambda row: row["distribution_factor"] < 0.98 * row["even_share"],
        "{stringers:g} stringers carry at least {even_share:.3f} wheel lines each, not {distribution_factor:g}. "
        "Is it in trucks or lanes?",
    ),
    Rule(
        ("stringers_in_contact",),
        lambda row: (row["stringers_in_contact"] - 4) * row["stringer_spacing_ft"] > DESIGN_LANE_FT,
        "A plank under one truck touches those in its lane and up to two on each side, not {stringers_in_contact:g}.",
    ),
    rules.RUNNERS_TOO_WIDE,
)
_DOUBTS = (
    Rule(
        ("dead_load_klf",),
        lambda row: row["dead_load_klf"] < row["own_klf"] + row["slab_klf"],
        "{dead_load_klf:g} klf is light for a concrete deck on a stringer of {own_klf:.3f} klf. Is it in ksf?",
    ),
    Rule(
        ("deck_stiffness_kip_in",),
        lambda row: (rules.deck_of(row) == "timber_plank") & (row["deck_stiffness_kip_in"] > _STIFFEST_PLANKS_KIP_IN),
        "{deck_stiffness_kip_in:g} kip/in is very stiff for a plank deck. Is it in pounds per inch?",
    ),
)
_CONFLICTS = (
    *rules.ANY_TABLE_CONFLICTS,
    rules.DECK_CONFLICT,
    rules.SPAN_CONFLICT,
    Rule(
        ("lanes",),
        lambda row: abs(row["lanes"] - row["listed_lanes"]) > 0,
        "The inventory gives {listed_lanes:g} lanes.",
    ),
)
RULES = Rules(_derive, _SLIPS, _CONTRADICTIONS, _DOUBTS, _CONFLICTS)
