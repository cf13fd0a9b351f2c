"""The Meck plot (Yura, section 3.4): the buckling load from a test that stops short of it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rating.checked import InputError


@dataclass(frozen=True)
class MeckPlot:
    buckling_load_kip: float
    initial_deflection_in: float  # of the top flange
    initial_twist_rad: float


def meck_plot(
    loads_kip: Sequence[float], top_deflections_in: Sequence[float], twists_rad: Sequence[float], depth_in: float
) -> MeckPlot:
    """For a beam loaded on its top flange, from the sway of that flange and the twist at each load.

    Twist over load is a straight line against the top flange's sway, with inverse slope α. The centroid's sway
    over load is one against twist, with inverse slope β. Eq. 3.1 then gives the load.
    """
    if len({len(loads_kip), len(top_deflections_in), len(twists_rad)}) > 1:
        raise InputError("Give one deflection and one twist for each load.")
    readings = np.array([loads_kip, top_deflections_in, twists_rad], dtype=float)
    load, top_in, twist = readings[:, readings[0] != 0]
    if (
        not np.isfinite(readings).all()
        or (load < 0).any()
        or min(len(set(values)) for values in (load, top_in, twist)) < 3
    ):
        raise InputError("A Meck plot needs three or more different readings, with finite values and loads above 0.")
    per_alpha, twist_intercept = np.polyfit(top_in, twist / load, 1)
    per_beta, sway_intercept = np.polyfit(twist, (top_in - twist * depth_in / 2) / load, 1)
    if not (per_alpha > 0 and per_beta > 0 and depth_in > 0):
        raise InputError("These readings do not grow as buckling does. Sway and twist need the same sign.")
    half_b = depth_in / (4 * per_beta)
    return MeckPlot(
        float(np.sqrt(half_b**2 + 1 / (per_alpha * per_beta)) - half_b),
        float(twist_intercept / per_alpha),
        float(sway_intercept / per_beta),
    )
