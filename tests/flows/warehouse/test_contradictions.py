"""Details that cannot be true get a finding, and the verdict that rests on them is withheld."""

import numpy as np
import pytest

from flows.cli import main
from rating import rate_stringers
from rating.system.jobs import rate_span
from tests.references.bracing import GUIDE
from tests.support.builders import (
    APPENDIX_C,
    FIGURE_16_PLATES,
    REDUNDANT,
    Output,
    fhwa_line,
    write_csv,
    write_inventory,
)

GIRDERS = REDUNDANT | {"live_load_kip": None, "roadway_width_ft": 28, "deck": "concrete"}
SHAPE = dict.fromkeys(("depth_in", "flange_distance_in", "sx_in3", "iy_in4", "j_in4"))
SHAPE |= {"stringer_shape": "S12x31.8"}
BRACES = {name: value for name, value in GUIDE[0].items() if name not in ("structure_number", "notes")}
BASES = {"two_girder": GIRDERS, "stringers": APPENDIX_C, "bracing": BRACES}
# The table, the slip, the cell that the finding is on, and what it says was meant.
SLIPS = [
    ("two_girder", FIGURE_16_PLATES | {"dead_load_klf": 0.4, "deck": None}, "dead_load_klf", "ksf"),
    ("two_girder", {"dead_load_klf": 0.215}, "dead_load_klf", "ksf"),
    ("two_girder", {"lateral_shape": "L4x4x3/8", "lateral_area_in2": 28.6}, "lateral_area_in2", "decimal point"),
    ("two_girder", {"lateral_shape": "L8x8x3/4"}, "lateral_area_in2", "pair"),
    ("two_girder", {"lateral_shape": "WT4x12"}, "lateral_area_in2", "cm²"),
    ("two_girder", {"lateral_shape": "WT5x22.5"}, "lateral_area_in2", "weight"),
    ("two_girder", {"girder_depth_in": 203}, "girder_depth_in", "centimetres"),
    ("two_girder", {"girder_depth_in": 152}, "girder_depth_in", "centimetres"),
    ("two_girder", {"live_load_kip": 40.6}, "live_load_kip", "tons"),
    ("two_girder", {"span_ft": 30.5}, "span_ft", "metres"),
    ("two_girder", {"roadway_width_ft": 8.53}, "roadway_width_ft", "metres"),
    (
        "two_girder",
        {"girder_spacing_ft": 5.5, "roadway_width_ft": None, "live_load_kip": 82},
        "girder_spacing_ft",
        "metres",
    ),
    ("two_girder", {"panels": 50}, "panels", "length"),
    (
        "two_girder",
        {"composite_deck": True, "top_laterals": False, "deck": "timber_plank"},
        "composite_deck",
        "fastened",
    ),
    ("two_girder", FIGURE_16_PLATES | {"web_thickness_in": 19}, "web_thickness_in", "millimetres"),
    ("stringers", SHAPE | {"iy_in4": 218}, "iy_in4", "Ix"),
    ("stringers", SHAPE | {"sx_in3": 593}, "sx_in3", "centimetres"),
    ("stringers", SHAPE | {"dead_load_klf": 0.019}, "dead_load_klf", "ksf"),
    ("stringers", {"iy_in4": 218}, "iy_in4", "Ix"),
    ("stringers", {"sx_in3": 596}, "sx_in3", "cm³"),
    ("stringers", {"sx_in3": 218}, "sx_in3", "Ix"),
    ("stringers", {"j_in4": 37.5}, "j_in4", "cm⁴"),
    ("stringers", {"dead_load_klf": 250}, "dead_load_klf", "pounds per foot"),
    ("stringers", {"deck": "concrete", "deck_thickness_in": 7}, "dead_load_klf", "deck"),
    ("stringers", {"stringer_spacing_ft": 0.686}, "stringer_spacing_ft", "metres"),
    ("stringers", {"stringer_spacing_ft": 0.686, "stringers": None}, "stringer_spacing_ft", "metres"),
    ("stringers", {"stringers": 12, "stringers_in_contact": 12}, "stringers_in_contact", "two on each side"),
    ("stringers", {"deck": "concrete", "stringer_spacing_ft": 6, "dead_load_klf": 0.1}, "dead_load_klf", "ksf"),
    ("stringers", {"cross_frames": 12}, "cross_frames", "every frame"),
    ("stringers", {"distribution_factor": 0.2}, "distribution_factor", "trucks"),
    ("stringers", {"runners": 30, "runner_width_in": 11.25, "runner_thickness_in": 3}, "runners", "cross planks"),
    ("stringers", {"fy_ksi": "high"}, "fy_ksi", "high"),
    ("bracing", {"brace_lines": 15}, "brace_lines", "not each cross-frame"),
    ("bracing", {"unbraced_length_ft": 7.3}, "unbraced_length_ft", "metres"),
    ("bracing", {"span_ft": 42.7, "unbraced_length_ft": 7.3}, "span_ft", "metres"),
    ("bracing", {"brace_lines": 1, "unbraced_length_ft": 27}, "unbraced_length_ft", "longest bay"),
    ("bracing", {"girder_spacing_ft": 3.66}, "girder_spacing_ft", "metres"),
    ("bracing", {"continuous": "no", "dead_load_klf": 1.5}, "dead_moment_kip_ft", "3,675"),
    ("bracing", {"web_depth_in": 176}, "web_depth_in", "centimetres"),
    (
        "bracing",
        {"brace_type": "diaphragm", "brace_shape": "W24x68", "cross_frames_per_line": 3},
        "brace_depth_in",
        "23.7",
    ),
    ("bracing", {"dead_moment_kip_ft": 100}, "dead_moment_kip_ft", "own weight"),
    ("bracing", {"fy_ksi": 70, "fu_ksi": 50}, "fy_ksi", "swapped"),
    ("bracing", {"girder_shape": "W36x150"}, "girder_shape", "shape or the plates"),
    ("bracing", {"region": "negative", "continuous": "no"}, "continuous", "simple span"),
]


