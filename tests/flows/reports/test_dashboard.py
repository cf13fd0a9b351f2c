"""The dashboard in headless Chromium, opened as a file."""

import csv
import math
import zipfile
from urllib.parse import urlencode

import pytest

from flows.cli import main
from tests.references.whole_bridge import bridge
from tests.support.browser import CHROMIUM, chromium, drawn
from tests.support.builders import DANIELS, ROOT, Output, fhwa_line, write_csv, write_inventory
from tests.support.odd_bridges import publish_odd_bridges

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not CHROMIUM, reason="Chromium is not on PATH or in CHROMIUM")]


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def visit(browser):
    """Opens a results folder's dashboard. Any request or console error fails the test."""
    page, trouble = browser.new_page(), []
    page.on(
        "request", lambda request: request.url.startswith(("file:", "data:", "blob:")) or trouble.append(request.url)
    )
    page.on("console", lambda message: message.type in ("error", "warning") and trouble.append(message.text))
    page.on("pageerror", lambda error: trouble.append(str(error)))

    def open_dashboard(out, **view):
        page.goto(f"{(out.folder / 'current' / 'dashboard.html').as_uri()}#{urlencode(view)}")
        return drawn(page)

    yield open_dashboard
    page.close()
    assert trouble == []


@pytest.fixture(scope="module")
def odd_bridges(tmp_path_factory):
    return publish_odd_bridges(tmp_path_factory.mktemp("odd"))


def page_text(page):
    return " ".join(drawn(page).inner_text("#page").split())


def listed(page):
    return [
        text.split(maxsplit=1)[-1]
        for text in drawn(page).locator('#list [tabulator-field="facility"] small').all_text_contents()
    ]


def table_rows(page, card):
    rows = drawn(page).locator(f".card:has(> h2:has-text('{card}')) tbody tr")
    return rows.evaluate_all("rows => rows.map(row => [...row.cells].map(cell => cell.innerText))")


def numbers_in(page, card):
    return [row[1].split()[-1] for row in table_rows(page, card)]


def shown(text):
    return float(text.strip("≈ %").replace(",", ""))


def downloaded(page):
    with drawn(page).expect_download() as download:
        page.click("#download")
    with download.value.path().open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def numbers(out, **wanted):
    return [
        row["structure_number"]
        for row in out.rows("priorities")
        if all(row[name] == value for name, value in wanted.items())
    ]


def test_the_first_screen(visit, demo):
    page = visit(demo)
    assert page.locator("#tiles strong").all_text_contents() == [
        str(len(numbers(demo, priority_class=f"P{n}"))) for n in (1, 2, 3, 4)
    ]
    assert listed(page) == numbers(demo)[:25]
    assert page.locator("#map svg g path[fill=white]").count() == 1 < page.locator("#map svg g path").count()
    assert "1 bridge with no sound location" in page.text_content("#unlocated")
    page.click('#list [data-page="next"]')
    page.wait_for_selector("#list b:text-is('26')")
    assert listed(page) == numbers(demo)[25:]


@pytest.mark.parametrize(
    ("control", "value", "wanted"),
    [
        ("state", "PA", {"state": "PA"}),
        ("district", "03", {"district": "03"}),
        ("county", "Lycoming", {"county_code": "081"}),
        ("owner", "County", {"owner": "County"}),
        ("family", "stringer", {"family": "stringer"}),
        ("class", "P2", {"priority_class": "P2"}),
        ("identification", "likely", {"identification": "likely"}),
        ("basis", "detailed", {"basis": "detailed"}),
        ("location", "not on the map", {"latitude": None}),
    ],
)
def test_each_filter_gives_the_parquets_rows_and_survives_a_reload(visit, demo, control, value, wanted):
    page = visit(demo)
    page.select_option(f"select[name={control}]", value)
    assert listed(page) == numbers(demo, **wanted)[:25] != []
    page.reload()
    assert [row["structure_number"] for row in downloaded(page)] == numbers(demo, **wanted)


def test_the_download_holds_the_parquets_values(visit, demo):
    for row, expected in zip(downloaded(visit(demo)), demo.rows("priorities"), strict=True):
        for name, value in expected.items():
            if isinstance(value, float):
                assert float(row[name]) == pytest.approx(value, rel=1e-6)
            else:
                assert row[name].lower() == ("" if value is None else str(value).lower())


