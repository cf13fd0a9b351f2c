"""Each span of a `redundancy` table as a `WholeBridge`."""

from dataclasses import astuple
from typing import Any

import numpy as np

from rating.analysis.whole_bridge.model import GROUPS, Flange, Group, Member, Slab, WholeBridge
from rating.deck_bracing.decks import concrete_modulus
from rating.sections.plate_girder import PlateGirder, girder_of_depth
from rating.system import strengths
from rating.system.members import floorbeam_section, is_through, members_of
from rating.tables.arrays import INCHES_PER_FOOT, YES, Bools, Floats, Table, first_known, is_any, known, only_where
from schemas.policy import Policy

AMPLE = Member(100.0, 1e5, 1e5, 1e5)
AMPLE_SLAB_IN = 24.0


def neighbours_ft(span: Table) -> tuple[Floats, Floats]:
    """As the model has them. A blank one is none, which is the weaker case, and a hinge takes the continuity away."""
    before, after = (
        np.nan_to_num(span[name]) * (span["pin_and_hanger"] != YES) for name in ("span_before_ft", "span_after_ft")
    )
    return before, after


def slab_is_unsized(span: Table) -> Bools:
    sized = known(span["deck_thickness_in"]) & is_any(span["deck"], ("", "concrete"))
    return np.asarray((span["composite_deck"] == YES) & ~sized & ~is_through(span))


def unsized_members(span: Table, policy: Policy) -> dict[Group, Bools]:
    height_in = girder_of_depth(span["girder_depth_in"], span).flange_distance_in
    return {g: np.array([m is None for m in members_of(span, g, height_in, policy.system)], bool) for g in GROUPS}


def whole_bridges(span: Table, policy: Policy, *, at_best: bool = False, braced: bool = False) -> list[WholeBridge]:
    """What is not on file is left out, or `at_best` is ample. With `braced`, new cross braces hold the flanges."""
    rules, girder = policy.redundancy, girder_of_depth(span["girder_depth_in"], span)
    members = {
        group: [
            found or (AMPLE if at_best else Member())
            for found in members_of(span, group, girder.flange_distance_in, policy.system)
        ]
        for group in GROUPS
    }
    slabs = _slabs(span, policy, at_best)
    before_ft, after_ft = neighbours_ft(span)
    panel_in = span["span_ft"] * INCHES_PER_FOOT / span["panels"]
    stiffeners_in = first_known(span["stiffener_spacing_in"], girder.web_depth_in / 4 if at_best else panel_in)
    web_kip, end_kip = strengths.web_shears_kip(girder, stiffeners_in, span["girder_fy_ksi"], span["girder_loss_pct"])
    numbers = {
        "span_in": span["span_ft"] * INCHES_PER_FOOT,
        "before_in": before_ft * INCHES_PER_FOOT,
        "after_in": after_ft * INCHES_PER_FOOT,
        "panels": span["panels"].astype(int),
        "spacing_in": span["girder_spacing_ft"] * INCHES_PER_FOOT,
        "height_in": girder.flange_distance_in,
        "web_in": girder.web_thickness_in,
        "web_shear_kip": web_kip,
        "end_shear_kip": end_kip,
        "fy_ksi": span["girder_fy_ksi"],
        "through": is_through(span),
        "dead_kip_in": span["dead_load_klf"] / INCHES_PER_FOOT,
        "live_kip": span["live_load_kip"],
        "only_braced_panel": (span["bottom_laterals"] == "midspan_panel") * (span["panels"].astype(int) + 1) // 2,
    }
    held_kip = np.full(len(panel_in), np.inf) if braced else _frame_strength(span, girder, members, slabs)
    columns: dict[str, list[Any]] = {name: values.tolist() for name, values in numbers.items()} | {"slab": slabs}
    columns |= {str(group): found for group, found in members.items()}
    columns |= _flanges(span, girder, held_kip, np.array([slab is not None for slab in slabs], bool), at_best or braced)
    constants: dict[str, Any] = {
        "modulus_ksi": rules.elastic_modulus_ksi,
        "dead_factor": rules.dead_factor,
        "live_factor": rules.live_factor,
    }
    return [
        WholeBridge(**dict(zip(columns, row, strict=True)), **constants) for row in zip(*columns.values(), strict=True)
    ]


