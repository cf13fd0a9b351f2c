"""Printed values of Yura's bracing examples and beam tests, and of the lean-on guide."""

import csv
from dataclasses import replace
from math import hypot

import numpy as np

import data_samples
from rating import check_girder_bracing, yura
from rating.deck_bracing import buckling
from rating.girder_bracing.checks import brace_checks, brace_line
from rating.girder_bracing.system import stiffness_and_forces
from rating.sections.shapes import shape_properties
from rating.single_span import rate_row
from schemas import Policy
from tests.references.values import Reference

with data_samples.DETAILS[2].open() as file:
    GUIDE = [{name: text for name, text in row.items() if name != "state"} for row in csv.DictReader(file)]
REGIONS = [f"Example {row['structure_number'][-1]}, {row['region']}" for row in GUIDE]
# The guide's diagonal length, then its β_br, β_g, provided and required stiffness, and M_br.
GUIDE_PRINTED = [
    (145, 1_399_425, 214_536, 186_019, 178_691, 925),
    (145, 1_399_425, None, 224_230, 184_587, 792.3),
    (100, 44_973, 145_646, 34_362, 11_607, 97.3),
    (100, 44_973, 137_106, 33_865, 28_198, 120.7),
]
STIFFNESSES = ("brace", "girder", "provided", "required")

EXAMPLE_GIRDER = yura.Beam(960, 50, 49, 561, 32.0, 12.9, 36)
TEST_BEAM = yura.Beam(288, 11.93, 11.71, 14.6, 2.32 / 2, 0.065, 65)  # Figure 3.3
# Table 3.3: brace stiffness, kip/in, and measured load, kip.
SERIES_B = {"B1": (0.22, 3.17), "B2": (0.75, 6.02), "B3": (0.36, 4.11), "B4": (1.2, 6.54), "B5": (0.36, 3.97)}
SERIES_B |= {"B6": (1.2, 6.73), "B7": (1.9, 6.62), "B8": (0.65, 5.39), "B9": (0.65, 5.47), "B10": (1.9, 6.75)}
# Table 3.4: brace stiffness, kip-in/rad, stiffener width, in, and measured load. Left out: partial-depth stiffeners.
SERIES_C = {
    "C1": (55, 0, 2.87),
    "C4": (89, 0, 3.44),
    "C7": (175, 0, 4.37),
    "C10": (462, 0, 4.83),
    "C13": (666, 0, 5.05),
}
SERIES_C |= {"C19": (1190, 4, 6.83), "C20": (1030, 4, 6.82), "C21": (666, 4, 6.81), "C22": (462, 4, 6.87)}
SERIES_C |= {"C23": (175, 4, 5.45), "C24": (89, 4, 3.38), "C25": (55, 0, 2.89), "C28": (89, 0, 4.48)}
SERIES_C |= {"C31": (175, 0, 5.55), "C34": (175, 4, 4.83), "C35": (462, 4, 6.58)}
TEST_WEB_IN = 0.212  # the thickness that gives the printed β_sec of 114


def yura_examples():
    moment, beam = 1211 * 12, EXAMPLE_GIRDER
    yield Reference("Example 1: M_s, kip-ft", 1251, yura.buckling_moment(beam, 192) / 12)
    yield Reference("Example 1: full bracing, Eq. A6, kip/in", 9.04, yura.full_bracing_stiffness(beam, 4))
    yield Reference("Example 1: by Eq. A1, kip/in", 8.34, yura.required_continuous_stiffness(beam, moment) * 960 / 4)
    yield Reference("Example 1: force from five girders, kip", 11.86, 5 * yura.lateral_brace_force(moment, 49))
    yield Reference("Example 2: relative brace, kip/in", 2.58, yura.full_bracing_stiffness(beam, 4, relative=True))
    yield Reference("Example 2: force, kip", 2.97, 2.5 * yura.lateral_brace_force(moment, 49, relative=True))

    demand = (moment, 960, 4, 239)
    required, girders = yura.required_torsional_stiffness(*demand), yura.girder_stiffness(5, 96, 17_500, 960)
    # The example averages two girders with one diaphragm and three with two.
    diaphragm = (2 + 3 * 2) / 5 * yura.diaphragm_stiffness(96, 67.4)
    each_portion = 2 / (1 / required - 1 / yura.in_series(diaphragm, girders))
    yield Reference("Example 3: I_eff, in⁴", 239, yura.effective_inertia(32, 352, 18.15 / 30.85))
    yield Reference("Example 3: M_br, kip-in", 293, yura.torsional_brace_moment(*demand))
    yield Reference("Example 3: stiffness needed, kip-in/rad", 17_550, required)
    yield Reference("Example 3: diaphragm", 195_500, diaphragm)
    yield Reference("Example 3: girders", 406_000, girders, remark="Printed with S unsquared")
    yield Reference(
        "Example 3: stiffener width, in", 3.17, yura.required_stiffener_width(each_portion, 49, 19.5, 0.5, 0.375)
    )

    deep, shallow = (yura.k_frame_stiffness(96, depth, hypot(48, depth), 2.38) for depth in (40, 30))
    short_web, long_web = (yura.web_portion_stiffness(49, portion, 0.5) for portion in (3, 14))
    yield Reference("Example 4: K-frame 40 in deep", 717_000, deep)
    yield Reference("Example 4: 3 in of web", 399_000, short_web)
    yield Reference("Example 4: system", 113_000, yura.in_series(deep, girders, short_web, short_web))
    yield Reference("Example 4: K-frame 30 in deep", 490_000, shallow)
    yield Reference("Example 4: 14 in of web", 18_300, long_web)
    yield Reference("Example 4: that system", 16_900, yura.in_series(shallow, girders, long_web))

    w16 = yura.Beam(240, 15.69, 15.34, 38.4, 9.57 / 2, 0.23, 50)
    critical = yura.timoshenko_moment(w16, 120, yura.moment_gradient_factor(0))
    ideal = yura.required_torsional_stiffness(critical, 240, 1, 9.57, 1.75) / 2
    frame, twin = yura.tension_frame_stiffness(42, 15.34, hypot(42, 15.34), 1), yura.girder_stiffness(2, 42, 301, 240)
    force = yura.torsional_brace_moment(critical, 240, 1, 9.57, 1.75) / 15.34
    yield Reference("Appendix B: M_cr, kip-in", 2830, critical, remark="C_b is 1.75, printed as 2.75")
    yield Reference("Appendix B: ideal stiffness", 2713, ideal)
    yield Reference("Appendix B: frame, for 1 in²", 47_600, frame)
    yield Reference("Appendix B: girders", 13_370, twin)
    yield Reference("Appendix B: area needed, in²", 0.192, 1 / (1 / (2 * ideal) - 1 / twin) / frame)
    yield Reference("Appendix B: brace force, kip", 5.90, force)
    for area, load, printed in ((0.1, 42, 8.40), (1.0, 44, 3.63)):
        factor = yura.brace_force_factor(ideal, yura.in_series(frame * area, twin), load / 47.2)
        yield Reference(f"Appendix B: with {area} in², kip", printed, force * factor)
    yield Reference("Section 5.2.1: load added to a girder, kip", 4.13, yura.girder_load_from_brace(5.66 * 15.34, 42))
    yield Reference(
        "Eq. 2.5: ideal brace for a W16x26",
        1450,
        yura.ideal_midspan_stiffness(240, 9.57, 0.23, 15.34),
        remark="With the missing factor GJ/L",
    )
    yield Reference(
        "Eq. 2.9: bare web of the test beam",
        114,
        yura.whole_web_stiffness(11.71, TEST_WEB_IN),
        remark="With a web of 0.212 in",
    )