def test_search_order_and_charts_follow_one_another(visit, demo):
    page = visit(demo)
    page.click("#order button:has-text('Retrofit')")
    by_retrofit = sorted(
        (row for row in demo.rows("priorities") if row["retrofit_rank"]), key=lambda row: row["retrofit_rank"]
    )
    assert listed(page) == [row["structure_number"] for row in by_retrofit][:25]
    page.fill("input[name=q]", "daniels 150")
    assert sorted(listed(page)) == ["DANIELS-150-7", "DANIELS-150-9"]
    assert sum(map(int, page.locator("#tiles strong").all_text_contents())) == 2
    page.fill("input[name=q]", "no such bridge")
    assert listed(page) == [] and "No bridge matches" in page.text_content("#list")
    page.click("#clear")
    drawn(page).click("#charts button[data-key='ownerTown']")
    assert listed(page) == numbers(demo, owner="Town")


def test_by_keyboard_to_a_bridge_and_back(visit, demo):
    page = visit(demo)
    page.focus("#tiles button")
    page.keyboard.press("Enter")
    assert listed(page) == numbers(demo, priority_class="P1")
    for _ in range(40):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.matches('#list a')"):
            break
    page.keyboard.press("Enter")
    span, text = demo.by_number("redundancy")["DANIELS-100-5"], drawn(page).inner_text("#page")
    assert f"Serviceability\t{span['required_area_in2']:.2f} in²\t18.72 in²\t{span['rrf']:.2f} ✗" in text
    assert "≈" not in page.inner_text(".card:has(h2:has-text('After-fracture'))")
    page.go_back()
    assert listed(page) == numbers(demo, priority_class="P1")


def test_a_point_on_the_map_opens_its_bridge(visit, demo):
    page = visit(demo, q="YURA-C2")
    page.click("#map canvas")
    assert "Type 3S2 (legal)" in drawn(page).inner_text("#page")


def test_every_bridges_page_draws_and_estimates_show(visit, demo):
    for row in demo.rows("priorities"):
        text = visit(demo, view="bridge", of="PA", number=row["structure_number"]).inner_text("#page")
        assert ("Screening: no plans were used" in text) == (row["basis"] == "screening")
        assert not {"undefined", "null", "NaN", "false"} & set(text.split())
    assert "no such bridge" in visit(demo, view="bridge", number="nothing").inner_text("#page")


def test_the_data_quality_page(visit, demo):
    text = visit(demo, view="quality").text_content("#page")
    for words in (
        "location is not in the state",
        "40754400",
        "no needed column is missing",
        demo.manifest["inputs"][0]["sha256"][:12],
        "redundancy.impact0.3",
    ):
        assert words in text
    assert all(finding["structure_number"] in text for finding in demo.rows("findings"))


def test_an_empty_run_and_a_details_only_run(visit, out, tmp_path):
    page = visit(out.publish(write_inventory(tmp_path / "state.txt", [fhwa_line("A", _043A="1")])))
    assert (listed(page), page.text_content("#count"), downloaded(page)) == ([], "0 bridges", [])
    out.publish("--details", write_csv(tmp_path / "d.csv", [{"structure_number": "B1"} | DANIELS]))
    page.reload()
    assert "1 bridge with no sound location" in drawn(page).text_content("#unlocated")
    page.click("#list a")
    assert "Not on file: lateral area" in drawn(page).inner_text("#page")


def test_changes_since_the_last_run(visit, out, tmp_path):
    elsewhere = {"_016": "41000000", "_027": "1999"}
    before = [fhwa_line("WORSE"), fhwa_line("BUSIER"), fhwa_line("SAME"), fhwa_line("OLD", **elsewhere)]
    out.publish(write_inventory(tmp_path / "state.txt", before))
    assert "No changes" in page_text(visit(out, view="changes"))
    after = [fhwa_line("WORSE", _059="3"), fhwa_line("BUSIER", _029="1300"), before[2], fhwa_line("NEW", **elsewhere)]
    page = visit(out.publish(write_inventory(tmp_path / "state.txt", after)), view="changes")
    page.reload()
    text = page_text(page)
    assert "PA WORSE P4 → P2 inventory Superstructure condition 6 to 3" in text
    assert "PA BUSIER P4 inventory ADT 1200 to 1300" in text
    assert "Likely renumbered from OLD" in text and "SAME" not in text
    page.click("#page a:text-is('NEW')")
    assert "Changed since the last run: added to the list. Cause: inventory. Likely renumbered" in page_text(page)
    assert "last run: from P4 to P2." in page_text(visit(out, view="bridge", of="PA", number="WORSE"))
    assert "Changed since" not in page_text(visit(out, view="bridge", of="PA", number="SAME"))


