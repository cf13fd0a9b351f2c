"""Changes between runs, held states, retention and parts."""

import csv
import json
import shutil
from collections import Counter

import duckdb
import pytest

from flows.batch.parts import Workers
from flows.cli import main
from flows.ingest.sources import sources_of
from flows.pipeline import Runner, rate_inventory
from flows.publish.unchanged import is_unchanged
from flows.request import RunRequest
from tests.support.builders import REDUNDANT, Output, fhwa_line, real_file, write_csv, write_inventory

pytestmark = pytest.mark.slow

OHIO = {"_001": "39", "_016": "40000000", "_017": "083000000"}


def changes(out):
    return {number: (row["change"], row["cause"]) for number, row in out.by_number("changes").items()}


def many(count, **items):
    return [fhwa_line(f"N{n}", **items) for n in range(count)]


def test_each_kind_of_change_and_its_cause(out, tmp_path, capsys):
    path, far = tmp_path / "state.txt", {"_016": "41000000"}
    old = [fhwa_line(number) for number in ("SAME", "WORSE", "BUSIER", "MEASURED", "REBUILT", "OLD")]
    out.publish(write_inventory(path, old))
    assert out.rows("changes") == []
    new = [fhwa_line("SAME", _090="719"), fhwa_line("WORSE", _059="2"), fhwa_line("BUSIER", _029="1300")]
    new += [fhwa_line("MEASURED"), fhwa_line("REBUILT", _043A="5"), fhwa_line("NEW"), fhwa_line("FAR", **far)]
    details = write_csv(tmp_path / "two_girder.csv", [{"structure_number": "MEASURED", "panels": 5, "fy_ksi": 36}])
    out.publish(write_inventory(path, new), "--details", details)
    assert changes(out) == {
        "WORSE": ("class_changed", "inventory"),
        "BUSIER": ("inputs_changed", "inventory"),
        "MEASURED": ("inputs_changed", "details"),
        "REBUILT": ("removed", "inventory"),
        "OLD": ("removed", "inventory"),
        "NEW": ("added", "inventory"),
        "FAR": ("added", "inventory"),
    }
    rows = out.by_number("changes")
    assert (rows["WORSE"]["after"], rows["BUSIER"]["changed_items"]) == ("P1", "adt 1200 to 1300")
    assert {n: row["likely_same_as"] for n, row in rows.items() if row["likely_same_as"]} == {
        "OLD": "NEW",
        "NEW": "OLD",
    }
    assert "New in P1: 1" in capsys.readouterr().out

    assert main(["runs", "--out", str(out.folder)]) == main(["diff", "2", "1", "--out", str(out.folder)]) == 0
    printed = capsys.readouterr().out
    assert all(words in printed for words in ("PA (current)", "2 added, 2 removed", "superstructure_condition 2 to 6"))
    assert main(["diff", "1", "7", "--out", str(out.folder)]) == 1


def test_policy_and_product_version_are_causes(out, tmp_path, monkeypatch):
    path = write_inventory(tmp_path / "state.txt", [fhwa_line("A")])
    (tmp_path / "policy.toml").write_text("[priority]\nfair_condition = 6\n")
    out.publish(path).publish(path, "--policy", tmp_path / "policy.toml")
    assert changes(out) == {"A": ("class_changed", "policy")}
    monkeypatch.setattr("flows.publish.unchanged.version", lambda _: "99")
    assert changes(out.publish(path)) == {"A": ("class_changed", "policy; product_version")}


def test_an_absent_state_is_not_removed_and_is_later_compared_with_its_own_last_run(out, tmp_path):
    first_id = out.publish(write_inventory(tmp_path / "pa.txt", [fhwa_line("A")])).manifest["run_id"]
    ohio = write_inventory(tmp_path / "oh.txt", [fhwa_line("A", **OHIO)])
    assert out.publish(ohio).rows("changes") == out.publish(ohio, "--keep-runs", 1).rows("changes") == []
    assert len(list((out.folder / "runs").iterdir())) == 2
    (row,) = out.publish(write_inventory(tmp_path / "pa.txt", [fhwa_line("A", _059="2")])).rows("changes")
    assert (row["state"], row["previous_run_id"]) == ("PA", first_id)
    with duckdb.connect(out.folder / "warehouse.duckdb") as db:
        assert db.sql("SELECT state, previous_class FROM history").fetchall() == [
            ("OH", None),
            ("PA", None),
            ("PA", row["before"]),
        ]


