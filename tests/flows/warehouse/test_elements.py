"""Element data, from the file to the published tables.

Every invented bridge is 100 ft long, so its girder lines are its feet of element 107 over 100, and a share is a state's
quantity over the element's. The thresholds and what makes a bridge plain are in docs/reference/elements.md.
"""

import json
import zipfile
from collections import Counter

import duckdb
import pandas as pd
import pytest

from flows.cli import main
from flows.ingest.forms.element_xml import TAGS
from tests.support.builders import Output, fhwa_line, real_file, write_csv, write_inventory

OWN = ["state", "structure_number", "element_number", "parent_number", "quantity"]
OWN += [f"state_{n}_quantity" for n in range(1, 5)]
SNBI = ["BL01", "BID01", "BE01", "BE02", "BE03", "BCS01", "BCS02", "BCS03", "BCS04"]
INFOBRIDGE = ["STATE_NAME", "STRUCTURE_NUMBER", "ELEMENT_NUMBER", "PARENT_ELEMENT_NUMBER", "TOTAL_QUANTITY"]
INFOBRIDGE += [f"CONDITION_STATE_{n}" for n in range(1, 5)]


def element(bridge, number, quantity, *states, parent="", state=42):
    return [state, bridge, number, parent, quantity, *(states or (quantity, 0, 0, 0))]


def listing(bridge, girder_ft, *states, **key):
    """A deck, girders and floorbeams."""
    return [
        element(bridge, 12, 2800, **key),
        element(bridge, 107, girder_ft, *states, **key),
        element(bridge, 152, 90, **key),
    ]


def inventory(folder, name="PA22.txt", **bridges):
    """`possible` two-girder bridges with no approach spans, unless their items say otherwise."""
    usual = {"_049": "30.48", "_046": "0", "_092A": "N"}
    return write_inventory(folder / name, [fhwa_line(n, **usual | items) for n, items in bridges.items()])


def xml_text(rows):
    records = ("".join(f"<{t}> {v} </{t}>" for t, v in zip(TAGS, row, strict=True) if v != "") for row in rows)
    return "<FHWAELEMENT>\n" + "".join(f"<FHWAED>{record}</FHWAED>\n" for record in records) + "</FHWAELEMENT>\n"


def write(path, rows, header=OWN):
    frame = pd.DataFrame(rows, columns=header).astype(str)
    if path.suffix == ".xml":
        path.write_text(xml_text(rows))
    elif path.suffix == ".zip":
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("data.xml", xml_text(rows).lower())
    elif path.suffix == ".json":
        frame.to_json(path, orient="records")
    else:
        {".csv": frame.to_csv, ".xlsx": frame.to_excel, ".parquet": frame.to_parquet}[path.suffix](path, index=False)
    return path


def causes(out):
    return Counter(found["cause"] for found in out.rows("findings") if found["cause"] != "item is absent")


def deciding(out):
    return {number for number, row in out.by_number("inventory").items() if row["girder_lines_decide"]}


def snbi_file(path, state, elements):
    spans = [{"BSP01": "M01", "BSP02": 1, "BSP04": "S02", "BSP05": "1", "BSP06": "G09"}]
    children = [dict(zip(SNBI[2:], row[2:], strict=True)) for row in elements]
    path.write_text(
        json.dumps([{"BL01": state, "BID01": "A", "BG02": 100, "BG03": 98, "SpanSets": spans, "Elements": children}])
    )
    return path


@pytest.mark.parametrize(
    ("name", "header"),
    [("e.xml", OWN), ("e.zip", OWN), ("e.csv", INFOBRIDGE), ("e.xlsx", TAGS), ("e.parquet", OWN), ("e.json", SNBI)],
)
def test_every_form_gives_the_same_elements(out, tmp_path, name, header):
    rows = [*listing("7A", 198, 100, 80, 10, 8), element("7A", 515, 900, parent=107)]
    out.publish(inventory(tmp_path, **{"007A": {}}), write(tmp_path / name, rows, header))
    found = [[row[name] for name in OWN[1:]] for row in out.rows("elements")]
    assert found == [["007A", row[2], row[3] or None, *row[4:]] for row in rows]
    bridge = out.by_number("inventory")["007A"]
    assert (bridge["identification"], bridge["girder_lines"]) == ("likely", pytest.approx(1.98))
    assert not causes(out)
    with duckdb.connect(out.folder / "warehouse.duckdb", read_only=True) as db:
        assert [db.sql(f"SELECT count(*) FROM {layer}.elements").fetchall() for layer in ("raw", "core")] == [
            [(4,)]
        ] * 2