def test_inspections_are_on_file_as_of_the_datas_date(visit, out, tmp_path):
    last_inspected = {"overdue": "115", "due": "1015", "current": "717", "unknown": ""}
    lines = [fhwa_line(name, _090=date, _091="24", _093A=date) for name, date in last_inspected.items()]
    page = visit(out.publish(write_inventory(tmp_path / "PA18.txt", lines)))
    for status in last_inspected:
        page.select_option("select[name=inspection]", status)
        assert [number.lower() for number in listed(page)] == [status]
        assert "on file, as of July 2017" in page.inner_text("#as-of")
    page.select_option("select[name=inspection]", "overdue")
    drawn(page).click("#list a")
    assert "Overdue on file, as of July 2017 Routine due January 2017 Fracture-critical due January 2017" in page_text(
        page
    )


def test_a_held_state_is_announced_on_every_view(visit, out, tmp_path):
    ohio = [fhwa_line(f"O{n}", _001="39", _016="", _017="") for n in range(200)]
    page = visit(out.publish(write_inventory(tmp_path / "two.txt", [fhwa_line("A"), *ohio])))
    assert page.is_hidden("#held")
    out.run(write_inventory(tmp_path / "two.txt", [fhwa_line("A"), ohio[0]]))
    page.reload()
    for view in ("", "budget"):
        notice = visit(out, view=view).locator("#held")
        assert notice.is_visible() and out.manifest["held"]["OH"] in notice.inner_text()
        assert "OH was refused in this run. Its bridges are rated from its last accepted" in notice.inner_text()


@pytest.mark.parametrize(
    ("number", "phrases"),
    [
        ("POOR", ["Lateral loss taken as 0 % estimate", "Section loss taken as 0 % estimate", "in² ≈ 22 in²"]),
        ("POOR", ["Superstructure condition 2", "the fall in the risk index once the bridge is redundant ≈"]),
        ("JOINT", ["because its connections hold 300 kip", "300 kip 0.44 ✗", "sets the class 20.61 in²"]),
        ("SCREENED", ["Continuous yes inventory Top laterals", "Deck concrete inventory", "Members 2 estimate"]),
        ("NARROW", ["No deck stiffness helps", "This is an estimate."]),
        ("CURVED", ["Not verified: the checks are met, but the equations do not cover this bridge."]),
        ("CURVED", ["Not in the inventory: superstructure condition, traffic."]),
        ("BARELY", ["1.003 ✗"]),
        ("HAIR", ["1.00002 ✗"]),
    ],
)
def test_what_a_bridges_page_must_say(visit, odd_bridges, number, phrases):
    text = page_text(visit(odd_bridges, view="bridge", of="PA", number=number))
    assert [phrase for phrase in phrases if phrase not in text] == []


def test_the_worst_analyzed_span_is_drawn_and_daniels_is_no_verdict_on_it(visit, demo):
    page = visit(demo, view="bridge", of="PA", number="CONTINUOUS-1")
    row = next(row for row in demo.rows("redundancy") if row["span_id"] == "ends")
    assert page.locator(".card:has(h2:has-text('span ends')) figure svg").count() == page.locator("figure").count() == 2
    text = page_text(page)
    assert f"System factor {row['system_rrf']:.2f} ✗ Governing member girder flange" in text
    assert "do not count here" in text and "Allowable stress" not in text
    assert f"Bottom laterals {demo.by_number('retrofits')['CONTINUOUS-1']['lateral_shape']}" in text


def test_only_the_first_analyzed_bridges_are_drawn(visit, out, tmp_path, monkeypatch):
    monkeypatch.setattr("flows.reports.dashboard.whole_bridge.DRAWN_BRIDGES", 1)
    rows = [bridge(kind, area, area, 6) | {"structure_number": kind} for kind, area in (("A", 22), ("B", 0))]
    out.publish("--details", write_csv(tmp_path / "d.csv", rows))
    first, second = (page_text(visit(out, view="bridge", number=number)) for number in numbers(out))
    assert "is a mechanism" in first and "Collapse factor" in first
    assert "The calculation sheet draws every one" in second and "Collapse factor" not in second


def test_print_says_when_the_list_is_cut(visit, demo):
    page, total = visit(demo), len(numbers(demo))
    assert page.is_hidden("#printed")
    page.emulate_media(media="print")
    assert page.is_visible("#printed") and f"Only rows 1 to 25 of {total}" in page.inner_text("#printed")
    page.emulate_media(media="screen")
    page.select_option("#list .tabulator-page-size", "100")
    page.wait_for_selector(f"#list b:text-is('{total}')")
    page.emulate_media(media="print")
    assert page.is_hidden("#printed") and listed(page) == numbers(demo)