def lean_on_as_printed():
    """The product's functions, given the guide's own diagonal length and its n + 2."""
    policy = Policy().stability
    for name, details, (diagonal_in, *stiffnesses, moment) in zip(REGIONS, GUIDE, GUIDE_PRINTED, strict=True):
        row = rate_row("bracing", details, None)["girder_bracing"]
        shape = shape_properties(row["brace_shape"])
        line = brace_line(row, shape)
        vars(line)["diagonal_in"] = np.array([diagonal_in])
        found = stiffness_and_forces(line, policy)
        for kind, printed in zip(STIFFNESSES, stiffnesses, strict=True):
            if printed:
                yield Reference(
                    f"{name}: {kind} stiffness, kip-in/rad", printed, found[f"{kind}_stiffness_kip_in_rad"][0], 0.001
                )
        more_lines = stiffness_and_forces(replace(line, brace_lines=line.brace_lines + 2), policy)
        remark = "The guide's h_o is 70.69 for 70.19" if moment == 925 else ""
        yield Reference(f"{name}: M_br, kip-in", moment, more_lines["brace_moment_kip_in"][0], remark=remark)
        if details["region"] == "positive":
            checks = brace_checks(row, shape, policy)[1]
            resistances = (401.8, 174.9, 126.3, 68.2) if diagonal_in == 145 else (178.1, 100.1, 51.7, 51.9)
            for check, printed in zip(
                ("yield", "net_section", "strut_compression", "bolt_shear"), resistances, strict=True
            ):
                yield Reference(
                    f"{name}: {check.replace('_', ' ')} resistance, kip", printed, checks[check].capacity[0]
                )


def beam_test_loads():
    """Test, measured load, and the loads by the straight-beam and by the design equation, kip."""
    beam, to_load = TEST_BEAM, 4 / 288
    between_braces = yura.timoshenko_moment(beam, 144, 1.75)
    for test, (stiffness, measured) in SERIES_B.items():
        factors = {
            "cb_unbraced": 1.35,
            "cb_braced": 1.75,
            "load_factor_cl": yura.top_flange_factor(1),
            "top_loaded": True,
        }
        ideal = yura.laterally_braced_moment(
            beam, yura.continuous_stiffness(stiffness, 1, 288), **factors, design=False
        )
        design = min(buckling.deck_braced_moment(beam, stiffness), buckling.brace_point_moment(beam))
        yield test, measured, min(ideal, between_braces) * to_load, design * to_load
    for test, (stiffness, stiffener_in, measured) in SERIES_C.items():
        per_inch = yura.in_series(stiffness, yura.whole_web_stiffness(11.71, TEST_WEB_IN, 0.25, stiffener_in)) / 288
        arguments = (1.35 * buckling.top_loaded_moment(beam), per_inch, 2.32)
        moments = (
            yura.torsionally_braced_moment(*arguments, cb_braced=1.75, top_loaded=True, design=design)
            for design in (False, True)
        )
        yield test, measured, *(min(moment, between_braces) * to_load for moment in moments)


def corrected_guide():
    return [check_girder_bracing(**details) for details in GUIDE]
