"""The calculation sheet and the brief, on the screen and on paper, in headless Chromium."""

import re
import zipfile
from collections import Counter
from urllib.parse import urlencode

import pytest

from flows.cli import main
from flows.reports.caution import CAUTION
from flows.reports.dashboard import sheets
from flows.reports.dashboard.build import Powers, dashboard_page
from flows.reports.dashboard.data import detail_data, list_data
from flows.reports.sheet.gather import calculation_sheet
from flows.reports.sheet.render import as_html, as_text
from flows.store.published import PublishedRun
from tests.support.browser import CHROMIUM, chromium, drawn
from tests.support.builders import ROOT, Output, fhwa_line, write_inventory
from tests.support.odd_bridges import publish_odd_bridges

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not CHROMIUM, reason="Chromium is not on PATH or in CHROMIUM")]

HOSTILE = "</style><img src=x onerror=alert(1)>{{list}}"
LETTER = b"/MediaBox [0 0 612 792]"


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def visit(browser):
    """Opens a results folder's dashboard, or a file. Any request, dialog or console error fails the test."""
    page, trouble = browser.new_page(viewport={"width": 1280, "height": 900}), []
    page.on("request", lambda request: request.url.startswith(("file:", "data:")) or trouble.append(request.url))
    page.on("console", lambda message: message.type in ("error", "warning") and trouble.append(message.text))
    page.on("pageerror", lambda error: trouble.append(str(error)))
    page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))

    def open_page(out, **view):
        path = out.folder / "current" / "dashboard.html" if isinstance(out, Output) else out
        page.goto(f"{path.as_uri()}#{urlencode(view)}")
        return drawn(page)

    yield open_page
    page.close()
    assert trouble == []


@pytest.fixture(scope="module")
def crowded(tmp_path_factory):
    """Two states with long names. In the second run half of the bridges are worse, one is new and one is gone."""
    folder = tmp_path_factory.mktemp("crowded")
    out = Output(folder / "results")
    for run in (0, 1):
        lines = [
            fhwa_line(
                f"B{n}",
                _007=f"'{HOSTILE}'",
                _006A=f"'{'WIDE WATER ' * 12}'",
                _029=str(1000 + 300 * n),
                _059="3" if run and n % 2 else "6",
            )
            for n in range(run, 40 + run)
        ]
        lines.append(fhwa_line("OHIO", _001="39", _016="", _017=""))
        out.publish(write_inventory(folder / "inventory.txt", lines))
    return out


def sheet_of(out, number):
    return calculation_sheet(PublishedRun.current(out.folder), number, None)


def printed_pages(page):
    pdf = page.pdf(prefer_css_page_size=True)
    pages = len(re.findall(rb"/Type /Page\b", pdf))
    assert pdf.count(LETTER) == pages
    return pages


def assert_two_whole_pages(page):
    assert printed_pages(page) == 2
    page.emulate_media(media="print")
    assert page.locator(".leaf .content").evaluate_all("all => all.map(n => n.scrollHeight - n.clientHeight)") == [0, 0]
    assert page.locator("nav:visible, button:visible, select:visible").count() == 0
    assert [CAUTION in text for text in page.locator(".leaf").all_inner_texts()] == [True, True]
    assert not {"undefined", "null", "NaN", "false"} & set(re.findall(r"\w+", page.inner_text(".brief")))
    page.emulate_media(media="null")


def numbers(page, part):
    return [text.split()[-1] for text in drawn(page).locator(f"{part} .number").all_inner_texts()]


def test_a_sheet_leads_with_its_verdicts_and_prints_unfolded(visit, demo):
    page = visit(demo, view="bridge", of="PA", number="DANIELS-100-5")
    page.get_by_role("link", name="Calculation sheet").click()
    assert drawn(page).url.endswith("view=sheet&of=PA&number=DANIELS-100-5")
    verdicts = page.locator(".glance b").all_inner_texts()
    assert verdicts == page.locator(".outcome b").all_inner_texts() and verdicts[1] == "Dead load only"
    assert page.locator(".step:visible").count() == 0
    page.locator("summary").nth(1).press("Enter")
    assert page.locator(".working:visible").count() == 1
    page.evaluate("window.print = () => { window.printed = true }; window.printed = false")
    page.get_by_role("button", name="Print").click()
    assert page.evaluate("window.printed") and printed_pages(page) > 5
    page.emulate_media(media="print")
    assert page.locator(".working:visible").count() == len(verdicts)
    assert page.locator("nav:visible, button:visible, summary:visible, a:visible").count() == 0
    page.emulate_media(media="null")
    page.get_by_role("button", name="Unfold all").click()
    assert page.locator(".working:visible").count() == len(verdicts)


def test_the_page_and_the_command_give_one_sheet(visit, demo):
    sheet, page = sheet_of(demo, "DANIELS-150-7"), visit(demo, view="sheet", of="PA", number="DANIELS-150-7")
    carried = page.inner_html(".sheet")
    page.set_content(as_html(sheet))
    assert page.inner_html(".sheet") == carried
    text = as_text(sheet)
    assert text.index("Verdicts at a glance") < text.index("Nonredundant") < text.index("Scores")


