"""The lightest new bracing with which one span survives each fracture, keeping what already serves."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from rating.analysis.whole_bridge.collapse import least_strengths
from rating.analysis.whole_bridge.model import DIAGONALS, GROUPS, Group, Member, WholeBridge
from rating.deck_bracing.buckling import BRACE_FORCE_SHARE
from rating.sections.shapes import shape_properties
from rating.system import sizes
from rating.system.fractures import at_midspan, distinct_panels, elastic_results

_MARGIN = 1.001  # on the solver's strengths
_NO_FORCE_KIP = 1e-3
_STIFFENING, _MOST_STIFFENINGS = 1.3, 12


@dataclass(frozen=True)
class Brief:
    bridge: WholeBridge  # with the members that may stay, and ends that develop them
    any_panel: bool
    open_groups: tuple[Group, ...]  # that can be added or replaced
    needed_groups: tuple[Group, ...]  # that must be there, whatever they carry
    fy_ksi: tuple[float, ...]  # of new members, in the order of GROUPS
    least_bottom_kip: float  # that Daniels' method asks of new bottom laterals
    least_bottom_radius_in: float
    max_slenderness: float
    floorbeam_share: float
    most_sag_in: float  # that the fracture may add

    def length_in(self, group: Group) -> float:
        return float(np.linalg.norm(self.bridge.reach_in(group)[0, self.bridge.counts[0]]))

    def fy_of(self, group: Group) -> float:
        return self.fy_ksi[GROUPS.index(self.kind_of(group))]

    def kind_of(self, group: Group) -> Group:
        return "floorbeam" if self.bridge.through and group == "strut" else group


@dataclass(frozen=True)
class Design:
    needs_kip: Mapping[Group, float]  # of each open group, in the lightest set
    new_kip: Mapping[Group, float]  # what each new group must carry
    shapes: Mapping[Group, str]  # blank where no rolled shape will do
    pounds: float


def lightest_bracing(brief: Brief, *, stands_as_it_is: bool) -> Design | None:
    """None if no bracing will do. Each group that could stay is tried in turn, the heaviest first."""
    bridge = brief.bridge
    may_stay = {g for g in brief.open_groups if bridge.member(g).area_in2 or g not in brief.needed_groups}
    may_stay -= {g for g in GROUPS[2:] if not (stands_as_it_is or _serves(bridge.member(g), g, _holding_kip(brief)))}
    # What the top laterals and cross braces need is told beside the other members as they are.
    others = {group for group in may_stay - set(DIAGONALS[1:]) if bridge.member(group).area_in2}
    beside_them = _least(brief, others) if others else None
    is_settled = stands_as_it_is and beside_them is not None and not np.isfinite(brief.most_sag_in)
    if (forces := beside_them if is_settled else _least(brief, set()) or beside_them) is None:
        return None
    needs = forces | (beside_them or {})
    kept = {g for g in may_stay if stands_as_it_is or _serves(bridge.member(g), g, forces.get(g, 0))}
    best = _sized(brief, needs, {group: forces[group] for group in forces if group not in kept})
    for group in sorted(may_stay - kept, key=lambda group: -forces[group] * _price(brief, group)):
        if (fewer := _least(brief, kept | {group})) is not None:
            trial = _sized(brief, needs, fewer)
            if trial.pounds <= best.pounds:
                best, kept = trial, kept | {group}
    if not (found := _stiffened(brief, best) if np.isfinite(brief.most_sag_in) else best):
        return None
    new_kip = {brief.kind_of(group): kip for group, kip in found.new_kip.items()}
    return replace(found, new_kip=new_kip, shapes={brief.kind_of(g): name for g, name in found.shapes.items()})


def _serves(member: Member, group: Group, force_kip: float) -> bool:
    return (member.tension_kip if group in DIAGONALS else member.compression_kip) >= force_kip - _NO_FORCE_KIP


def _price(brief: Brief, group: Group) -> float:
    """Steel for each kip. A floorbeam is there already, and is only asked to be strong enough."""
    count = max(float(sizes.pieces(brief.kind_of(group), brief.bridge.panels)), 0.01)
    return count * brief.length_in(group) * float(sizes.needed_area(group, 1.0, brief.fy_of(group)))


def _holding_kip(brief: Brief) -> float:
    """What each member of a frame needs to hold a flange in line."""
    bridge = brief.bridge
    flanges = bridge.top, bridge.bottom, *(bridge.pier_top, bridge.pier_bottom) * (len(bridge.supports) > 2)
    return (
        BRACE_FORCE_SHARE * max(f.compression_kip for f in flanges) * brief.length_in("cross_brace") / bridge.spacing_in
    )


def _least(brief: Brief, kept: set[Group]) -> dict[Group, float] | None:
    bridge, new = brief.bridge, [group for group in brief.open_groups if group not in kept]
    least_kip = {"bottom_lateral": brief.least_bottom_kip, "top_lateral": 0.0}
    floors: dict[str, Any] = {g: Member(0, kip := least_kip.get(g, _holding_kip(brief)), 0, kip) for g in new}
    prices = {group: _price(brief, group) for group in new}
    panels = distinct_panels(bridge, brief.any_panel) + at_midspan(bridge)
    return least_strengths(replace(bridge, **floors), panels, prices)


def _sized(brief: Brief, needs: Mapping[Group, float], forces: Mapping[Group, float]) -> Design:
    new = {g: kip * _MARGIN for g, kip in forces.items() if kip > _NO_FORCE_KIP or g in brief.needed_groups}
    shapes, pounds = dict[Group, str](), 0.0
    for group, kip in new.items():
        kind = brief.kind_of(group)
        length_in, fy_ksi = np.array([brief.length_in(group)]), np.array([brief.fy_of(group)])
        force_kip = np.array([kip / (brief.floorbeam_share if kind == "floorbeam" else 1)])
        if group == "bottom_lateral" and kip <= brief.least_bottom_kip * _MARGIN**2:
            force_kip[0] = brief.least_bottom_kip
        shape = sizes.lightest_brace(
            kind, force_kip, length_in, fy_ksi, brief.max_slenderness, brief.least_bottom_radius_in
        )
        shapes[group] = shape[0]
        pounds += sizes.group_lb(
            kind, shape, sizes.needed_area(group, force_kip, fy_ksi), length_in, brief.bridge.panels
        )[0]
    return Design(needs, new, shapes, pounds)


def _stiffened(brief: Brief, design: Design) -> Design | None:
    """With the diagonals made larger together, until the span no longer sags too far."""
    bridge = brief.bridge
    for _ in range(_MOST_STIFFENINGS):
        areas_in2 = shape_properties(np.array(list(design.shapes.values()), object))["area_in2"]
        if np.isnan(areas_in2).any():
            return design
        new: dict[str, Any] = dict(zip(design.shapes, map(Member, areas_in2), strict=True))
        trial = replace(bridge, **new)
        sags_in = (
            elastic_results(trial, panel).get("added_deflection_in", np.inf)
            for panel in distinct_panels(trial, brief.any_panel)
        )
        if all(sag_in <= brief.most_sag_in for sag_in in sags_in):
            return design
        stiffer = {
            g: _STIFFENING * max(trial.member(g).area_in2, 1) * brief.fy_of(g)
            for g in brief.open_groups
            if g in DIAGONALS
        }
        design = _sized(brief, design.needs_kip, {**design.new_kip, **stiffer})
    return None
