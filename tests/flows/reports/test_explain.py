import cProfile
import math
import re
import sys
from collections import Counter
from pathlib import Path

import pyarrow.compute as pc
import pytest

from flows.cli import main
from flows.reports.sheet.gather import calculation_sheet
from flows.reports.sheet.notation import notations
from flows.reports.sheet.render import as_html, as_text
from flows.reports.sheet.working import Grid, Step
from flows.store.published import PublishedRun
from rating.deck_bracing import buckling
from rating.sections.shapes import all_shapes
from tests.references.bracing import GUIDE
from tests.support.builders import APPENDIX_C, DANIELS, fhwa_line, write_csv, write_inventory
from tests.support.odd_bridges import publish_odd_bridges
from tests.support.random_bridges import batch, stringer_row, two_girder_row, with_blanks

CALCULATOR = {
    "sqrt": math.sqrt,
    "pi": math.pi,
    "min": min,
    "floor": math.floor,
    "ceil": math.ceil,
    "max": max,
    "cos": lambda degrees: math.cos(math.radians(degrees)),
}
KEYS = str.maketrans({"×": "*", "−": "-", "²": "**2", "³": "**3", "^": "**", "√": "sqrt", "π": "pi"})
SYMBOL = re.compile(r"(?<![\w.])(?!(?:min|max|floor|ceil|cos)\(|π)[^\W\d²³][^\W²³]*")
TABLES = ("priorities", "redundancy", "deck_bracing", "girder_bracing", "retrofits")  # in the order of the sheet


@pytest.fixture(scope="module")
def odd_bridges(tmp_path_factory):
    return publish_odd_bridges(tmp_path_factory.mktemp("odd"))


def steps_of(out, number):
    sheet = calculation_sheet(PublishedRun.current(out.folder), number, None)
    assert as_text(sheet) and "nan" not in re.findall(r"\w+", as_html(sheet))
    return [part for section in sheet.sections for part in section.parts if isinstance(part, Step)]


def text_of(out, number):
    return " ".join(as_text(calculation_sheet(PublishedRun.current(out.folder), number, None)).split())


def on_a_calculator(numbers):
    return eval(numbers.translate(KEYS), {"__builtins__": {}}, CALCULATOR)


def checked_steps(section, published):
    """Each symbol is defined above its use, each line gives its result, and that result is the published one."""
    values = {}
    for part in section.parts:
        if isinstance(part, Grid) and "Symbol" in part.header:
            values.update({row[1]: row[2].split()[0] for row in part.rows if row[2]})
        if not isinstance(part, Step):
            continue
        result = pytest.approx(float(part.result), rel=2e-3, abs=2e-3)
        assert on_a_calculator(part.substituted) == result, (section.title, part)
        assert on_a_calculator(SYMBOL.sub(lambda found: f"({values[found[0]]})", part.formula)) == result, part
        # A number with many digits is a value that has lost its symbol.
        assert not re.search(r"(?<![\w.])[1-9](\.?\d){3}\.?[1-9]", part.formula), part
        assert len(part.formula) <= 100, part
        check = part.label.split(",")[0].lower().replace(" ", "_")
        column = f"{check}_utilization" if part.symbol == "u" else part.name
        if column in published and not part.symbol.endswith("_net"):
            assert float(part.result) == pytest.approx(published[column] or 0, rel=1e-4), (section.title, part)
        values[part.symbol] = part.result
        yield part


def _fatigue(row):
    """Under the names of the sheet's steps."""
    steps = {"range_ksi": "stress_range_ksi", "cycles": "cycles", "share_of_life": "life_used"}
    return {step: row[f"fatigue_{column}"] for step, column in steps.items()}


def checked_symbols(out):
    run, symbols = PublishedRun.current(out.folder), Counter()
    for number in out.by_number("priorities"):
        sheet, own = calculation_sheet(run, number, None), pc.field("structure_number") == number
        assert as_text(sheet) and "nan" not in re.findall(r"\w+", as_html(sheet))
        rows = [row for table in TABLES for row in run.table(table, filters=own).to_pylist()]
        # The fatigue of a span comes before its girders' deck check.
        spans = {row["span_id"]: _fatigue(row) for row in rows if row.get("fatigue_section_in3")}
        girder = [row.get("member") == "main_girder" and "deck" in row and row["span_id"] in spans for row in rows]
        rows = [
            each for row, own in zip(rows, girder, strict=True) for each in (*[spans.get(row["span_id"])] * own, row)
        ]
        whole = [section for section in sheet.sections if section.title.startswith("The whole bridge")]
        others = [section for section in sheet.sections if section not in whole]
        for section, row in (*zip(others, rows, strict=True), *((section, {}) for section in whole)):
            symbols.update(step.symbol for step in checked_steps(section, row))
    return symbols