def test_a_phone_shows_the_reasons_and_a_small_owner_has_a_bar(visit, out, tmp_path):
    lines = [fhwa_line(f"B{n}", _022="01" if n else "04") for n in range(400)]
    page = visit(out.publish(write_inventory(tmp_path / "state.txt", lines)))
    assert page.locator("#charts .chart").last.locator(".stack i").last.bounding_box()["width"] >= 2
    page.set_viewport_size({"width": 420, "height": 900})
    reasons = page.locator('.tabulator-cell[tabulator-field="reasons"]').first.bounding_box()
    assert reasons["width"] > 300 and reasons["x"] + reasons["width"] <= 420


def test_names_stay_text(visit, out, tmp_path):
    names = ["</script><img src=x onerror=alert(1)>", "=1+1", "{{script}}"]
    page = visit(
        out.publish(
            write_inventory(
                tmp_path / "state.txt", [fhwa_line(f"#&{n}", _007=name, _041=name) for n, name in enumerate(names)]
            )
        )
    )
    assert page.locator("#list a").all_text_contents() == [f"{name} over MILL RUN" for name in names]
    assert [row["facility"] for row in downloaded(page)] == [names[0], "'=1+1", names[2]]
    page.click("#list a")
    assert drawn(page).text_content(".title") == f"{names[0]} over MILL RUN"
    assert names[0] in visit(out, view="quality").text_content("#page")
    assert page.locator("img").count() == 0


def test_the_list_filters_by_flag(visit, out, tmp_path):
    """Scour is critical at 3 or less, and item 70 under 5 calls for a posting."""
    lines = [fhwa_line("A", _113="3"), fhwa_line("B", _113="3", _070="2"), fhwa_line("C")]
    page = visit(out.publish(write_inventory(tmp_path / "state.txt", lines)))
    for flag, expected in {"Scour critical": "AB", "Posting needed": "B", "No flag": "C", "Any flag": "AB"}.items():
        page.select_option("select[name=flag]", flag)
        assert listed(page) == list(expected)
    page.click("#list .sort:text-is('Flags')")
    assert listed(page) == ["B", "A"]
    page.click("#list a")
    assert drawn(page).locator("#page .flag").all_text_contents() == ["Posting needed", "Scour critical"]


@pytest.mark.parametrize(
    ("heading", "column", "sign"), [("Risk index", "risk_index", -1), ("Rank range", "rank_high", 1)]
)
def test_a_heading_sorts_the_whole_list_both_ways(visit, demo, heading, column, sign):
    expected = [row["structure_number"] for row in sorted(demo.rows("priorities"), key=lambda row: sign * row[column])]
    page = visit(demo)
    for way in (1, -1):
        page.click(f"#list .sort:text-is('{heading}')")
        assert listed(page) == expected[::way][:25]
        assert page.inner_text(f"#list [aria-sort={'ascending' if sign == way else 'descending'}]").strip() == heading
    page.reload()
    assert listed(page) == expected[::-1][:25]
    assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"] == 1280


def test_states_merge_by_what_sets_their_ranks(visit, out, tmp_path):
    """The bridges differ only in traffic, which raises the index and the risk removed."""
    ohio = {"_001": "39", "_016": "", "_017": ""}
    lines = [fhwa_line("C", _029="1100", **ohio), fhwa_line("A", _029="1300"), fhwa_line("B", _029="1200")]
    out.publish(write_inventory(tmp_path / "two.txt", lines))
    assert listed(visit(out)) == listed(visit(out, order="retrofit")) == ["A", "B", "C"]
    page = visit(out, view="firmness")
    assert numbers_in(page, "The top") == ["C"]
    page.select_option("#page select", "PA")
    assert numbers_in(page, "The top") == ["A", "B"]


def test_the_chart_draws_the_published_factors_on_a_log_scale(visit, demo):
    row = next(row for row in demo.rows("priorities") if row["identification"] == "possible")
    names = ("condition", "age", "fatigue", "rating", "redundancy", "identification", "exposure", "index")
    values = [row[f"risk_{name}"] for name in names]
    page = visit(demo, view="bridge", of="PA", number=row["structure_number"])
    assert [shown(cells[2]) for cells in table_rows(page, "Risk index")] == pytest.approx(values, rel=0.005)
    one = page.locator(".factors .track b").first.bounding_box()["x"]
    bars = [bar.bounding_box() for bar in page.locator(".factors .track i").all()]
    lengths = [2 * (bar["x"] - one) + bar["width"] for bar in bars]
    scale = sum(map(abs, lengths)) / sum(abs(math.log(value)) for value in values)
    assert lengths == pytest.approx([scale * math.log(value) for value in values], abs=1)