def test_details_alone_remove_no_bridge(out, tmp_path):
    out.publish(write_inventory(tmp_path / "pa.txt", [fhwa_line("A"), fhwa_line("B")]))
    details = write_csv(tmp_path / "two_girder.csv", [REDUNDANT | {"structure_number": "A", "state": "PA"}])
    assert list(changes(out.publish("--details", details))) == ["A"]


def test_alaska_against_an_independent_query(out):
    """Scope and items straight from FHWA's columns, and each year's classes from its own file."""
    items = ["043A", "043B", "107", "108A", "048", "049", "045", "051", "052", "034", "028A", "027", "106", "059"]
    items += ["041", "029", "109", "019", "042B", "046", "064", "066", "070", "103", "113"]
    same_method = str.maketrans("678BCDEF", "123AAAAA")  # by tons or by a factor
    in_scope, records, classes = [], [], []
    for name in ("AK19.txt", "AK22.txt"):
        lines = real_file(name).read_text("latin-1").splitlines()
        rows = [
            {header.rpartition("_")[2]: cell.strip() for header, cell in row.items()}
            for row in csv.DictReader(lines, quoting=csv.QUOTE_NONE)
        ]
        steel = [row for row in rows if row["005A"] == "1" and row["043A"] in "34" and row["043A"]]
        in_scope.append(
            {
                row["008"]
                for row in steel
                if int(row["043B"]) == 3 or (int(row["043B"]) == 2 and (row["092A"][0] == "Y" or row["107"] == "8"))
            }
        )
        coded = {row["008"]: [row["092A"].replace("N00", "N"), row["065"].translate(same_method)] for row in steel}
        records.append({row["008"]: coded[row["008"]] + [row[item].lstrip("0") for item in items] for row in steel})
        classes.append(
            {n: row["priority_class"] for n, row in out.publish(real_file(name)).by_number("priorities").items()}
        )
    expected = dict.fromkeys(in_scope[1] - in_scope[0], "added") | dict.fromkeys(in_scope[0] - in_scope[1], "removed")
    for number in in_scope[0] & in_scope[1]:
        if classes[0][number] != classes[1][number]:
            expected[number] = "class_changed"
        elif records[0][number] != records[1][number]:
            expected[number] = "inputs_changed"
    assert changes(out) == {number: (change, "inventory") for number, change in expected.items()}
    assert len(Counter(expected.values())) == 4


def test_lost_rows_are_held_until_accepted(out, tmp_path, capsys):
    path = tmp_path / "state.txt"
    before = out.publish(write_inventory(path, many(40))).snapshot()
    assert (out.run(write_inventory(path, many(25) * 2)), out.snapshot()) == (1, before)
    assert "PA has 25 bridges, and had 40" in capsys.readouterr().err
    assert len(out.publish(path, "--accept-row-loss").rows("changes")) == 15
    assert out.publish(path).rows("changes") == []


@pytest.mark.parametrize("fault", ["lost rows", "not a table", "gone"])
def test_a_refused_state_keeps_its_results_and_blocks_no_other(out, tmp_path, capsys, fault):
    home, ohio = write_inventory(tmp_path / "a.txt", many(1)), write_inventory(tmp_path / "b.txt", many(30, **OHIO))
    details = write_csv(tmp_path / "two_girder.csv", [REDUNDANT | {"structure_number": "N7"}])
    before = out.publish(home, ohio, "--details", details).unstamped("priorities", "inventory_held")
    write_inventory(home, many(2))
    write_inventory(ohio, many(3, **OHIO))
    if fault != "lost rows":
        ohio.unlink() if fault == "gone" else ohio.write_text("<html>Not found</html>")
    for _ in range(2):
        assert out.run(home, ohio, "--details", details) == 1
        assert (out.unstamped("priorities", "inventory_held")[:30], len(out.rows("priorities"))) == (before[:30], 32)
        assert list(out.manifest["held"]) == ["OH"]
        assert {(row["state"], row["inventory_held"]) for row in out.rows("priorities")} == {
            ("OH", True),
            ("PA", False),
        }
    assert "The other states are published" in capsys.readouterr().err