def test_every_line_of_the_demos_sheets_gives_its_result(demo):
    symbols = set(checked_symbols(demo))
    assert {"A_AS", "RRF_any", "H_b", "β_deck", "M_br", "R_b", "u", "I_eff", "U", "contact", "M_LV"} <= symbols
    assert {"likelihood", "consequence", "risk", "W", "merit", "tons", "D_c", "r_t", "cost"} <= symbols
    assert {"index", "f_fatigue", "M_y", "Δf", "N", "used"} <= symbols
    assert {"P_y", "P_b", "V_n", "P_n_cb", "δ_u"} <= symbols


def test_the_lowest_factors_are_those_of_the_vehicle_table(demo):
    rows = PublishedRun.current(demo.folder).table("vehicle_ratings", filters=pc.field("structure_number") == "YURA-C2")
    lowest = rows.group_by(["method", "level"]).aggregate([("rating_factor", "min")])["rating_factor_min"].to_pylist()
    on_sheet = [float(step.result) for step in steps_of(demo, "YURA-C2") if step.symbol == "RF"]
    assert sorted(on_sheet) == pytest.approx(sorted(lowest), rel=1e-4)


def test_the_sheet_follows_a_changed_coefficient(demo, monkeypatch):
    def friction():
        return next(step for step in steps_of(demo, "YURA-C2") if step.symbol == "f")

    before, code = friction(), buckling.required_friction.__code__
    edited = code.replace(co_consts=tuple(8 if constant == 4 else constant for constant in code.co_consts))
    monkeypatch.setattr(buckling.required_friction, "__code__", edited)
    after = friction()
    assert (before.formula, after.formula) == ("0.008 × L / (4 × h)", "0.008 × L / (8 × h)")
    assert after.substituted == before.substituted.replace("(4 ×", "(8 ×")
    assert float(after.result) == pytest.approx(float(before.result) / 2, rel=1e-4)


def test_the_scores_follow_a_changed_bound(odd_bridges, monkeypatch):
    monkeypatch.setattr("rating.ranking.scores.HIGHEST_SCORE", 2)
    lines = {step.symbol: step.substituted for step in steps_of(odd_bridges, "POOR")}
    assert (lines["likelihood"], lines["score"]) == ("min(1 + 2 + 0 + 0, 2)", "2 × 2")


def test_a_corroded_stringer_shows_the_new_beam_that_limits_it(out, tmp_path):
    row = APPENDIX_C | {"structure_number": "LOSS30", "section_loss_pct": 30}
    out.publish("--details", write_csv(tmp_path / "loss.csv", [row]))
    assert {"left", "M_o_new", "M_new", "β_new"} <= set(checked_symbols(out))
    assert {step.symbol: step.formula for step in steps_of(out, "LOSS30")}["J_net"] == "J × left³"


@pytest.mark.parametrize("table", (*TABLES, "fatigue", "whole_bridge"))
def test_the_notation_has_no_name_that_the_code_has_dropped(table):
    root = Path(buckling.__file__).parents[2]
    folders = ("rating", "schemas", "flows/reports/sheet")
    code = " ".join(path.read_text("utf-8") for folder in folders for path in (root / folder).rglob("*.py"))
    words = {*re.findall(r"\w+", code), *all_shapes(), "allowable_stress_tons", "load_factor_tons"}
    assert [
        name for name in notations()[table] if not {name, re.sub("^(policy|shape|girder)_", "", name)} & words
    ] == []


