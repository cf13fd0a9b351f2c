"""The elastic analysis of each two-girder span, for a fracture in each panel."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from rating.analysis.fracture import FractureCase, FractureModel
from rating.deck_bracing.buckling import Beam, buckling_moment
from rating.redundancy.equations import FracturedSpan
from rating.sections.plate_girder import girder_of_depth
from rating.sections.steel import column_stress, euler_stress, remaining_share
from rating.tables.arrays import INCHES_PER_FOOT, YES, Floats, Indexes, Table, first_known, known, only_where
from rating.tables.names import names_of
from schemas.policy import RedundancyPolicy
from schemas.results import RedundancyResult

_COLUMNS = [name for name in names_of(RedundancyResult) if name.startswith("refined_")]
_DIAGONAL_COLUMNS = [name for name in _COLUMNS if not name.startswith("refined_intact_")]
# A member that the truck barely loads would give a factor of any size.
_LEAST_LIVE_SHARE = 0.05
# Steel that has rusted through still needs some stiffness for the equations to solve.
_LEAST_AREA_IN2, _LEAST_GIRDER_SHARE = 1e-6, 0.01
_PANEL_CASES_AT_A_TIME = 30_000  # small enough for the processor's cache


@dataclass(frozen=True)
class Girders:
    """Both girders as built, and the share of them that corrosion has left."""

    lever_in: Floats
    eccentricity_in: Floats
    area_in2: Floats
    ix_in4: Floats
    top_sx_in3: Floats
    bottom_sx_in3: Floats
    top_limit_ksi: Floats  # yield, or buckling between the panel points
    bottom_limit_ksi: Floats
    share_left: Floats


def girders_of(span: Table) -> Girders:
    """From the plates, `girder_loss_pct` and `girder_fy_ksi`. A composite deck keeps the top flange from buckling."""
    plates, fy_ksi = girder_of_depth(span["girder_depth_in"], span), span["girder_fy_ksi"]
    centroid_in, panel_in = plates.centroid_height_in, span["span_ft"] * INCHES_PER_FOOT / span["panels"]
    top_sx_in3 = plates.ix_in4 / (plates.depth_in - centroid_in)
    beam = Beam(
        panel_in, plates.depth_in, plates.flange_distance_in, top_sx_in3, plates.top_flange_iy_in4, plates.j_in4, fy_ksi
    ).corroded(span["girder_loss_pct"])
    buckling_ksi = only_where(span["composite_deck"] != YES, buckling_moment(beam, panel_in) / beam.sx_in3)
    return Girders(
        lever_in=plates.flange_distance_in,
        eccentricity_in=centroid_in - plates.bottom_flange_thickness_in / 2,
        area_in2=plates.area_in2,
        ix_in4=plates.ix_in4,
        top_sx_in3=top_sx_in3,
        bottom_sx_in3=plates.bottom_sx_in3,
        top_limit_ksi=np.fmin(fy_ksi, buckling_ksi),
        bottom_limit_ksi=fy_ksi,
        share_left=np.maximum(remaining_share(span["girder_loss_pct"]), _LEAST_GIRDER_SHARE),
    )


def analyze_fractures(
    span: FracturedSpan,
    girders: Girders,
    area_in2: Floats,
    strength_kip: Floats,
    policy: RedundancyPolicy,
    *,
    find_area: bool = True,
) -> Table:
    """Forces, deflection and stress are for the given area, or for the required one where none is given.

    The area sets what a diagonal draws, and `strength_kip` what it holds: a weak end does not make it softer.
    A local loss in the girders raises their stress, and a general one also loads the diagonals. The worse counts.
    """
    found = _analyze(span, girders, area_in2, strength_kip, policy, find_area)
    left = girders.share_left
    if (left < 1).any():
        thinned = {name: getattr(girders, name) * left for name in ("area_in2", "ix_in4")}
        corroded = replace(span, span_ft=only_where(left < 1, span.span_ft))
        general = _analyze(corroded, replace(girders, **thinned), area_in2, strength_kip, policy, find_area)
        worse_panel = general["refined_required_area_in2"] > found["refined_required_area_in2"]
        panel = np.where(worse_panel, general["refined_fracture_panel"], found["refined_fracture_panel"])
        for name in _DIAGONAL_COLUMNS:
            found[name] = (np.fmin if name == "refined_rrf" else np.fmax)(found[name], general[name])
        found["refined_fracture_panel"] = panel
    return found


def _analyze(
    span: FracturedSpan,
    girders: Girders,
    area_in2: Floats,
    strength_kip: Floats,
    policy: RedundancyPolicy,
    find_area: bool,
) -> Table:
    result = {name: np.full(len(span.span_ft), np.nan) for name in _COLUMNS}
    for spans, panels in _batches(span):
        middle = (panels + 1) // 2
        fractures = np.arange(1 if policy.fracture == "any_panel" else middle, middle + 1)
        rows, by_fracture = np.tile(spans, len(fractures)), (len(fractures), len(spans))
        girder = replace(girders, **{name: values[rows] for name, values in vars(girders).items()})
        model = FractureModel(
            FractureCase(
                panels=panels,
                fracture_panel=np.repeat(fractures, len(spans)),
                span_in=span.span_ft[rows] * INCHES_PER_FOOT,
                spacing_in=span.girder_spacing_ft[rows] * INCHES_PER_FOOT,
                lever_in=girder.lever_in,
                eccentricity_in=girder.eccentricity_in,
                girder_area_in2=girder.area_in2,
                girder_ix_in4=girder.ix_in4,
                dead_kip_in=span.dead_load_klf[rows] / INCHES_PER_FOOT,
                live_kip=span.live_load_kip[rows],
                modulus_ksi=policy.elastic_modulus_ksi,
            )
        )
        if find_area:
            needed = model.required_area(policy.allowable_stress_ratio * span.fy_ksi[rows]).reshape(by_fracture)
            result["refined_required_area_in2"][spans] = needed.max(axis=0)
            result["refined_midspan_area_in2"][spans] = needed[-1]
            result["refined_fracture_panel"][spans] = fractures[needed.argmax(axis=0)]
        analyzed_in2 = first_known(area_in2[rows], result["refined_required_area_in2"][rows])
        response = model.solve(np.maximum(analyzed_in2, _LEAST_AREA_IN2))
        total_kip = response.diagonal_kip.sum(axis=0)
        stress_ksi = model.intact_flange_stresses(response, girder.top_sx_in3, girder.bottom_sx_in3) / girder.share_left
        largest: Table = {
            "refined_deflection_in": model.deflection(response).sum(axis=0),
            "refined_tension_kip": total_kip.max(axis=0),
            "refined_compression_kip": np.maximum(-total_kip.min(axis=0), 0),
            "refined_intact_stress_ksi": abs(stress_ksi.sum(axis=0)).max(axis=(0, 1)),
        }
        for name, values in largest.items():
            result[name][spans] = values.reshape(by_fracture).max(axis=0)
        if known(strength_kip[spans]).any():
            lowest: Table = {
                "refined_rrf": _rating_factor(
                    response.diagonal_kip, policy.allowable_stress_ratio * strength_kip[rows]
                ),
                "refined_intact_rrf": np.minimum(
                    _rating_factor(stress_ksi[:, 0], girder.top_limit_ksi),
                    _rating_factor(stress_ksi[:, 1], girder.bottom_limit_ksi),
                ),
            }
            for name, values in lowest.items():
                result[name][spans] = values.reshape(by_fracture).min(axis=0)
    result["refined_intact_rrf"][~known(strength_kip)] = np.nan
    result["refined_deflection_in"][area_in2 == 0] = np.nan
    # A single braced panel is statically determinate, so Eq. 10 is exact. It hands the intact girder the same pull.
    return result | {name: only_where(np.logical_not(span.single_panel), result[name]) for name in _DIAGONAL_COLUMNS}


def largest_force(found: Table) -> Floats:
    """In any diagonal, kip."""
    return np.asarray(np.maximum(found["refined_tension_kip"], found["refined_compression_kip"]))


def _batches(span: FracturedSpan) -> Iterator[tuple[Indexes, int]]:
    """Spans with the same number of panels."""
    usable = known(span.span_ft)
    for panels in np.unique(span.panels[usable]).astype(int).tolist():
        spans = np.flatnonzero(usable & (span.panels == panels))
        size = max(2 * _PANEL_CASES_AT_A_TIME // panels**2, 1)
        yield from ((spans[start : start + size], panels) for start in range(0, len(spans), size))


def _rating_factor(effects: Floats, capacity: Floats) -> Floats:
    """Of the worst member, in tension or compression. `effects` is [load, member, case]."""
    dead, live = effects
    most_live = abs(live).max(axis=0)
    by_live = np.where(abs(live) < _LEAST_LIVE_SHARE * most_live, np.nan, live)
    factors = (capacity - dead * np.sign(by_live)) / abs(by_live)
    # Dead load alone may be too much for a member that the truck barely loads, or relieves.
    overloaded = only_where(abs(dead) > capacity, (capacity - abs(dead)) / most_live)
    return np.asarray(np.fmin.reduce(np.fmin(factors, overloaded), axis=0))


def diagonal_buckling_load(span: FracturedSpan, area_in2: Floats, radius_in: Floats) -> Floats:
    """Nominal, kip. As in the report, the crossing diagonal braces it at mid-length."""
    slenderness = span.diagonal_length_ft * INCHES_PER_FOOT / 2 / radius_in
    return np.asarray(column_stress(span.fy_ksi, euler_stress(slenderness)) * area_in2)
