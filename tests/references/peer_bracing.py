"""Random lean-on cases, for the product and for civilpy."""

import numpy as np
from civilpy.structural.aashto.lrfd import stability_bracing as civilpy

from rating.girder_bracing.system import BraceLine


def random_lines(count, seed=0):
    rng = np.random.default_rng(seed)
    web_in, per_frame, frames = rng.uniform(36, 96, count), rng.integers(3, 6, count), rng.integers(1, 3, count)
    ranges = {
        "span_in": (900, 2400),
        "spacing_in": (84, 150),
        "unbraced_length_in": (180, 300),
        "skew_deg": (0, 20),
        "ix_in4": (15e3, 120e3),
        "effective_inertia_in4": (500, 2500),
        "web_thickness_in": (0.4, 0.75),
        "cb": (1, 1.5),
        "moment_kip_in": (1e4, 1e5),
        "stiffness_area_in2": (2, 6),
        "plate_width_in": (5, 9),
        "plate_thickness_in": (0.4, 0.8),
    }
    return {name: rng.uniform(*bounds, count) for name, bounds in ranges.items()} | {
        "girders": 1.0 * per_frame * frames,
        "cross_frames": 1.0 * frames,
        "brace_lines": 1.0 * rng.integers(3, 9, count),
        "web_depth_in": web_in,
        "flange_distance_in": web_in + 1.5,
        "brace_depth_in": web_in * rng.uniform(0.6, 0.95, count),
        "brace_type": np.full(count, "x_tension", dtype=object),
        "interior_bay": rng.random(count) < 0.5,
        "brace_ix_in4": np.full(count, np.nan),
    }


def civilpy_cases(inputs):
    """Given the diagonal between work points, for which civilpy's default is the guide's clear length."""
    columns = {name: values.tolist() for name, values in inputs.items()} | {
        "diagonal": BraceLine(**inputs).diagonal_in.tolist()
    }
    for values in zip(*columns.values(), strict=True):
        case = dict(zip(columns, values, strict=True))
        yield civilpy.LeanOnBracing(
            l=case["span_in"],
            n=case["brace_lines"],
            l_b=case["unbraced_length_in"],
            n_g=case["girders"],
            s=case["spacing_in"],
            i_x=case["ix_in4"],
            i_yeff=case["effective_inertia_in4"],
            h_o=case["flange_distance_in"],
            d=case["web_depth_in"],
            t_w=case["web_thickness_in"],
            m_u=case["moment_kip_in"],
            h_b=case["brace_depth_in"],
            c_b=case["cb"],
            member=civilpy.BraceMember(a_g=case["stiffness_area_in2"] / 0.65),
            l_d=case["diagonal"],
            skew_deg=case["skew_deg"],
            n_gc=round(case["girders"] / case["cross_frames"]),
            bay="interior" if case["interior_bay"] else "exterior",
            b_s=case["plate_width_in"],
            t_s=case["plate_thickness_in"],
            web_portions=((case["web_depth_in"] - case["brace_depth_in"]) / 2,) * 2,
        )
