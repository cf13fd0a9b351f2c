"""The form's fields and its previews, which must be the batch's own results."""

import pytest

from flows.app.bridge import Trial
from flows.app.span import Span, field_names, row_name
from flows.app.verdict import shown
from schemas.details import DETAILS_TABLES
from tests.support.builders import REDUNDANT, fhwa_line, write_inventory
from tests.support.workbench import typed


def names_of(form):
    return [field["name"] for group in form["groups"] for field in group["fields"]]


@pytest.mark.parametrize("kind", DETAILS_TABLES)
def test_a_row_as_the_run_had_it_gives_the_runs_results(demo, demo_page, kind):
    for row in demo.rows(f"{kind}_details"):
        form = demo_page.form(row["structure_number"], kind, row_name(row))
        assert sorted(names_of(form)) == sorted(field_names(kind))
        quick, whole = demo_page.preview(form, whole=False), demo_page.preview(form)
        assert whole["standing"] | {"uncovered": None} == pytest.approx(form["published"])
        assert [quick["verdict"][name] for name in ("word", "factors")] == [
            whole["verdict"][name] for name in ("word", "factors")
        ]


def test_a_blank_form_keeps_each_screened_bridges_place(demo, demo_page):
    """With the element data, on which scope and rank rest."""
    screened = [row for row in demo.rows("priorities") if row["basis"] == "screening" and row["element_year"]]
    assert len(screened) > 3
    for bridge in screened:
        span = {"state": "PA", "number": bridge["structure_number"], "kind": "two_girder"}
        standing = demo_page.preview({"span": span, "cells": {}})["standing"]
        shared = standing.keys() & bridge.keys()
        assert {name: standing[name] for name in shared} == pytest.approx({name: bridge[name] for name in shared})


def test_the_first_field_is_the_one_that_the_rating_asks_for(page, out, tmp_path):
    out.publish(write_inventory(tmp_path / "PA24.txt", [fhwa_line("B1"), fhwa_line("B2", _043A="4", _045="3")]))
    simple, continuous = (page.form(number)["groups"][0]["fields"] for number in ("B1", "B2"))
    assert simple[0]["name"] == out.by_number("priorities")["B1"]["measure_next"]
    assert ["span_before_ft" in {field["name"] for field in first} for first in (simple, continuous)] == [False, True]


def test_blanks_show_what_stands_in_and_cells_are_read_as_in_a_file(page, out, inventory):
    out.publish(inventory)
    seen = page.preview(page.form("B1"), girder_depth_in="6'-8\"", web_thickness_in="3/8", lateral_shape="wt 7x45")
    assert [seen["read"][name] for name in ("girder_depth_in", "web_thickness_in", "lateral_shape")] == [
        80,
        0.375,
        "WT7X45",
    ]
    stand_ins = {name: (each["value"], each["source"]) for name, each in seen["standIns"].items()}
    assert (stand_ins["panels"], stand_ins["span_ft"]) == ((5, "estimate"), (pytest.approx(100), "inventory"))
    assert "girder_depth_in" not in stand_ins


@pytest.mark.parametrize(
    ("cells", "words"),
    [({"girder_depth_in": "6.67"}, "feet"), ({"strut_shape": "W14X1"}, "W14X1"), ({"curved": "?"}, "yes or no")],
)
def test_a_bad_cell_is_named_and_withholds_the_pass(page, out, inventory, cells, words):
    out.publish(inventory)
    form = page.form("B1")
    assert page.preview(form, **typed(REDUNDANT))["verdict"]["passes"]
    seen = page.preview(form, **typed(REDUNDANT) | cells)
    (problem,) = (found for found in seen["problems"] if found["severity"] == "error")
    assert ([problem["column"]], words in problem["message"], seen["verdict"]["passes"]) == ([*cells], True, None)


@pytest.mark.parametrize(
    ("number", "kind", "name", "after"),
    [
        ("DANIELS-150-7", "two_girder", "1", "Redundant"),
        ("DANIELS-150-9", "two_girder", "1", "Redundant"),
        ("CONTINUOUS-1", "two_girder", "ends", "Redundant"),
        ("YURA-C2", "stringers", "1", "Yield governs."),
    ],
)
def test_the_proposal_when_tried_mends_the_span(demo_page, number, kind, name, after):
    form = demo_page.form(number, kind, name)
    before = demo_page.preview(form)
    tried = demo_page.preview(form, **before["proposal"]["cells"])
    assert after in tried["verdict"].values() and after not in before["verdict"].values()
    assert tried["standing"]["risk_index"] < before["standing"]["risk_index"]


def test_more_than_two_girders_take_the_bridge_off_the_list(page, out, inventory):
    out.publish(inventory)
    seen = page.preview(page.form("B1"), girders="5")
    assert (seen["verdict"]["word"], seen["standing"]) == ("Not two girders", None)


def test_a_check_that_is_met_but_for_rounding_passes_as_it_does_in_a_run(demo):
    row = demo.rows("girder_bracing")[0]
    row |= {name: None for name in row if name.endswith("_utilization")} | {"stiffness_utilization": 1 + 1e-12}
    verdict = shown(Span(number="B1", kind="bracing"), Trial(row, [], {"girder_bracing": [row]}))["verdict"]
    assert [(figure.text, figure.passes) for figure in verdict["factors"]] == [("1.00", True)]