def test_and_on_odd_spans_under_another_policy(out, tmp_path):
    (tmp_path / "policy.toml").write_text(
        "[redundancy]\nimpact = 0.15\nmu_dead = 2.5\ninclude_lane_load = true\n"
        "[deck_bracing]\ninventory_stress_ratio = 0.6\n[stability]\nprinting = 2025\n"
        "[priority]\nfair_points = 2\nother_vulnerability = 2\ntwo_girder_vulnerability = 4"
    )
    braces = [
        GUIDE[0]
        | {"brace_type": kind, "brace_shape": shape, "cross_frames_per_line": 2, "girders": 3, "brace_depth_in": depth}
        for kind, shape, depth in [
            ("x_compression", "WT6x25", 62),
            ("z_frame", "2L6x6x1/2", 40),
            ("k_frame", "L4x4x1/2", 50),
            ("diaphragm", "MC18x42.7", 18),
            ("floorbeam", "W24x68", 24),
        ]
    ]
    braces += [{"span_ft": 90, "brace_lines": 3}, GUIDE[2] | {"connection_plate_width_in": 0, "bolts": 1}]
    arguments = []
    for name, rows in (
        ("g", batch(two_girder_row, 1)[1][:16]),
        ("s", [*batch(stringer_row, 1)[1][:22], *[APPENDIX_C | {"span_ft": 45, "cross_frames": 1}] * 3]),
        ("b", braces),
    ):
        rows = with_blanks(rows, 0.04 * (name != "b"), 1)
        rows = [
            {key: value for key, value in row.items() if key != "bridge"} | {"structure_number": f"{name}{n}"}
            for n, row in enumerate(rows)
        ]
        arguments += ["--details", write_csv(tmp_path / f"{name}.csv", rows)]
    symbols = checked_symbols(out.publish(*arguments, "--policy", tmp_path / "policy.toml"))
    assert {"β", "H_2", "β_sec", "M_gs", "M_n", "P_c"} <= set(symbols)


@pytest.mark.parametrize(
    ("number", "printed"),
    [
        (
            "DANIELS-100-5",
            {
                "d": 6.67,
                "p": 20,
                "α": 1.35,
                "f_all": 27,
                "ν_D": 2.13,
                "ν_L": 1.47,
                "A_AS": 18.8,
                "A_LF": 14.2,
                "A_SV": 20.8,
            },
        ),
        ("YURA-C1", {"M_D": 14.3, "DF": 0.562, "M_L": 92.1, "H": 6.2}),
        ("YURA-C2", {"contact": 6, "M_D": 8.44, "M_LS": 40.1, "M_L": 67.6, "H_b": 4.5, "H_y": 9.7, "H_1": 2.7}),
    ],
)
def test_the_sheets_follow_the_sources(demo, number, printed):
    first_results = {step.symbol: float(step.result) for step in reversed(steps_of(demo, number))}
    assert {symbol: first_results[symbol] for symbol in printed} == pytest.approx(printed, rel=0.01)


def test_inputs_show_their_source(demo, capsys):
    assert main(["explain", "3demo", "--state", "Pennsylvania", "--out", str(demo.folder)]) == 0
    printed = capsys.readouterr().out
    for pattern in (
        r"span_ft +L .* inventory",
        r"girder_depth_in .* estimate",
        r"lateral_area_in2 +A_g +not on file",
        r"\[screening\]",
    ):
        assert re.search(pattern, printed)


def test_formulas_have_subscripts_and_whole_citations(demo):
    page = as_html(calculation_sheet(PublishedRun.current(demo.folder), "LEANON-1", None))
    assert "β<sub>req</sub> = " in page and "&lt;sub" not in page
    assert "<cite>AASHTO Eq. 6.7.4.2.2-2</cite>" in page and "Eq. -" not in page


@pytest.mark.parametrize(
    ("number", "by_hand"),
    [
        # I_eff = 16³ / 12 + (31.06 / 39.13) × 1.375 × 18³ / 12, and U = 1 − 1.77 / 3.
        ("LEANON-1", {"I_eff": 871.7, "U": 0.41}),
        # DF = 2 × ((0.5 + 9 / 18) + (0.5 − 3 / 18)); steel is 2 × 5 × 26.91 ft × 70.5 plf / 2000.
        ("DANIELS-100-5", {"DF": 2.667, "tons": 9.485}),
        # EV3's 408.4 kip-ft × 1.3 on 6 stringers.
        ("YURA-C2", {"M_LV": 88.49}),
    ],
)
def test_the_steps_between_match_hand_calculations(demo, number, by_hand):
    first_results = {step.symbol: float(step.result) for step in reversed(steps_of(demo, number))}
    assert {symbol: first_results[symbol] for symbol in by_hand} == pytest.approx(by_hand, rel=0.01)


