import numpy as np
import pytest

from schemas import Policy
from tests.support.builders import APPENDIX_C, DANIELS, QUIET_BRIDGE, REDUNDANT, TIMBER_BRIDGE, first, rate

OLD_AND_BUSY = {"year_built": 1978, "adt": 5000}
STRONG_STRINGERS = APPENDIX_C | {"span_ft": 12, "deck_attached": True}
BUSY_AND_SHORT = {"adt": 20_000, "span_ft": 12}


def priority(record, base=QUIET_BRIDGE, **details):
    return first(rate([base | record], **details)["priorities"])


@pytest.mark.parametrize(
    ("record", "likelihood", "consequence", "expected"),
    [
        ({}, 1, 2, "P4"),
        ({"superstructure_condition": 5}, 2, 2, "P3"),
        ({"superstructure_condition": None}, 2, 2, "P3"),
        ({"superstructure_condition": 4, "adt": 1000}, 3, 3, "P2"),
        ({"superstructure_condition": 4, "adt": 10_000}, 3, 4, "P1"),
        (OLD_AND_BUSY, 2, 3, "P3"),
        (OLD_AND_BUSY | {"adt": 4999}, 1, 3, "P4"),
        (OLD_AND_BUSY | {"year_built": 1979}, 1, 3, "P4"),
        (OLD_AND_BUSY | {"year_built": None}, 2, 3, "P3"),
        ({"year_built": 1950, "adt": 600, "truck_pct": None}, 2, 2, "P3"),
        ({"year_built": 1950, "adt": 100, "truck_pct": None}, 1, 2, "P4"),
        ({"year_built": 1950, "adt": None}, 2, 4, "P2"),
        ({"service_under_code": "7"}, 1, 3, "P4"),
        ({"detour_mi": 25, "adt": 400}, 1, 3, "P4"),
        ({"detour_mi": 25, "adt": 399}, 1, 2, "P4"),
        ({"posting_code": "P"}, 1, 2, "P4"),
        ({"superstructure_condition": 3}, 3, 2, "P2"),
        ({"superstructure_condition": 2}, 3, 2, "P1"),
        (TIMBER_BRIDGE | {"posting_code": "B"}, 2, 1, "P4"),
        (TIMBER_BRIDGE | OLD_AND_BUSY, 1, 2, "P4"),
    ],
)
def test_scores_and_classes(record, likelihood, consequence, expected):
    bridge = priority(record)
    assert (bridge["likelihood"], bridge["consequence"], bridge["priority_class"]) == (
        likelihood,
        consequence,
        expected,
    )


@pytest.mark.parametrize(("area_in2", "consequence"), [(22, 2), (19, 3), (16, 4)])
def test_redundancy_lowers_the_consequence(area_in2, consequence):
    assert (
        priority({"adt": 20_000}, two_girder=[REDUNDANT | {"lateral_area_in2": area_in2}])["consequence"] == consequence
    )


@pytest.mark.parametrize(("detour_mi", "words"), [(None, "no detour"), (124, "detour of 124 miles or more, or none")])
def test_a_dead_end_counts_as_a_long_detour(detour_mi, words):
    bridge = priority({"adt": 400, "detour_mi": detour_mi, "detour_unbounded": True})
    assert (bridge["consequence"], words in bridge["remarks"]) == (3, True)


def test_stringers_are_less_vulnerable_only_when_details_show_yield():
    def consequence(**changes):
        return priority(BUSY_AND_SHORT, TIMBER_BRIDGE, stringers=[STRONG_STRINGERS | changes])["consequence"]

    assert (consequence(), consequence(fy_ksi=None), consequence(sx_in3=None)) == (2, 3, 3)


@pytest.mark.parametrize(
    ("posting", "changes", "expected", "words"),
    [
        ("A", {}, "P2", "raised to P2 by a legal truck"),
        ("B", {}, "P2", "posting advised"),
        ("P", {}, "P4", "load posted"),
        ("P", {"section_loss_pct": 60}, "P1", "under 3 tons"),
    ],
)
def test_floors_from_our_ratings(posting, changes, expected, words):
    bridge = priority({"posting_code": posting}, TIMBER_BRIDGE, stringers=[APPENDIX_C | changes])
    assert bridge["priority_class"] == expected
    assert words in bridge["reasons"]


def test_the_worst_span_speaks_for_the_bridge():
    spans = [REDUNDANT | {"span_id": "a"}, REDUNDANT | {"span_id": "b", "lateral_area_in2": 16}]
    bridge = priority({"main_spans": 3}, two_girder=spans)
    assert (bridge["span_id"], bridge["redundancy_class"], bridge["provided_area_in2"]) == ("b", "dead_load_only", 16)
    assert "details cover 2 of 3 main spans" in bridge["reasons"]