def test_the_agencys_rating_stands_apart_from_our_estimates(visit, out, tmp_path):
    """By hand: 27.2 metric tons are 30.0 US tons, and 27.2 / 32.4 of HS20 is 0.84."""
    line = fhwa_line("A", _063="1", _064="27.2", _065="1", _066="16.2")
    page = visit(out.publish(write_inventory(tmp_path / "state.txt", [line])), view="bridge", of="PA", number="A")
    assert [value for _, value in table_rows(page, "load rating")] == ["30.0 US tons", "0.84", "0.5", "load factor"]
    row, (stress, life, *_) = out.rows("priorities")[0], table_rows(page, "Fatigue")
    assert all(cell.startswith("≈") for cell in (*stress[1:], *life[1:]))
    ends = [row["fatigue_life_used_low"], row["fatigue_life_used_high"]]
    assert [shown(end) for end in life[2].split(" to ")] == pytest.approx(ends, rel=0.05)
    assert "Section: estimated from the agency's rating." in page_text(page)


def test_element_condition_is_the_parquets(visit, demo):
    row = next(row for row in demo.rows("priorities") if row["girder_state_3_pct"])
    page = visit(demo, view="bridge", of="PA", number=row["structure_number"])
    expected = [row["girder_state_3_pct"], row["girder_state_4_pct"]]
    assert [shown(cell) for cell in table_rows(page, "Element")[0][1:]] == pytest.approx(expected, rel=0.005)


def test_how_firm_the_top_is(visit, demo):
    rows, top, page = (
        demo.rows("priorities"),
        demo.manifest["policy"]["risk"]["top_bridges"],
        visit(demo, view="firmness"),
    )
    expected = ["firm" if row["rank_high"] <= top else "may drop out" for row in rows[:top]]
    assert [cells[-1] for cells in table_rows(page, "The top")] == expected
    assert f"{expected.count('firm')} of the top {top} stay" in page_text(page)
    doubts = [row["places_in_doubt"] for row in rows if row["rank_low"] <= top < row["rank_high"]]
    expected = sorted(filter(None, doubts), reverse=True)[:10]
    assert [int(cells[-1]) for cells in table_rows(page, "Whose plans")] == expected != []


def test_the_timber_decks_are_the_parquets(visit, demo):
    page, decks = visit(demo, view="timber"), demo.rows("timber_decks")
    for cells, deck in zip(table_rows(page, "By tons"), decks, strict=True):
        assert (cells[1].split()[-1], shown(cells[3])) == (deck["structure_number"], deck["adt"])
        for cell, tons in zip(cells[-2:], (deck["tons_to_gain"], deck["tons_at_risk"]), strict=True):
            assert cell == "" if tons is None else (cell[0], shown(cell)) == ("≈", pytest.approx(tons, rel=0.05))
    page.click("#page button:has-text('Worth re-rating')")
    assert numbers_in(page, "By tons") == [deck["structure_number"] for deck in decks if deck["tons_to_gain"]]
    page.click("#page td a")
    assert [cells[1][0] for cells in table_rows(page, "re-rating")] == ["≈", "≈"]


def test_no_budget_is_spent_on_a_possible_bridge(visit, demo):
    page, possible = visit(demo, view="budget", budget=10**10), numbers(demo, identification="possible", closed=False)
    assert sorted(numbers_in(page, "Confirm first")) == sorted(possible) != []
    bought = numbers_in(page, "Plain rank order")
    assert bought and not set(bought) & set(possible)


def test_a_run_stored_without_the_index_still_draws(visit, tmp_path):
    with zipfile.ZipFile(ROOT / "tests" / "stored" / "format-1.zip") as archive:
        archive.extractall(tmp_path)
    old = Output(tmp_path / "results")
    assert main(["rebuild", "--out", str(old.folder)]) == 0
    page = visit(old, sort="index")
    assert listed(page) == numbers(old)[:25] and "Flag" not in page.inner_text("main")
    views = [{"view": "bridge", "of": "PA", "number": number} for number in numbers(old)[::4]]
    for view in ({}, {"view": "firmness"}, {"view": "timber"}, {"view": "budget"}, *views):
        text = visit(old, **view).inner_text("main")
        assert not {"undefined", "null", "NaN", "false"} & set(text.split()) and "risk index" not in text
    html = str(old.folder / "current" / "dashboard.html")
    assert main(["plan", "--budget", "1M", "--html", html, "--out", str(old.folder)]) == 0
    page = visit(old, view="budget")
    page.reload()
    assert numbers_in(page, "removes the most") and "policy points times vehicles a day" in page_text(page)