def publish(folder, rows_by_kind):
    arguments = []
    for kind, rows in rows_by_kind.items():
        named = [row | {"structure_number": number} for number, row in rows.items()]
        arguments += ["--details", write_csv(folder / f"{kind}.csv", named)]
    return Output(folder / "results").publish(*arguments)


def passing(out):
    """The bridges with a verdict that says they are sound. Tons do, unless they say that they rest on an estimate."""
    verdicts = {
        "redundancy": lambda row: row["redundancy_class"] in ("redundant", "strength_only"),
        "girder_bracing": lambda row: row["passes"],
        "priorities": lambda row: (
            row["family"] == "stringer"
            and (row["legal_operating_factor"] or 0) >= 1
            and not (row["basis"] == "partial" and "with some estimates" in row["reasons"])
        ),
    }
    return {row["structure_number"] for table, passes in verdicts.items() for row in out.rows(table) if passes(row)}


@pytest.fixture(scope="module")
def slips(tmp_path_factory):
    rows = {kind: {kind: base} for kind, base in BASES.items()}
    for number, (kind, slip, _, _) in enumerate(SLIPS):
        rows[kind][f"N{number}"] = BASES[kind] | slip
    return publish(tmp_path_factory.mktemp("slips"), rows)


def test_the_rows_without_a_slip_have_their_verdict_and_no_error(slips):
    assert passing(slips) == {"two_girder", "bracing"}
    assert slips.by_number("priorities")["stringers"]["h_rating_tons"] == pytest.approx(4.54, abs=0.005)
    assert not {row["structure_number"] for row in slips.rows("findings") if row["severity"] == "error"} & set(BASES)


@pytest.mark.parametrize("number", range(len(SLIPS)), ids=lambda n: f"{SLIPS[n][2]}-{n}")
def test_a_slip_is_named_and_gets_no_verdict(slips, number):
    kind, _, column, meant = SLIPS[number]
    said = [row for row in slips.rows("findings") if (row["structure_number"], row["column"]) == (f"N{number}", column)]
    assert [(row["severity"], meant in row["message"]) for row in said] == [("error", True)]
    bridge = slips.by_number("priorities")[f"N{number}"]
    assert kind != "stringers" or (bridge["h_rating_tons"], column in bridge["reasons"]) == (None, True)


def test_details_are_checked_against_the_inventory(out, tmp_path):
    inventory = write_inventory(
        tmp_path / "PA25.txt",
        [fhwa_line("G", _051="12.2"), fhwa_line("S", _043B="02", _092A="N", _107="8", _048="9.1", _051="12.2")],
    )
    girders = write_csv(tmp_path / "g.csv", [GIRDERS | {"structure_number": "G", "roadway_width_ft": 12.2}])
    beams = write_csv(tmp_path / "s.csv", [APPENDIX_C | {"structure_number": "S", "stringer_spacing_ft": 1.8}])
    out.publish(inventory, "--details", girders, "--details", beams)
    errors = {
        row["column"] for row in out.rows("findings") if row["severity"] == "error" and "metres" in row["message"]
    }
    assert errors == {"roadway_width_ft", "stringer_spacing_ft", "stringers"}
    assert [(row["redundancy_class"], row["h_rating_tons"]) for row in out.rows("priorities")] == [
        ("unverified", None),
        (None, None),
    ]


def test_the_library_withholds_the_verdict_and_says_why():
    found = rate_stringers(**APPENDIX_C | SHAPE | {"iy_in4": 218}).deck_bracing
    assert (found.h_rating_tons, found.basis, "Is it the strong-axis inertia" in found.limits) == (
        None,
        "partial",
        True,
    )