def test_the_points_behind_the_scores(odd_bridges, demo):
    # Condition 4 gives 2 points, two girders 2 and 1,200 vehicles 1. Redundancy would take those 2 off the index.
    lines = {step.symbol: step.substituted for step in steps_of(odd_bridges, "POOR")}
    assert lines["likelihood"] == "1 + 2 + 0 + 0"
    assert lines["consequence"] == "2 + 1 + 0"
    assert on_a_calculator(lines["risk"]) == pytest.approx(on_a_calculator(lines["index"]) * (1 - 3**-2), rel=1e-3)
    # Stringers shown to yield have no vulnerability, and those that buckle have 1.
    assert "result vulnerability 0" in text_of(demo, "YURA-CONCRETE")
    assert "result vulnerability 1" in text_of(demo, "YURA-C2")


@pytest.mark.parametrize(
    ("number", "phrases"),
    [
        (
            "POOR",
            [
                "lateral_loss_pct loss taken as 0 % estimate",
                "section_loss_pct loss taken as 0 % estimate",
                "Area provided, assuming no loss",
                "has 22.0 if none is lost",
                "members N 2 details",
            ],
        ),
        (
            "SCREENED",
            [
                "section_loss_pct loss taken as 0 % not on file",
                "Share of the section left, assuming no loss",
                "continuous yes inventory top_laterals",
                "deck concrete inventory",
                "members N 2 estimate",
            ],
        ),
        ("NARROW", ["No deck stiffness helps", "they do. This is an estimate.", "deck timber_plank estimate"]),
        # 36 ksi × 18.8 in², Daniels' area by allowable stress, is 677 kip.
        ("JOINT", ["after a fracture, because its connections hold 300 kip of the 67", "The connection fails"]),
        ("THIN", ["after a fracture, and its connections hold 300 kip"]),
        ("CURVED", ["Not verified: the checks are met, but", "Girder bracing not verified: the equations do not"]),
        ("MAYBE-CURVED", ["Passes only if the girders are straight", "Girder bracing passes only if"]),
        ("BARELY", ["1.003 fails", "at 100.3% of capacity"]),
    ],
)
def test_what_is_assumed_or_uncovered_is_said(odd_bridges, number, phrases):
    text = text_of(odd_bridges, number)
    assert [phrase for phrase in phrases if phrase not in text] == []


def test_a_console_without_greek_gets_plain_letters(demo):
    text = as_text(calculation_sheet(PublishedRun.current(demo.folder), "DANIELS-100-5", None), "cp1252")
    assert text.isascii() and "alpha = sqrt(p^2 + S^2) / p" in text


@pytest.mark.parametrize(
    ("number", "words"),
    [("DANIEL-100-5", "Did you mean DANIELS-100-5"), ("48DEMO", "is not in scope: "), ("zzz", "No bridge has")],
)
def test_a_number_that_is_not_in_the_list(demo, capsys, number, words):
    assert main(["explain", number, "--out", str(demo.folder)]) == 1
    assert words in capsys.readouterr().err


def test_names_stay_text_and_a_shared_number_needs_its_state(out, tmp_path, capsys):
    lines = [fhwa_line("B1", _007="<script>x</script>"), fhwa_line("B1", _001="39", _016="", _017="")]
    details = write_csv(tmp_path / "d.csv", [{"state": "PA", "structure_number": "B1", "span_id": "<i>_a"} | DANIELS])
    out.publish(write_inventory(tmp_path / "two.txt", lines), "--details", details)
    explain = ["explain", "B1", "--out", str(out.folder), "--html", str(tmp_path / "sheet.html")]
    assert main(explain) == 1
    assert "--state" in capsys.readouterr().err
    assert main([*explain, "--state", "PA"]) == 0
    page = (tmp_path / "sheet.html").read_text("utf-8")
    assert "&lt;script&gt;x" in page and "<script" not in page and "<i>" not in page


def test_a_sheet_is_written_under_a_profiler_which_goes_on(demo):
    number = demo.rows("priorities")[0]["structure_number"]
    with cProfile.Profile() as profiler:
        assert main(["explain", number, "--out", str(demo.folder)]) == 0
        assert sys.version_info >= (3, 12) or sys.getprofile() is profiler  # later versions watch by other means
