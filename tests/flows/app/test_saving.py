"""Dropping, saving and running again: the command line agrees, and nothing is lost or overwritten."""

import zipfile

import openpyxl
import pytest

from flows.cli import main
from tests.support.builders import REDUNDANT, ROOT, Output, write_csv
from tests.support.workbench import page_of, typed

pytestmark = pytest.mark.slow

PLANS = typed(REDUNDANT)


@pytest.fixture
def entered(out):
    return out.folder / "workbench" / "entered.xlsx"


def edit(path, column, value, line=2):
    book = openpyxl.load_workbook(path)
    sheet = book["two_girder"]
    headers = [cell.value for cell in sheet[1]]
    position = headers.index(column) + 1 if column in headers else len(headers) + 1
    sheet.cell(1, position, column)
    sheet.cell(line, position, value)
    book.save(path)


def cells_in(path):
    header, *rows = openpyxl.load_workbook(path)["two_girder"].iter_rows(values_only=True)
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_what_is_saved_gives_the_preview_and_the_command_line_agrees(page, out, inventory, entered, tmp_path):
    assert page.drop(inventory).status_code == 200
    assert page.run_chosen()["error"] == ""
    form, cells = page.form("007"), PLANS | {"span_ft": "100'-0\"", "notes": "=1+1 <b>\x07"}
    expected = page.preview(form, **cells)["standing"]
    page.save_and_run(form, **cells)
    assert page.form("007", name="1")["published"] == pytest.approx(expected | {"uncovered": None})
    assert (expected["redundancy_class"], out.rows("two_girder_details")[0]["notes"]) == ("redundant", "=1+1 <b>")
    by_command = Output(tmp_path / "other").publish(inventory, "--details", entered)
    for table in ("priorities", "redundancy", "fractures", "retrofits"):
        assert out.unstamped(table) == by_command.unstamped(table)
    assert out.publish("--again").unstamped("priorities") == by_command.unstamped("priorities")


def test_a_save_keeps_the_version_before_it_and_the_users_own_cells(page, out, inventory, entered):
    out.publish(inventory)
    page.save_and_run(page.form("B1"), **PLANS)
    edit(entered, "ref: checked by", "district 4")
    assert page.run()["error"] == ""
    before = entered.read_bytes()
    page.save_and_run(page.form("B1", name="1"), panels="7")
    page.save_and_run(page.form("B2", "stringers"), span_ft="20")
    assert [(row["panels"], row["ref: checked by"]) for row in cells_in(entered)] == [("7", "district 4")]
    assert min((entered.parent / "earlier").iterdir()).read_bytes() == before
    assert len(out.rows("stringers_details")) == 1


@pytest.mark.parametrize(
    ("meanwhile", "words"),
    [
        (lambda path, _: edit(path, "panels", "9"), "has changed"),
        (lambda path, _: path.with_name("~$entered.xlsx").touch(), "open in Excel"),
        (lambda _, out: out.publish("--again"), "another run"),
    ],
)
def test_a_file_that_changed_or_is_open_is_not_overwritten(page, out, inventory, entered, meanwhile, words):
    out.publish(inventory)
    page.save_and_run(page.form("B1"), **PLANS)
    form = page.form("B1", name="1")
    page.post("draft", span=form["span"], cells={"fy_ksi": "50"})
    meanwhile(entered, out)
    content, answer = entered.read_bytes(), page.save(form, fy_ksi="50")
    assert (answer.status_code, words in answer.json()["error"], entered.read_bytes()) == (409, True, content)

    entered.with_name("~$entered.xlsx").unlink(missing_ok=True)
    with page_of(out.folder) as later:
        assert later.run()["error"] == ""
        form = later.form("B1", name="1")
        later.save_and_run(form, **form["draft"])
        assert later.client.get("files").json()["unsaved"] == []
    (row,) = out.rows("two_girder_details")
    assert (row["fy_ksi"], row["panels"]) == (50, 9 if words == "has changed" else 5)


def test_a_write_that_fails_leaves_the_file_whole(page, out, inventory, entered, monkeypatch):
    out.publish(inventory)
    page.save_and_run(page.form("B1"), **PLANS)
    content = entered.read_bytes()

    def full_disk(_, path):
        path.write_bytes(b"PK")
        raise OSError(28, "full")

    monkeypatch.setattr(openpyxl.Workbook, "save", full_disk)
    assert "cannot be written" in page.save(page.form("B1", name="1"), panels="7").json()["error"]
    assert (entered.read_bytes(), list(entered.parent.glob("*.part"))) == (content, [])


