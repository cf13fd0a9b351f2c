"""Values printed in the sources, beside what the product computes. The docs' table is made from these."""

from typing import NamedTuple

import numpy as np

from rating import rate_stringers, rate_two_girder
from rating.deck_bracing import buckling
from rating.deck_bracing.buckling import Beam
from rating.loads.moments import truck_moment
from schemas.vehicles import H15
from tests.support.builders import APPENDIX_C, DANIELS

# Span and panels; dead and live load; the printed areas by allowable stress, load factor and serviceability.
DANIELS_TABLE_2 = {
    (100, 5): (3.58, 82.01, 18.8, 14.2, 20.8),
    (100, 7): (3.58, 82.01, 16.0, 12.8, 18.0),
    (150, 7): (3.88, 86.81, 25.2, 14.7, 14.3),
    (150, 9): (3.88, 86.81, 22.1, 13.3, 12.4),
    (200, 9): (4.16, 89.20, 32.4, 15.4, 11.3),
    (200, 13): (4.16, 89.20, 26.8, 13.1, 9.3),
}
EXAMPLE_5 = {"span_ft": 17, "stringers": 6, "depth_in": 10, "flange_distance_in": 9.51, "sx_in3": 24.7}
EXAMPLE_5 |= {"iy_in4": 6.79, "j_in4": 0.6, "fy_ksi": 36, "deck_attached": False}
SIX_RUNNERS = {"deck": "timber_plank", "runners": 6, "runner_width_in": 11.25, "runner_thickness_in": 1.5}


class Reference(NamedTuple):
    quantity: str
    printed: float
    computed: float
    tolerance: float = 0.01
    remark: str = ""


def table_2_span(span_ft, panels):
    dead_klf, live_kip, *_ = DANIELS_TABLE_2[span_ft, panels]
    sizes = {"span_ft": span_ft, "panels": panels, "girder_depth_in": span_ft * 12 / 15}
    return DANIELS | sizes | {"dead_load_klf": dead_klf, "live_load_kip": live_kip}


def daniels():
    example = rate_two_girder(**DANIELS | {"live_load_kip": None, "roadway_width_ft": 28}).redundancy
    yield Reference("Worked example: β", 1.03, example.live_load_share)
    yield Reference(
        "Worked example: β(L+I), kip", 82.0, example.live_load_kip, 0.01, "Statics gives 1,520 kip-ft, not 1,531"
    )
    for (span_ft, panels), (_, _, *printed) in DANIELS_TABLE_2.items():
        rated = rate_two_girder(**table_2_span(span_ft, panels)).redundancy
        for method, area in zip(("allowable", "load_factor", "serviceability"), printed, strict=True):
            name = f"Table 2, {span_ft} ft, {panels} panels: {method.replace('_', ' ')}, in²"
            yield Reference(name, area, getattr(rated, f"required_area_{method}_in2"))


def yura_decks():
    beam = Beam(204, 10, 9.51, 24.7, 3.395, 0.6, 36)
    planks = rate_stringers(**EXAMPLE_5, **SIX_RUNNERS).deck_bracing
    each = planks.member_deck_stiffness_kip_in
    yield Reference("Example 5: deck stiffness, kip/in", 9.66, planks.deck_stiffness_kip_in)
    yield Reference("Example 5: for one stringer, kip/in", 1.61, each)
    yield Reference("Example 5: M_o, kip-in", 559.8, buckling.top_loaded_moment(beam))
    yield Reference("Example 5: P_y, kip", 46.7, buckling.euler_load(beam))
    yield Reference("Example 5: A", 1.21, buckling.bracing_factor(beam, each), 0.015, "Its own numbers give 1.19")
    yield Reference("Example 5: M_cr, kip-in", 1046, buckling.deck_braced_moment(beam, each))
    yield Reference("Example 5: M_s, kip-in", 2550, buckling.brace_point_moment(beam))
    yield Reference("Example 5: moment with the deck, kip-in", 889, planks.braced_moment_kip_ft * 12)
    yield Reference("Example 5: friction needed", 0.043, planks.required_friction)
    slab = rate_stringers(**EXAMPLE_5, deck="concrete", deck_thickness_in=5, deck_width_ft=16).deck_bracing
    per_inch = slab.deck_stiffness_kip_in / 5 / (0.75 * 204)
    yield Reference(
        "Concrete deck: kip/in for each inch", 68.0, per_inch, 0.01, "Divided by five stringers, as printed; it has six"
    )

    braced = rate_stringers(**APPENDIX_C | {"span_ft": 39, "cross_frames": 2}).deck_bracing
    loose = rate_stringers(**APPENDIX_C).deck_bracing
    held = rate_stringers(**APPENDIX_C | {"cross_frames": 2}).deck_bracing
    yield Reference("Appendix C: H15 moment at 39 ft, kip-ft", 2 * 126, truck_moment(H15, np.array(39.0)))
    yield Reference("Appendix C: allowable moment, kip-ft", 52.3, 0.55 * braced.braced_moment_kip_ft)
    yield Reference("Appendix C: H rating, tons", 6.2, braced.h_rating_tons)
    yield Reference("Part 2: allowable moment, kip-ft", 20.54, 0.55 * loose.unbraced_moment_kip_ft)
    yield Reference("Part 2: H rating, tons", 4.5, loose.h_rating_tons)
    yield Reference("Part 2: by yielding, tons", 9.7, held.h_rating_tons)
    yield Reference("Part 2: current procedure, tons", 2.7, loose.h_rating_no_deck_tons)
