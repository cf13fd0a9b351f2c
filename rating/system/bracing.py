"""The bracing that each span needs: by the linear program where it has details, and else in closed form."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from rating.analysis.whole_bridge.model import GROUPS, Group, Member
from rating.deck_bracing.buckling import BRACE_FORCE_SHARE
from rating.inputs.estimates import panel_count
from rating.sections.plate_girder import girder_of_depth
from rating.system import screening, sizes
from rating.system.bridges import whole_bridges
from rating.system.design import Brief, Design
from rating.system.forms import Forms
from rating.system.members import bracing_fy, is_through, length_in
from rating.system.strengths import chord_yield_kip
from rating.tables.arrays import (
    INCHES_PER_FOOT,
    YES,
    Bools,
    Floats,
    Indexes,
    Table,
    Texts,
    first_known,
    only_where,
)
from schemas.policy import Policy


@dataclass(frozen=True)
class Bottom:
    """What Daniels' method and the two-girder model ask of the bottom laterals."""

    may_stay: Bools
    least_kip: Floats  # of new ones; 0 where those methods do not count
    least_radius_in: Floats


@dataclass(frozen=True)
class Bracing:
    """Unknown, or blank, where a group is not new."""

    needs_kip: Mapping[Group, Floats]
    new_kip: Mapping[Group, Floats]
    shapes: Mapping[Group, Texts]
    span_ft: Floats  # that it is for
    panels: Floats
    span_share: Floats  # of the main spans that need it


def as_designed(span: Table) -> Table:
    """A proposal takes the estimated steel, where a rating takes the weakest."""
    return span | {"girder_fy_ksi": span["fy_ksi"]}


def new_steel_ksi(span: Table, group: Group, policy: Policy) -> Floats:
    """The least that a new member will be rated at, once it is entered as details."""
    new_ksi = np.full(len(span["fy_ksi"]), policy.retrofit.new_steel_fy_ksi)
    by_group = {"bottom_lateral": new_ksi, "floorbeam": span["fy_ksi"]}
    return np.asarray(by_group.get(group, np.minimum(bracing_fy(as_designed(span)), new_ksi)))


def briefs(span: Table, alone: Bools, bottom: Bottom, policy: Policy) -> list[Brief]:
    fy_ksi = np.stack([new_steel_ksi(span, group, policy) for group in GROUPS], axis=1).tolist()
    through, composite, found = is_through(span), span["composite_deck"] == YES, []
    for row, bridge in enumerate(whole_bridges(as_designed(span), policy, braced=True)):
        staying: dict[str, Any] = {group: replace(bridge.member(group), brittle_kip=np.inf) for group in GROUPS}
        if not bottom.may_stay[row]:
            staying["bottom_lateral"] = Member()
        open_groups = GROUPS[: 4 if bridge.slab or bridge.floorbeam.area_in2 else 5]
        if through[row]:
            open_groups = ("bottom_lateral",) if bridge.strut.area_in2 else ("bottom_lateral", "strut")
        optional = {"bottom_lateral": alone[row], "top_lateral": alone[row] or composite[row]}
        found.append(
            Brief(
                replace(bridge, only_braced_panel=0, **staying),
                any_panel=policy.redundancy.fracture == "any_panel",
                open_groups=open_groups,
                needed_groups=tuple(group for group in open_groups if not optional.get(group)),
                fy_ksi=tuple(fy_ksi[row]),
                least_bottom_kip=float(bottom.least_kip[row]),
                least_bottom_radius_in=float(bottom.least_radius_in[row]),
                max_slenderness=policy.stability.max_slenderness,
                floorbeam_share=policy.system.floorbeam_share,
                most_sag_in=most_sag_in(bridge.span_in, policy) if alone[row] else np.inf,
            )
        )
    return found


def most_sag_in(span_in: Any, policy: Policy) -> Any:
    """Daniels' limit, on what the fracture adds."""
    return span_in / policy.redundancy.span_over_deflection


def estimated_bracing(span: Table, record: Table, forms: Forms, bottom: Bottom, policy: Policy) -> Bracing:
    ends, girder = forms.end_span_estimated, girder_of_depth(span["girder_depth_in"], span)
    span_ft = np.where(ends, screening.end_span_ft(record, span["span_ft"]), span["span_ft"])
    panels = np.where(span_ft < span["span_ft"], panel_count(span_ft, policy.estimates.panel_length_ft), span["panels"])
    flange_in2 = np.minimum(*(width * thickness for width, thickness, _ in girder.rectangles[::2]))
    longest = screening.Span(
        span["span_ft"],
        span["panels"],
        span["girder_spacing_ft"],
        girder.flange_distance_in / INCHES_PER_FOOT,
        policy.redundancy.dead_factor * span["dead_load_klf"],
        policy.redundancy.live_factor * span["live_load_kip"],
        chord_yield_kip(flange_in2, girder, span["fy_ksi"], span["girder_loss_pct"]),
        piers=np.full(len(ends), 2),
    )
    main_spans = np.maximum(first_known(record["main_spans"], 2), 2)
    interior_stands = screening.bracing_forces(longest, np.zeros(len(ends)))["bottom_lateral"] == 0
    designed = replace(longest, length_ft=span_ft, panels=panels, piers=1 * ends)
    needs = screening.bracing_forces(designed, bottom.least_kip, twists=~is_through(span))
    needs["floorbeam"] = np.nan * panels
    geometry, new_kip, shapes = span | {"span_ft": span_ft, "panels": panels}, {}, {}
    for group in GROUPS:
        across_in, kip = length_in(geometry, group, girder.flange_distance_in), needs[group]
        if group in ("cross_brace", "strut"):
            kip = needs[group] = np.maximum(
                kip, BRACE_FORCE_SHARE * longest.chord_kip * across_in / span["girder_spacing_ft"] / INCHES_PER_FOOT
            )
        unneeded = {"bottom_lateral": (kip == 0) | bottom.may_stay, "top_lateral": (kip == 0) & forms.alone}
        kip = new_kip[group] = only_where(
            ~(unneeded.get(group, False) | (is_through(span) & (group != "bottom_lateral"))), kip
        )
        fy_ksi, slenderness = new_steel_ksi(span, group, policy), policy.stability.max_slenderness
        shapes[group] = sizes.lightest_brace(group, kip, across_in, fy_ksi, slenderness, bottom.least_radius_in)
    share = np.where(ends & interior_stands, screening.end_spans(main_spans) / main_spans, 1)
    return Bracing(needs, new_kip, shapes, span_ft, panels, share)


def with_designs(estimated: Bracing, rows: Indexes, designs: Sequence[Design | None]) -> Bracing:
    """The linear program's, where it found one."""
    needs, new, shapes = (
        {g: values.copy() for g, values in part.items()}
        for part in (estimated.needs_kip, estimated.new_kip, estimated.shapes)
    )
    for row, design in zip(rows.tolist(), designs, strict=True):
        for group in GROUPS if design else ():
            assert design
            new[group][row], shapes[group][row] = design.new_kip.get(group, np.nan), design.shapes.get(group, "")
            needs[group][row] = design.new_kip.get(group, design.needs_kip.get(group, np.nan))
    return replace(estimated, needs_kip=needs, new_kip=new, shapes=shapes)