def test_reasons_in_plain_words():
    bridge = priority({"superstructure_condition": 4, "adt": 12_400})
    # By hand, the factors are 2^2.1 = 4.3 and (14,890 / 1,010)^0.5 = 3.8, then 2 / (1 + 1/3) = 1.5.
    assert bridge["reasons"].startswith(
        "Superstructure rated 4; 12,400 vehicles a day, likely on two girders; no usable"
    )
    assert "bracing not on file, needs an estimated 21 in² a diagonal" in bridge["remarks"]
    unknown = priority({"adt": None, "year_built": None, "truck_pct": None})["remarks"]
    assert "traffic unknown, scored as heavy; year built unknown" in unknown


@pytest.mark.parametrize("base", [QUIET_BRIDGE, TIMBER_BRIDGE])
def test_a_bridge_with_no_span_stays_unverified(base):
    bridge = priority({"span_ft": None, "main_spans": 2}, base)
    assert (bridge["redundancy_class"], bridge["inspection_rank"]) == ("unverified", 1)
    assert "no span length" in bridge["reasons"]
    assert np.isnan(bridge["retrofit_steel_tons"])


def test_zero_traffic_is_flagged_or_scored_as_unknown():
    assert "may mean no count" in priority({"adt": 0})["reasons"]
    assert priority({"adt": 0}, policy=Policy(priority={"zero_adt_is_unknown": True}))["consequence"] == 4


def test_inspection_order():
    records = [
        {"superstructure_condition": 0, "posting_code": "K"},
        {},
        {},
        {"adt": 200},
        {},  # has a missing component
        {"adt": 1000},
        {"superstructure_condition": 2},
        {"state": "OH"},
    ]
    lacking = DANIELS | {"bridge": 4, "bottom_laterals": "none"}
    ranked = rate([QUIET_BRIDGE | record for record in records], two_girder=[lacking])["priorities"]
    assert ranked["inspection_rank"].tolist() == [7, 5, 6, 4, 3, 2, 1, 1]


def test_retrofit_order_is_risk_removed_for_each_ton():
    records = [{"adt": 2000}, {"adt": 2000, "main_spans": 4}, {"adt": 1000}, {"adt": 9000}, TIMBER_BRIDGE]
    ranked = rate([QUIET_BRIDGE | record for record in records], two_girder=[REDUNDANT | {"bridge": 3}])["priorities"]
    # Two points of vulnerability, each a factor of 3.
    assert ranked["risk_removed"][0] == pytest.approx(ranked["risk_index"][0] * (1 - 1 / 9))
    assert ranked["retrofit_steel_tons"][1] == pytest.approx(4 * ranked["retrofit_steel_tons"][0])
    assert ranked["retrofit_rank"] == pytest.approx([1, 3, 2, np.nan, np.nan], nan_ok=True)


def test_an_unreadable_section_loss_gives_no_rating():
    row = STRONG_STRINGERS | {"section_loss_pct": None, "unread": "section_loss_pct"}
    bridge = priority(BUSY_AND_SHORT, TIMBER_BRIDGE, stringers=[row])
    assert np.isnan(bridge["h_rating_tons"])
    assert bridge["consequence"] == 3


@pytest.mark.parametrize("loss_pct", [20, None])
def test_only_the_rated_members_own_blank_loss_is_remarked_on(loss_pct):
    girders = REDUNDANT | {"lateral_loss_pct": 0, "girder_loss_pct": None}
    bridge = priority({}, two_girder=[girders], stringers=[APPENDIX_C | {"span_ft": 20, "section_loss_pct": loss_pct}])
    assert "stringers rate H" in bridge["remarks"]
    assert ("with no section loss" in bridge["remarks"]) == (loss_pct is None)


def test_a_corroded_continuous_girder_is_p1():
    plates = {"top_flange_width_in": 18, "top_flange_thickness_in": 2.5, "web_thickness_in": 0.5}
    plates |= {"bottom_flange_width_in": 18, "bottom_flange_thickness_in": 2.5}
    bridge = priority(
        {},
        two_girder=[
            REDUNDANT | plates | {"continuous": True, "girder_loss_pct": 70, "fy_ksi": None, "lateral_fy_ksi": 36}
        ],
    )
    assert (bridge["redundancy_class"], bridge["priority_class"], bridge["estimated_inputs"]) == (
        "unverified",
        "P1",
        "fy_ksi",
    )
    assert (
        "girders rate H0.0 at inventory level as bare steel on a simple span with some estimates" in bridge["remarks"]
    )