def test_a_formula_is_not_stripped_of_its_value(page, out, inventory, entered):
    out.publish(inventory)
    page.save_and_run(page.form("B1"), **PLANS)
    edit(entered, "dead_load_klf", "=3+0.58")
    page.run()
    assert "formula" in page.save(page.form("B2"), **PLANS).json()["error"]


@pytest.mark.parametrize("span_id", [None, "main"])
def test_a_row_from_the_users_own_file_is_replaced_and_that_file_untouched(page, out, inventory, tmp_path, span_id):
    own = write_csv(tmp_path / "own.csv", [REDUNDANT | {"structure_number": "B1", "span_id": span_id}])
    content = own.read_bytes()
    out.publish(inventory, "--details", own)
    for area in ("3", "4"):
        page.save_and_run(page.form("B1", name=span_id or "1"), lateral_area_in2=area)
        assert [row["lateral_area_in2"] for row in out.rows("two_girder_details")] == [float(area)]
    assert own.read_bytes() == content


def test_a_later_change_in_a_template_is_not_undone_by_the_next_save(page, out, inventory, tmp_path):
    out.publish(inventory)
    page.save_and_run(page.form("B1"), **PLANS)
    assert main(["template", str(tmp_path / "details.xlsx"), "--out", str(out.folder)]) == 0
    line = 2 + [row["structure_number"] for row in cells_in(tmp_path / "details.xlsx")].index("B1")
    edit(tmp_path / "details.xlsx", "lateral_area_in2", "3", line)
    assert page.drop(tmp_path / "details.xlsx").status_code == 200
    assert page.run_chosen()["error"] == ""
    page.save_and_run(page.form("B2"), **PLANS)
    areas = {number: row["lateral_area_in2"] for number, row in out.by_number("two_girder_details").items()}
    assert areas == {"B1": 3, "B2": 22}


def area_of_b1(out):
    return [row["lateral_area_in2"] for row in out.rows("two_girder_details") if row["structure_number"] == "B1"]


@pytest.mark.parametrize("span_id", [None, "1"])
def test_the_newer_row_counts_in_whatever_order_the_files_come(page, out, inventory, tmp_path, entered, span_id):
    rows = [REDUNDANT | {"structure_number": number, "span_id": span_id} for number in ("B1", "B2")]
    out.publish(inventory, "--details", write_csv(tmp_path / "own.csv", rows[:1]))
    assert page.save(page.form("B1", name="1"), lateral_area_in2="3").status_code == 200
    page.drop(write_csv(tmp_path / "own.csv", rows))
    assert (page.run_chosen()["error"], area_of_b1(out)) == ("", [3])
    # To a template and back, and back again to values that an older row had.
    assert main(["template", str(tmp_path / "details.xlsx"), "--out", str(out.folder)]) == 0
    line = 2 + [row["structure_number"] for row in cells_in(tmp_path / "details.xlsx")].index("B1")
    edit(tmp_path / "details.xlsx", "lateral_area_in2", "22", line)
    assert area_of_b1(out.publish(inventory, "--details", entered, "--details", tmp_path / "details.xlsx")) == [22]
    page.save_and_run(page.form("B1", name="1"), lateral_area_in2="3")
    assert (area_of_b1(out), len(cells_in(entered))) == ([3], 1)


def test_a_later_change_in_the_users_own_file_counts_and_is_told(page, out, inventory, tmp_path):
    row = REDUNDANT | {"structure_number": "B1", "span_id": "1"}
    out.publish(inventory, "--details", write_csv(tmp_path / "own.csv", [row]))
    page.save_and_run(page.form("B1", name="1"), panels="7")
    write_csv(tmp_path / "own.csv", [row | {"lateral_area_in2": 3}])
    assert ("row 2 is not used" in page.run()["notices"][-1], area_of_b1(out)) == (True, [3])


def test_rows_in_dispute_pass_neither_in_the_form_nor_through_a_template(page, out, inventory, tmp_path):
    rows = [REDUNDANT | {"structure_number": "B1", "span_id": "1", "lateral_area_in2": area} for area in (22, 3)]
    out.publish(inventory, "--details", write_csv(tmp_path / "own.csv", rows))
    form = page.form("B1", name="1")
    assert "twice" in page.preview(form)["verdict"]["reason"] and "twice" in page.save(form).json()["error"]
    assert page.preview(page.form("B1"), **PLANS)["standing"]["redundancy_class"] == "unverified"
    assert main(["template", str(tmp_path / "details.xlsx"), "--out", str(out.folder)]) == 0
    out.publish("--again", "--details", tmp_path / "details.xlsx")
    assert out.by_number("priorities")["B1"]["redundancy_class"] == "unverified"


