import math
import re
from collections import Counter

import pytest

from flows.cli import main
from flows.explain.render import as_html, as_text
from flows.explain.sheet import calculation_sheet
from flows.explain.working import Step
from flows.published import PublishedRun
from tests.bracing_references import GUIDE
from tests.random_bridges import batch, stringer_row, two_girder_row, with_blanks
from tests.support import APPENDIX_C, DANIELS, fhwa_line, write_csv, write_inventory

CALCULATOR = {
    "sqrt": math.sqrt,
    "pi": math.pi,
    "min": min,
    "floor": math.floor,
    "max": max,
    "cos": lambda degrees: math.cos(math.radians(degrees)),
}
KEYS = str.maketrans({"×": "*", "−": "-", "²": "**2", "³": "**3", "^": "**", "√": "sqrt", "π": "pi"})


def steps_of(out, number):
    sheet = calculation_sheet(PublishedRun.current(out.folder), number, None)
    assert as_text(sheet) and "nan" not in re.findall(r"\w+", as_html(sheet))
    return [part for section in sheet.sections for part in section.parts if isinstance(part, Step)]


def assert_each_line_gives_its_result(out):
    symbols = Counter()
    for number in out.by_number("priorities"):
        for step in steps_of(out, number):
            by_calculator = eval(step.substituted.translate(KEYS), {"__builtins__": {}}, CALCULATOR)
            assert by_calculator == pytest.approx(float(step.result), rel=2e-3, abs=2e-3), (number, step)
            symbols[step.symbol] += 1
    return symbols


def test_every_line_of_the_demos_sheets_gives_its_result(demo):
    assert {"A_AS", "RRF_any", "H_b", "β_deck", "M_br", "R_b"} <= set(assert_each_line_gives_its_result(demo))


def test_and_on_odd_spans_under_another_policy(out, tmp_path):
    (tmp_path / "policy.toml").write_text(
        "[redundancy]\nimpact = 0.15\nmu_dead = 2.5\ninclude_lane_load = true\n"
        "[deck_bracing]\ninventory_stress_ratio = 0.6\n[stability]\nprinting = 2025"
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
    symbols = assert_each_line_gives_its_result(out.publish(*arguments, "--policy", tmp_path / "policy.toml"))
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
        ("YURA-C2", {"M_D": 8.44, "M_LS": 40.1, "M_L": 67.6, "H_b": 4.5, "H_y": 9.7, "H_1": 2.7}),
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
