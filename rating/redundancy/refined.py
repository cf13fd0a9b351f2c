"""The elastic analysis of each two-girder span, for a fracture in each panel."""

from collections.abc import Iterator

import numpy as np

from rating.analysis.fracture import FractureCase, FractureModel, Response
from rating.arrays import INCHES_PER_FOOT, Floats, Indexes, Table, first_known, known
from rating.redundancy.equations import FracturedSpan
from rating.sections.plate_girder import PlateGirder
from rating.sections.shapes import shape_properties
from rating.sections.steel import column_stress, euler_stress
from schemas.policy import RedundancyPolicy

REFINED_COLUMNS = (
    "refined_midspan_area_in2",
    "refined_required_area_in2",
    "refined_fracture_panel",
    "refined_rrf",
    "refined_deflection_in",
    "refined_tension_kip",
    "refined_compression_kip",
    "refined_intact_stress_ksi",
)
# A diagonal that the truck barely loads would give a factor of any size.
_LEAST_LIVE_SHARE = 0.05
_PANEL_CASES_AT_A_TIME = 30_000  # small enough for the processor's cache


def analyze_fractures(
    span: FracturedSpan, girder: PlateGirder, area_in2: Floats, strength_area_in2: Floats, policy: RedundancyPolicy
) -> Table:
    """Forces, deflection and stress are for the given area, or for the required one where none is given."""
    result = {name: np.full(len(span.span_ft), np.nan) for name in REFINED_COLUMNS}
    plates = {
        "lever_in": girder.flange_distance_in,
        "eccentricity_in": girder.centroid_height_in - girder.bottom_flange_thickness_in / 2,
        "girder_area_in2": girder.area_in2,
        "girder_ix_in4": girder.ix_in4,
    }
    top_sx_in3, bottom_sx_in3 = (
        plates["girder_ix_in4"] / reach
        for reach in (girder.depth_in - girder.centroid_height_in, girder.centroid_height_in)
    )
    for spans, panels in _batches(span):
        middle = (panels + 1) // 2
        fractures = np.arange(1 if policy.fracture == "any_panel" else middle, middle + 1)
        rows = np.tile(spans, len(fractures))
        case = FractureCase(
            panels=panels,
            fracture_panel=np.repeat(fractures, len(spans)),
            span_in=span.span_ft[rows] * INCHES_PER_FOOT,
            spacing_in=span.girder_spacing_ft[rows] * INCHES_PER_FOOT,
            dead_kip_in=span.dead_load_klf[rows] / INCHES_PER_FOOT,
            live_kip=span.live_load_kip[rows],
            modulus_ksi=policy.elastic_modulus_ksi,
            **{name: values[rows] for name, values in plates.items()},
        )
        model, allowable_ksi = FractureModel(case), policy.allowable_stress_ratio * span.fy_ksi[rows]
        by_fracture = (len(fractures), len(spans))
        needed = model.required_area(allowable_ksi).reshape(by_fracture)
        # A diagonal that has rusted through still needs some stiffness for the equations to solve.
        response = model.solve(
            np.maximum(first_known(area_in2[rows], np.tile(needed.max(axis=0), len(fractures))), 1e-6)
        )
        total_kip = response.diagonal_kip.sum(axis=0)
        largest = {
            "refined_required_area_in2": needed,
            "refined_deflection_in": model.deflection(response).sum(axis=0),
            "refined_tension_kip": total_kip.max(axis=0),
            "refined_compression_kip": np.maximum(-total_kip.min(axis=0), 0),
            "refined_intact_stress_ksi": model.intact_girder_stress(response, top_sx_in3[rows], bottom_sx_in3[rows]),
        }
        for name, values in largest.items():
            result[name][spans] = values.reshape(by_fracture).max(axis=0)
        result["refined_midspan_area_in2"][spans] = needed[-1]
        result["refined_fracture_panel"][spans] = fractures[needed.argmax(axis=0)]
        if known(strength_area_in2[spans]).any():
            factors = _rating_factor(
                model.solve(np.maximum(strength_area_in2[rows], 1e-6)), allowable_ksi * strength_area_in2[rows]
            )
            result["refined_rrf"][spans] = factors.reshape(by_fracture).min(axis=0)
    result["refined_deflection_in"][area_in2 == 0] = np.nan
    return result


def _batches(span: FracturedSpan) -> Iterator[tuple[Indexes, int]]:
    """Spans with the same number of panels. A single braced panel is statically determinate, so Eq. 10 is exact."""
    usable = known(span.span_ft) & np.logical_not(span.single_panel)
    for panels in np.unique(span.panels[usable]).astype(int).tolist():
        spans = np.flatnonzero(usable & (span.panels == panels))
        size = max(2 * _PANEL_CASES_AT_A_TIME // panels**2, 1)
        yield from ((spans[start : start + size], panels) for start in range(0, len(spans), size))


def _rating_factor(response: Response, capacity_kip: Floats) -> Floats:
    """Of the worst diagonal, in tension or compression."""
    dead, live = response.diagonal_kip
    counts = ~(abs(live) < _LEAST_LIVE_SHARE * abs(live).max(axis=0))
    factors = (capacity_kip - dead * np.sign(live)) / np.where(counts, abs(live), 1)
    return np.asarray(np.where(counts, factors, np.inf).min(axis=0))


def diagonal_buckling_load(span: FracturedSpan, row: Table) -> Floats:
    """Nominal, kip, where the shape is known. As in the report, the crossing diagonal braces it at mid-length."""
    radius_in = shape_properties(row["lateral_shape"])["least_radius_in"]
    slenderness = span.diagonal_length_ft * INCHES_PER_FOOT / 2 / radius_in
    return np.asarray(column_stress(span.fy_ksi, euler_stress(slenderness)) * row["provided_area_in2"])