def _near_the_limit(rng):
    """A row of each table with every ordinary cell filled. Each weakness alone may be enough to fail it."""

    def one_of(*options):
        return options[rng.integers(len(options))]

    girders = GIRDERS | FIGURE_16_PLATES | {"lateral_loss_pct": 0, "girder_loss_pct": 0, "lateral_area_in2": 26}
    girders |= {"lateral_connection_kip": 950, "deck_on_top_flange": False}
    girders |= one_of(
        {"lateral_loss_pct": rng.uniform(30, 60)},
        {"girder_loss_pct": rng.uniform(50, 90)},
        {"lateral_connection_kip": rng.uniform(400, 700)},
        {"fy_ksi": rng.uniform(20, 24)},
        {"top_flange_width_in": rng.uniform(5, 8)},
        {"dead_load_klf": rng.uniform(5.5, 7)},
        {"roadway_width_ft": rng.uniform(60, 70), "lateral_area_in2": 21, "lateral_connection_kip": 760},
        {"top_laterals": False, "top_lateral_area_in2": None},
        {"fy_ksi": 50, "lateral_fy_ksi": 30, "lateral_area_in2": rng.uniform(17, 18)},
        {"lateral_area_in2": None, "lateral_shape": one_of("2L8x4x1SLBB", "WT7x45")},
    )
    beams = (
        APPENDIX_C | SHAPE | {"stringer_shape": "W21x62", "dead_load_klf": 0.15, "section_loss_pct": 0, "span_ft": 24}
    )
    beams |= one_of(
        {"section_loss_pct": rng.uniform(35, 60)},
        {"dead_load_klf": rng.uniform(1.6, 2.5)},
        {"span_ft": rng.uniform(38, 50)},
        {"stringers": 3, "stringer_spacing_ft": 4, "lanes": 2},
        {"stringer_spacing_ft": rng.uniform(6, 8), "deck_attached": True},
    )
    braces = BRACES | {"continuous": "no", "dead_load_klf": 0.89}
    braces |= one_of(
        {"unbraced_length_ft": rng.uniform(29.5, 33)},
        {"skew_deg": rng.uniform(22, 40)},
        {"construction_moment_kip_ft": rng.uniform(1400, 2000)},
        {"brace_lines": 4, "unbraced_length_ft": 22},
        {"cross_frames_per_line": 1},
        {"bolts": 2, "bolt_diameter_in": 0.5},
        {"region": "negative", "continuous": "yes", "bottom_flange_width_in": 13, "dead_load_klf": None},
    )
    return {"two_girder": girders, "stringers": beams, "bracing": braces}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_blanking_or_garbling_one_cell_of_a_failing_span_never_makes_it_pass(seed, tmp_path, monkeypatch):
    monkeypatch.setattr("rating.system.table.analyze_span", rate_span)  # no class rests on the slow design
    rng, rows = np.random.default_rng(seed), {kind: {} for kind in BASES}
    for number in range(16):
        for kind, row in _near_the_limit(rng).items():
            rows[kind][f"{kind}{number}"] = row
            for name in (name for name in row if row[name] is not None and name != "span_id"):
                garbled = ("8-Mar", "#REF!", "see plans", "-1e9", "1..5")[rng.integers(5)]
                for spoilt, cell in (("blank", None), ("garbled", garbled)):
                    rows[kind][f"{kind}{number}/{name}/{spoilt}"] = row | {name: cell}
    sound = passing(publish(tmp_path, rows))
    failing = {number for table in rows.values() for number in table if "/" not in number} - sound
    assert len(failing) > 30
    assert {number for number in sound if number.partition("/")[0] in failing} == set()


def test_a_loss_under_an_unknown_header_does_not_pass_as_none(tmp_path):
    rows = {"RUSTED": GIRDERS | {"Girder corrosion": 90}, "SOUND": GIRDERS | {"Girder corrosion": None}}
    out = publish(tmp_path, {"two_girder": rows})
    assert passing(out) == {"SOUND"}
    assert "girder_loss_pct" in out.by_number("redundancy")["RUSTED"]["class_reason"]


def test_a_template_keeps_a_default_apart_from_a_blank(tmp_path):
    square = {name: value for name, value in BRACES.items() if name != "skew_deg"}
    girders = {"BLANK": {"girder_loss_pct": None}, "DEFAULT": {"girder_loss_pct": "Default"}}
    girders = {number: GIRDERS | {"lateral_loss_pct": 0} | cell for number, cell in girders.items()}
    out = publish(tmp_path, {"two_girder": girders, "bracing": {"ABSENT": square}})
    assert passing(out) == {"DEFAULT", "ABSENT"}
    assert main(["template", str(tmp_path / "next.xlsx"), "--out", str(out.folder)]) == 0
    assert passing(out.publish("--details", tmp_path / "next.xlsx")) == {"DEFAULT", "ABSENT"}


def test_two_rows_that_disagree_on_one_span_do_not_pass(out, tmp_path):
    rows = [GIRDERS | {"structure_number": number, "span_id": "1"} for number in ("SAME", "SAME", "OTHER", "OTHER")]
    rows[-1] |= {"bottom_laterals": "none"}
    assert passing(out.publish("--details", write_csv(tmp_path / "twice.csv", rows))) == {"SAME"}