def _slabs(span: Table, policy: Policy, at_best: bool) -> list[Slab | None]:
    thickness_in = np.where(slab_is_unsized(span), AMPLE_SLAB_IN if at_best else np.nan, span["deck_thickness_in"])
    thickness_in = only_where((span["composite_deck"] == YES) & ~is_through(span), thickness_in)
    spacing_in = span["girder_spacing_ft"] * INCHES_PER_FOOT
    width_in = np.maximum(first_known(span["deck_width_ft"], span["roadway_width_ft"]) * INCHES_PER_FOOT, spacing_in)
    fc_ksi = first_known(span["concrete_fc_ksi"], policy.deck_bracing.concrete_strength_ksi)
    capacities = strengths.slab_strengths(thickness_in, width_in, spacing_in, fc_ksi, policy.system)
    rows = np.stack([thickness_in, width_in, concrete_modulus(fc_ksi), *capacities], axis=1).tolist()
    return [Slab(*row) if has_one else None for row, has_one in zip(rows, known(thickness_in), strict=True)]


def _frame_strength(
    span: Table, girder: PlateGirder, members: dict[Group, list[Member]], slabs: list[Slab | None]
) -> Floats:
    """The sideways force, kip, with which a frame holds a flange. An X that only pulls needs both of its struts."""
    pull = np.array([min(member.tension_kip, member.brittle_kip) for member in members["cross_brace"]])
    push, strut, floorbeam = (
        np.array([min(member.compression_kip, member.brittle_kip) for member in members[group]]) for group in GROUPS[2:]
    )
    spacing_in = span["girder_spacing_ft"] * INCHES_PER_FOOT
    across = spacing_in / np.hypot(spacing_in, girder.flange_distance_in)
    top = floorbeam + np.array([slab.compression_kip if slab else 0 for slab in slabs])
    return np.where(is_through(span), strut, np.minimum(pull * across, np.minimum(strut, top) + push * across))


def _flanges(
    span: Table, girder: PlateGirder, held_kip: Floats, under_slab: Bools, stiff_frames: bool
) -> dict[str, list[Flange]]:
    web_depth_in, web_in, *plates = astuple(girder)
    pier = span["pier_flange_width_in"], span["pier_flange_thickness_in"]
    over_pier = map(first_known, pier * 2, plates)
    longest_in = np.maximum.reduce([span["span_ft"], *neighbours_ft(span)]) * INCHES_PER_FOOT
    panel_in, loss_pct = span["span_ft"] * INCHES_PER_FOOT / span["panels"], span["girder_loss_pct"]
    floorbeam_in4 = floorbeam_section(span)["ix_in4"]
    sway = strengths.u_frame_sway(
        girder.flange_distance_in, span["girder_spacing_ft"] * INCHES_PER_FOOT, span["u_frame_ix_in4"], floorbeam_in4
    )
    found = {}
    for at, section in (("", girder), ("pier_", PlateGirder(web_depth_in, web_in, *over_pier))):
        for level in ("top", "bottom"):
            width_in, thickness_in, iy_in4 = (
                getattr(section, f"{level}_flange_{n}") for n in ("width_in", "thickness_in", "iy_in4")
            )
            by_u_frames = first_known(
                strengths.u_frame_length(iy_in4, panel_in, sway), panel_in if stiff_frames else longest_in
            )
            length_in = np.where(is_through(span) & (level == "top"), np.minimum(by_u_frames, longest_in), panel_in)
            alone_kip, braced_kip = (
                strengths.chord_buckling_kip(iy_in4, section, length, loss_pct) for length in (longest_in, length_in)
            )
            buckling_kip = np.maximum(alone_kip, np.minimum(braced_kip, strengths.braceable_kip(held_kip)))
            yield_kip = strengths.chord_yield_kip(width_in * thickness_in, girder, span["girder_fy_ksi"], loss_pct)
            local_kip = yield_kip - strengths.chord_local_kip(width_in, thickness_in, span["girder_fy_ksi"], loss_pct)
            push_kip = np.where(under_slab & (level == "top"), yield_kip, np.minimum(local_kip, buckling_kip))
            found[at + level] = [
                Flange(*row) for row in np.stack([width_in, thickness_in, yield_kip, push_kip], 1).tolist()
            ]
    return found