def test_a_refused_file_of_no_known_state_stops_the_run(out, tmp_path):
    assert out.run(write_inventory(tmp_path / "a.txt", many(1)), tmp_path / "absent.txt") == 1
    assert not out.folder.exists()


def test_unchanged_means_the_same_bytes_and_settings(out, tmp_path):
    path = write_inventory(tmp_path / "state.txt", [fhwa_line("A")])

    def unchanged(**options):
        return is_unchanged(sources_of(RunRequest((path,), out=out.folder, **options)))

    assert (unchanged(), out.run(path), unchanged(), unchanged(year=2020)) == (False, 0, True, False)
    for name in ("warehouse.duckdb", "current/dashboard.html"):
        (out.folder / name).rename(tmp_path / "aside")
        assert not unchanged()
        (tmp_path / "aside").rename(out.folder / name)
    write_inventory(path, [fhwa_line("B")])
    assert not unchanged()


def test_rating_states_apart_changes_nothing(out, tmp_path):
    path = write_inventory(tmp_path / "states.txt", [fhwa_line("A"), *many(2, **OHIO), fhwa_line("B", _107="8")])
    details = write_csv(tmp_path / "two_girder.csv", [REDUNDANT | {"structure_number": n} for n in ("B", "N1", "X")])
    apart = Output(tmp_path / "apart")
    runner = Runner(print, Workers(most_parts=9))
    rate_inventory(sources_of(RunRequest((path,), (details,), out=apart.folder)), runner)
    out.publish(path, "--details", details)
    assert all(out.unstamped(name) == apart.unstamped(name) for name in out.manifest["rows_written"])


@pytest.mark.parametrize("newer", ["folder", "warehouse"])
def test_a_newer_format_is_refused_untouched(out, demo, tmp_path, capsys, newer):
    shutil.copytree(demo.folder, out.folder)
    if newer == "folder":
        (out.folder / "current" / "run.json").write_text(json.dumps({"format_version": 2}))
    else:
        with duckdb.connect(out.folder / "warehouse.duckdb") as db:
            db.execute("UPDATE meta.format SET format_version = 2")
    before = out.snapshot(), (out.folder / "warehouse.duckdb").read_bytes()
    assert out.run(write_inventory(tmp_path / "a.txt", many(1))) == main(["rebuild", "--out", str(out.folder)]) == 1
    assert capsys.readouterr().err.count("has format 2") == 2
    assert (out.snapshot(), (out.folder / "warehouse.duckdb").read_bytes()) == before


def test_a_state_that_goes_from_its_file_is_held_until_accepted(out, tmp_path):
    path = write_inventory(tmp_path / "states.txt", [fhwa_line("A"), *many(20, **OHIO)])
    out.publish(path)
    write_inventory(path, [fhwa_line("A")])
    assert (out.run(path), out.run(path), len(out.rows("priorities"))) == (1, 1, 21)
    assert (out.publish(path, "--accept-row-loss").rows("changes"), len(out.rows("priorities"))) == ([], 1)


def test_of_two_years_the_newer_is_used(out, tmp_path):
    write_inventory(tmp_path / "PA19.txt", many(3))
    write_inventory(tmp_path / "PA22.txt", many(2))
    assert [row["data_year"] for row in out.publish(tmp_path / "PA*.txt").rows("inventory")] == [2022, 2022]


def test_a_users_copy_of_a_run_is_no_run(out, demo, tmp_path):
    shutil.copytree(demo.folder / "current", out.folder / "runs" / "baseline")
    out.publish(write_inventory(tmp_path / "a.txt", many(1)), "--keep-runs", 1)
    assert {path.name for path in (out.folder / "runs").iterdir()} == {"baseline", out.manifest["run_id"]}