def test_only_the_top_bridges_carry_a_sheet(visit, demo):
    ranked = list(demo.by_number("priorities"))
    assert visit(demo, view="bridge", of="PA", number=ranked[sheets.SHEETS - 1]).locator(".to-sheet").count() == 1
    for view in ("bridge", "sheet"):
        page = visit(demo, view=view, of="PA", number=ranked[sheets.SHEETS])
        assert page.locator(".to-sheet, .sheet").count() == 0 and "bridgerate explain" in page.inner_text("#page")


def test_a_server_gives_any_sheet_or_says_why_not(visit, demo, tmp_path):
    run = PublishedRun.current(demo.folder)
    script = """powers.sheet = async (bridge) => {
        if (bridge.structure_number !== "YURA-C2") throw new Error("<b>gone</b>");
        return "<div class=sheet>Served</div>";
    };"""
    data = list_data(run.tables(), run.manifest, None), detail_data(run.tables(), run.manifest, sheets=0)
    (served := tmp_path / "served.html").write_text(dashboard_page(*data, Powers(script)), "utf-8")
    page = visit(served, view="bridge", of="PA", number="YURA-C2")
    page.get_by_role("link", name="Calculation sheet").click()
    assert drawn(page).inner_text(".sheet") == "Served"
    assert "<b>gone</b>" in visit(served, view="sheet", of="PA", number="YURA-C1").inner_text("#page")


def test_a_sheet_that_fails_does_not_fail_the_run(demo, monkeypatch, caplog):
    monkeypatch.setattr(sheets, "sheet_of", lambda *_: 1 / 0)
    run = PublishedRun.current(demo.folder)
    assert sheets.top_sheets(run.tables(), run.manifest, run.policy, 1) == {}
    assert "DANIELS-100-5" in caplog.text


def test_no_estimate_or_caveat_shows_as_a_pass(tmp_path):
    odd = publish_odd_bridges(tmp_path)
    checks = [section.outcome for section in sheet_of(odd, "SCREENED").sections[1:]]
    assert {outcome.tone for outcome in checks if outcome.verdict != "Does not count"} == {"open"}
    assert "≈" in checks[-1].verdict
    for number, tone in (("CURVED", "open"), ("MAYBE-CURVED", "open"), ("BARELY", "fails")):
        assert sheet_of(odd, number).sections[-1].outcome.tone == tone


def test_a_hostile_name_stays_text(visit, crowded):
    first = crowded.rows("priorities")[0]["structure_number"]
    for view in ({"view": "brief"}, {"view": "sheet", "of": "PA", "number": "B39"}):
        page = visit(crowded, **view)
        assert HOSTILE in page.text_content("#page") and page.locator("img").count() == 0
    page.set_content(as_html(sheet_of(crowded, first)))
    assert page.locator("img").count() == 0


def test_the_brief_agrees_with_the_results_and_the_budget_page(visit, demo):
    rows, page = demo.rows("priorities"), visit(demo, view="budget", budget=1_500_000)
    in_rank_order = page.locator(".card:has(h2:text('Plain rank order')) small").all_inner_texts()
    page.get_by_role("link", name="Brief").click()
    top = numbers(page, ".top")
    assert len(top) >= 5 and top == [row["structure_number"] for row in rows[: len(top)]]
    classes = Counter(row["priority_class"] for row in rows)
    assert page.locator(".counts td:nth-child(2)").all_inner_texts() == [
        *(str(classes[f"P{n}"]) for n in (1, 2, 3, 4)),
        str(len(rows)),
    ]
    flags = Counter(flag for row in rows for flag in row["flags"].split("; ") if flag)
    cells = [page.locator(f".flagged td:nth-child({n})").all_inner_texts() for n in (1, 2)]
    assert dict(zip(cells[0], map(int, cells[1]), strict=True)) == flags
    assert page.locator(".bought table").first.locator(".number").all_inner_texts() == in_rank_order
    assert_two_whole_pages(page)

    page.locator(".tools").get_by_label("District").focus()
    page.locator(".tools").get_by_label("District").select_option("03")
    top = numbers(page, ".top")
    assert top == [row["structure_number"] for row in rows if row["district"] == "03"][: len(top)] != []
    assert page.evaluate("document.activeElement.dataset.key") == "district"
    page.get_by_label("Budget in dollars").fill("1")
    page.keyboard.press("Enter")
    assert "It pays for no retrofit" in drawn(page).inner_text(".bought")


@pytest.mark.parametrize(
    ("view", "words"),
    [
        ({"budget": 1e9}, "Added: 1. Removed: 1."),
        ({"state": "OH"}, "1 bridge with no sound location"),
        ({"district": HOSTILE * 9}, "No bridge is in scope here"),
    ],
)
def test_the_brief_is_two_pages_however_much_there_is(visit, crowded, view, words):
    page = visit(crowded, view="brief", **view)
    assert words in page.inner_text(".brief")
    assert_two_whole_pages(page)


def test_a_run_of_the_last_release_has_both(visit, tmp_path):
    with zipfile.ZipFile(ROOT / "tests" / "stored" / "format-1.zip") as archive:
        archive.extractall(tmp_path)
    old = Output(tmp_path / "results")
    assert main(["rebuild", "--out", str(old.folder)]) == 0
    page = visit(old, view="brief")
    assert "did not look for flags" in page.inner_text(".flagged")
    assert_two_whole_pages(page)
    for number in list(old.by_number("priorities"))[: sheets.SHEETS]:
        assert "None" not in visit(old, view="sheet", of="PA", number=number).inner_text(".glance")