def test_elements_correct_the_scope_of_plain_bridges_only(out, tmp_path):
    bridges = {
        "TWO": {"_043B": "02"},
        "FOUR": {"_092A": "Y24"},
        "PLANK": {"_107": "8"},
        "APPROACH": {"_046": "2"},
        "UNKNOWN": {"_046": ""},
        "NOLENGTH": {"_049": ""},
        "SHORT": {"_049": "20"},
        "TYPED": {"_044A": "3", "_044B": "02"},
        "CONCRETE": {"_043A": "1"},
    } | {name: {} for name in ("SLAB", "BARE", "DETAILS")}
    feet = {"TWO": 185, "APPROACH": 200, "BARE": 200}
    rows = [row for name in bridges for row in listing(name, feet.get(name, 400))]
    rows = [row for row in rows if tuple(row[1:3]) != ("BARE", 152)] + [element("SLAB", 38, 50)]
    details = write_csv(
        tmp_path / "two_girder.csv", [{"structure_number": "DETAILS", "girder_depth_in": 80, "panels": 5}]
    )
    found = out.publish(inventory(tmp_path, **bridges), write(tmp_path / "e.csv", rows), details).by_number("inventory")
    assert deciding(out) == {"TWO", "FOUR", "PLANK", "BARE", "DETAILS"}
    changed = {"TWO": "likely", "FOUR": None, "PLANK": "stringer", "CONCRETE": None, "DETAILS": "confirmed"}
    scope = {name: row["identification"] or row["family"] for name, row in found.items()}
    assert scope == dict.fromkeys(bridges, "possible") | changed
    assert "4.00 girder lines" in found["FOUR"]["scope_reason"]
    assert "some other member must be why" in found["FOUR"]["scope_reason"]
    assert all("decides nothing" in found[name]["scope_reason"] for name in ("APPROACH", "BARE"))


def test_a_table_of_girders_alone_may_have_been_filtered(out, tmp_path):
    out.publish(inventory(tmp_path, FOUR={}), write(tmp_path / "e.csv", [element("FOUR", 107, 400)]))
    assert not deciding(out)


def test_a_faulty_row_keeps_only_its_own_bridge_from_being_counted(out, tmp_path):
    names = ["GOOD", "NUMBER", "RANGE", "CUT", "TWICE", "SUM", "CELL"]
    rows = [
        row
        for name in names
        for row in listing(name, 400, *{"SUM": (9, 0, 0, 0), "CELL": ("x", 0, 0, 0)}.get(name, ()))
    ]
    rows += [element("NUMBER", "1O9", 5), element("RANGE", 10900, 5), element("TWICE", 107, 200, 0, 0, 0, 200)]
    path = write(tmp_path / "e.csv", rows)
    path.write_text(path.read_text() + "42,CUT,109\n")
    given = inventory(tmp_path, **{name: {} for name in names})
    assert deciding(out.publish(given, path)) == {"GOOD"}
    assert {"element listed twice", "condition states do not add up"} <= causes(out).keys()
    assert [row["state_4_quantity"] for row in out.rows("elements") if row["structure_number"] == "TWICE"] == [
        0,
        200,
        0,
    ]

    out.publish(given, write(path, [*listing("GOOD", 400), element("", 109, 5)]))
    assert (deciding(out), causes(out)["girder counts not used"]) == (set(), 1)


def test_a_number_never_goes_to_another_bridge(out, tmp_path):
    given = inventory(tmp_path, **{"012": {}, "0012": {}, "5": {}})
    rows = [*listing("12", 400), element("5", 12, 10), element("005", 107, 400), *listing("012", 400, state=39)]
    rows += [element(f"X{n}", 12, 10) for n in range(50)]
    out.publish(given, write(tmp_path / "e.csv", rows))
    assert [(row["structure_number"], row["element_number"]) for row in out.rows("elements")] == [("5", 12)]
    assert causes(out) == {"number fits several bridges": 4, "elements match no bridge": 1}


def test_the_newest_data_that_describes_the_bridge_counts(out, tmp_path):
    given = inventory(tmp_path, WHOLE={}, PART={}, REBUILT={"_106": "2018"})
    old = [*listing("WHOLE", 400), *listing("PART", 400), *listing("REBUILT", 400)]
    old += [element(name, 161, 4) for name in ("WHOLE", "PART")]
    new = [*listing("WHOLE", 200), element("PART", 107, 200)]
    out.publish(given, write(tmp_path / "2015PA.xml", old), write(tmp_path / "2021PA.xml", new), "--year", 2022)
    kept = [(row["structure_number"], row["element_number"], row["data_year"]) for row in out.rows("elements")]
    assert kept == [("WHOLE", n, 2021) for n in (12, 107, 152)] + [
        ("PART", n, 2021 if n == 107 else 2015) for n in (12, 107, 152, 161)
    ]
    assert causes(out) == {"elements of several years": 5, "elements older than the bridge": 3}
    assert deciding(out.publish(given, write(tmp_path / "undated.xml", old))) == {"WHOLE", "PART"}