def test_commas_are_read_as_the_run_read_them_and_spoil_no_other_row(page, out, inventory, tmp_path):
    row = REDUNDANT | {"structure_number": "B1", "lateral_connection_kip": "1,875", "dead_load_klf": "3,58"}
    out.publish(inventory, "--details", write_csv(tmp_path / "own.csv", [row]))
    assert page.preview(page.form("B1", name="1"))["verdict"]["word"] == "Unverified"
    page.save_and_run(page.form("B2"), **PLANS | {"lateral_area_in2": "22.125"})
    page.save_and_run(page.form("007"), **PLANS | {"dead_load_klf": "3,58"})
    assert [out.by_number("priorities")[number]["redundancy_class"] for number in ("B2", "007")] == ["redundant"] * 2


def test_a_refused_file_replaces_none_and_the_last_policy_counts(page, out, inventory, tmp_path):
    page.drop(inventory)
    for name, score in (("a.toml", 11), ("b.toml", 10)):
        (tmp_path / name).write_text(f"[priority]\np1_score = {score}\n")
        page.drop(tmp_path / name)
    (tmp_path / "empty").touch()
    assert page.drop(tmp_path / "empty", inventory.name).status_code == 400
    assert (page.run_chosen()["error"], out.manifest["policy"]["priority"]["p1_score"]) == ("", 10)


def test_two_pages_keep_each_others_drafts(page, out, inventory):
    out.publish(inventory)
    span = page.form("B1")["span"]
    for cells in ({"span_ft": "90", "fy_ksi": "36"}, {"panels": "7"}, {"fy_ksi": None}):
        page.post("draft", span=span, cells=cells)
    assert page.form("B1")["draft"] == {"span_ft": "90", "panels": "7"}


def test_a_removed_span_is_screened_again(page, out, inventory):
    out.publish(inventory)
    page.save_and_run(page.form("B1"), **PLANS)
    form = page.form("B1", name="1")
    page.post("remove", span=form["span"], cells={}, run=form["run"])
    assert (page.run()["error"], out.by_number("priorities")["B1"]["basis"]) == ("", "screening")


def test_a_file_dropped_before_a_restart_can_be_ticked(page, out, inventory):
    page.drop(inventory)
    with page_of(out.folder) as later:
        (listed,) = later.inputs()
        assert (listed["chosen"], later.run(chosen=[listed["key"]])["error"]) == (False, "")


def test_two_spans_cannot_share_a_name(page, out, inventory):
    out.publish(inventory)
    page.save_and_run(page.form("B1"), **PLANS)
    second = page.form("B1")
    assert second["cells"]["span_id"] == "2"
    assert "already has a span 1" in page.save(second, span_id="1", panels="5").json()["error"]


def test_the_sample_gives_way_to_a_dropped_inventory(page, out, inventory, entered):
    assert page.run(sample=True)["error"] == ""
    page.save_and_run(page.form("DANIELS-100-5", name="1"), panels="7")
    assert page.client.post("run", json={"sample": True}).status_code == 409
    page.drop(inventory)
    assert page.run_chosen()["error"] == ""
    assert (set(out.by_number("priorities")), entered.exists()) == ({"B1", "B2", "007"}, False)
    assert len(list((entered.parent / "earlier").iterdir())) == 1


def test_a_file_that_is_no_input_is_refused_in_words(page, tmp_path):
    (tmp_path / "plans.pdf").write_bytes(b"%PDF-1.7")
    assert (page.drop(tmp_path / "plans.pdf").json(), page.inputs()) == ({"error": "plans.pdf: this is a PDF."}, [])


def test_a_folder_of_the_first_format_opens_and_takes_a_save(tmp_path):
    with zipfile.ZipFile(ROOT / "tests" / "stored" / "format-1.zip") as stored:
        stored.extractall(tmp_path)
    out = Output(next(tmp_path.rglob("warehouse.duckdb")).parent)
    before = out.rows("two_girder_details")
    with page_of(out.folder) as page:
        form = page.form(before[0]["structure_number"], name=before[0]["span_id"] or "1", state=before[0]["state"])
        assert page.client.get("").is_success and page.preview(form)["verdict"]["word"]
        page.save_and_run(form, strut_shape="W14X90")
    assert len(out.rows("two_girder_details")) == len(before)
    assert [row["strut_shape"] for row in out.rows("two_girder_details")].count("W14X90") == 1