GOOD_XML = xml_text(listing("A", 200))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (GOOD_XML[:-30], "line 4: the XML is damaged or cut off"),
        ('\n<!DOCTYPE x [<!ENTITY a "107">]>' + GOOD_XML, "line 2: it has a DOCTYPE"),
        (GOOD_XML.replace("107", "&a;"), "line 3: the XML is damaged or cut off (undefined entity)"),
        (GOOD_XML.replace("107", "1" * 200_000), "line 3: a value is longer"),
        ("<FHWAELEMENT><!--" + "x" * 500_000, "line 1: a value is longer"),
        ("<FHWAELEMENT>" + "<a>" * 70, "nested more than 64 deep"),
        (GOOD_XML.replace("<EN> 107", "<EN>1</EN><EN>107"), "line 3: <EN> stands twice"),
        ("<FHWAELEMENT/>", "no row that can be used"),
        ("STRUCNUM,EN,CS1\nA,107,5\n", "it lacks the column quantity"),
        ("STRUCNUM,EN,TOTALQTY\n" + "A,107,lots\n" * 5, "100.0% of the cells in TOTALQTY are bad"),
    ],
    ids=range(10),
)
def test_a_bad_file_stops_the_run_even_in_a_folder(out, tmp_path, capsys, text, said):
    (folder := tmp_path / "in").mkdir()
    inventory(folder, A={})
    (folder / "elements.dat").write_text(text)
    assert out.run(folder) != 0
    assert said in capsys.readouterr().err
    assert not (out.folder / "current").exists()


def test_other_xml_is_no_table(out, tmp_path, capsys):
    (tmp_path / "x.xml").write_text('<?xml version="1.0"?><kml/>')
    assert out.run(tmp_path / "x.xml") != 0
    assert "this is a web page or XML, not a table" in capsys.readouterr().err


def test_a_held_state_keeps_the_elements_of_its_refused_file(out, tmp_path):
    ohio = snbi_file(tmp_path / "ohio.json", 39, listing("A", 200))
    out.publish(inventory(tmp_path, B={}), ohio)
    before = out.unstamped("elements"), out.by_number("inventory")["A"]["identification"]
    assert (len(before[0]), before[1]) == (3, "likely")
    ohio.write_text(ohio.read_text()[:-9])
    out.run("--again")
    assert list(out.manifest["held"]) == ["OH"]
    assert (out.unstamped("elements"), out.by_number("inventory")["A"]["identification"]) == before


def test_a_refused_element_file_is_not_taken_for_the_state_in_its_name(out, tmp_path):
    path = write(tmp_path / "OH22.xml", listing("A", 200))
    before = out.publish(inventory(tmp_path, A={}), path).manifest
    path.write_text(GOOD_XML[:-30])
    assert out.run("--again") != 0
    assert out.manifest == before


def test_check_needs_no_inventory(tmp_path, capsys):
    assert main(["check", str(write(tmp_path / "e.xml", [*listing("A", 200), element("A", 12, 5)]))]) == 0
    said = capsys.readouterr().out
    assert "e.xml (FHWA elements): 4 rows read: 3 accepted, 1 skipped" in said
    assert "element listed twice" in said


@pytest.mark.slow
def test_oregon_s_elements_count_its_girders(out, tmp_path):
    """The expected figures are from a separate count of the two files, made before this code."""
    listed = Output(tmp_path / "alone").publish(real_file("OR22.txt")).by_number("inventory")
    counted = {"likely": [], "possible": [], None: []}
    for row in out.publish(real_file("OR22.txt"), real_file("2015OR_ElementData.xml")).rows("inventory"):
        if row["girder_lines_decide"]:
            counted[listed[row["structure_number"]]["identification"]].append(row)
    assert {kind: len(rows) for kind, rows in counted.items()} == {"likely": 3, "possible": 7, None: 100}
    assert all(1.95 <= round(row["girder_lines"], 2) <= 1.98 for row in counted["likely"])
    assert all(row["identification"] == "likely" for row in counted["likely"])
    assert all(row["girder_lines"] >= 2.85 and not row["identification"] for row in counted["possible"] + counted[None])
