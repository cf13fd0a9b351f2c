"""Each fault leaves the last results whole and names its cause, and the next run recovers."""

import errno
import os
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import duckdb
import pyarrow.parquet as pq
import pytest

from flows.cli import main
from flows.errors import PassingFaultError
from flows.ingest.fetch import read_file
from flows.pipeline import run_direct
from flows.request import RunRequest
from flows.store import folder, lock
from flows.store.runs import run_ids
from flows.warehouse.database import Warehouse
from schemas.policy import LimitsPolicy
from tests.support.builders import ROOT, Output, fhwa_line, write_inventory
from tests.support.killed_runs import STEPS

pytestmark = pytest.mark.slow
needs_posix = pytest.mark.skipif(os.name != "posix", reason="needs fork, SIGKILL or resource limits")


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    """A published folder, and the next year's inventory."""
    place = tmp_path_factory.mktemp("faults")
    Output(place / "published").publish(write_inventory(place / "old.txt", [fhwa_line("A")]))
    return place / "published", write_inventory(place / "new.txt", [fhwa_line("A"), fhwa_line("B")])


@pytest.fixture
def survives(out, first_run, capsys):
    """Runs under a fault, then without it."""

    def check(fault, words):
        shutil.copytree(first_run[0], out.folder)
        before = out.snapshot()
        with fault, pytest.raises(PassingFaultError, match=words):
            run_direct(RunRequest((first_run[1],), out=out.folder), print)
        assert out.snapshot() == before
        assert in_warehouse(out, "SELECT DISTINCT run_id FROM history") == [out.manifest["run_id"]]
        assert [row["structure_number"] for row in out.publish(first_run[1]).rows("changes")] == ["B"]
        assert_clean(out)

    return check


def in_warehouse(out, query):
    with duckdb.connect(out.folder / "warehouse.duckdb") as db:
        return [value for (value,) in db.sql(query).fetchall()]


def stamps(place):
    return {stamp for path in place.glob("*.parquet") for stamp in pq.read_table(path)["run_id"].to_pylist()}


def assert_clean(out):
    run_id = out.manifest["run_id"]
    assert {path.name for path in out.folder.iterdir()} <= {".lock", "current", "runs", "warehouse.duckdb"}
    assert stamps(out.folder / "current") == {run_id} == set(in_warehouse(out, "SELECT run_id FROM priorities"))
    stored = sorted(path.name for path in (out.folder / "runs").iterdir())
    assert in_warehouse(out, "SELECT DISTINCT run_id FROM history ORDER BY 1") == stored


@needs_posix
def test_a_kill_at_every_publishing_step(first_run):
    published, inventory = first_run
    subprocess.run([sys.executable, "-m", "tests.support.killed_runs", published, inventory], cwd=ROOT, check=True)
    old_id = Output(published).manifest["run_id"]
    for step in STEPS:
        out = Output(published.with_name(step))
        run_id, got_through = out.manifest["run_id"], step in ("commit", "each-commit", "cleanup", "retention")
        assert (run_id != old_id, run_ids(out.folder)[-1]) == (got_through, run_id), step
        assert stamps(out.folder / "runs" / run_id) == {run_id}, step
        if step not in ("each-middle", "each-manifest"):
            assert stamps(out.folder / "current") == {run_id}, step
        # Even a run that is refused cleans up first.
        assert out.run(published.with_name("absent.txt")) == 1
        assert (out.manifest["run_id"], assert_clean(out)) == (run_id, None), step
    # The changes of a run that never became current are not lost.
    for step, changes in (("history", 1), ("each-manifest", 1), ("commit", 0)):
        assert len(Output(published.with_name(step)).publish(inventory).rows("changes")) == changes, step


@contextmanager
def patched(owner, name, replacement):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(owner, name, replacement)
        yield


def disk_full(*_, **__):
    raise OSError(errno.ENOSPC, "disk full")


def commit_fails(_):
    raise duckdb.IOException("Could not write file: No space left on device")


@pytest.mark.parametrize("where", ["pyarrow.parquet.write_table", "shutil.copyfile", "os.fsync"])
def test_a_full_disk(survives, where):
    module, _, name = where.rpartition(".")
    survives(patched(sys.modules[module], name, disk_full), "No space left")


@pytest.mark.parametrize("may_swap", [True, False])
def test_a_disk_that_fills_at_the_commit(survives, monkeypatch, may_swap):
    if not may_swap:
        monkeypatch.setattr(folder, "swap_folders", lambda *_: False)
    survives(patched(Warehouse, "commit", commit_fails), "No space left")


@needs_posix
def test_writes_that_the_system_really_cuts_short(survives):
    import resource

    @contextmanager
    def small_files_only():
        limits = resource.getrlimit(resource.RLIMIT_FSIZE)
        resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, limits[1]))
        try:
            yield
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)

    survives(small_files_only(), "File too large")


@contextmanager
def held_by_another_process(statement, path):
    code = f"import sys, duckdb, filelock; held = {statement}; print(flush=True); sys.stdin.read()"
    with subprocess.Popen([sys.executable, "-c", code, path], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        holder.stdout.readline()
        yield


def test_two_runs_at_once(survives, out):
    survives(held_by_another_process("filelock.FileLock(sys.argv[1]).acquire()", out.folder / ".lock"), "Another run")


def test_the_warehouse_has_the_format_that_duckdb_1_1_was_seen_to_open(first_run):
    path = first_run[0] / "warehouse.duckdb"
    assert path.read_bytes()[8:20] == b"DUCK" + (64).to_bytes(8, "little")  # the storage version of DuckDB 1.0 and 1.1
    assert in_warehouse(Output(first_run[0]), "SELECT block_size FROM pragma_database_size()") == [16_384]


def test_a_large_run_keeps_that_format_and_the_users_views(first_run, tmp_path, monkeypatch):
    out = Output(shutil.copytree(first_run[0], tmp_path / "it's large"))
    with duckdb.connect(out.folder / "warehouse.duckdb") as db:
        db.execute("CREATE VIEW mine AS SELECT run_id FROM warehouse.main.priorities")
    monkeypatch.setattr("flows.warehouse.database._MANY_BRIDGES", 0)
    out.publish("--again")
    assert (out.folder / "warehouse.duckdb").read_bytes()[8:20] == b"DUCK" + (64).to_bytes(8, "little")
    assert in_warehouse(out, "SELECT DISTINCT run_id FROM mine") == [out.manifest["run_id"]]


@pytest.mark.parametrize("many", [0, 100_000])
def test_a_warehouse_held_open(survives, out, monkeypatch, many):
    monkeypatch.setattr("flows.warehouse.database._MANY_BRIDGES", many)
    reader = held_by_another_process("duckdb.connect(sys.argv[1], read_only=True)", out.folder / "warehouse.duckdb")
    survives(reader, "open in another program")


@pytest.mark.parametrize("name", ["priorities.xlsx", "redundancy.parquet", "run.json"])
def test_a_file_locked_by_excel(survives, monkeypatch, name):
    replace = Path.replace

    def locked(source, target):
        if target.name == name:
            raise PermissionError(errno.EACCES, "denied", str(source), None, str(target))
        return replace(source, target)

    monkeypatch.setattr(folder, "swap_folders", lambda *_: False)
    survives(patched(Path, "replace", locked), f"{name} cannot be written.*open in Excel")


def denied(path, *_, **__):
    raise PermissionError(errno.EACCES, "Permission denied", str(path))


def test_a_read_only_folder_is_not_blamed_on_excel_or_another_run(out, first_run, monkeypatch):
    # Stand-ins, since nothing is read-only to root.
    out.folder.mkdir()
    monkeypatch.setattr(Path, "touch", denied)
    for fault in (patched(Path, "mkdir", denied), patched(lock.FileLock, "acquire", lambda _: None)):
        with fault, pytest.raises(PassingFaultError, match="is read-only for this account") as failure:
            run_direct(RunRequest((first_run[1],), out=out.folder), print)
        assert "Excel" not in str(failure.value)


def test_a_files_own_permissions_are_not_blamed_on_excel(tmp_path, monkeypatch):
    path = tmp_path / "priorities.xlsx"
    path.touch(0o444)
    with pytest.raises(PassingFaultError, match=r"denied. The file is marked read-only.$"), folder.writing_to(tmp_path):
        denied(path)
    monkeypatch.setattr(Path, "read_bytes", denied)
    monkeypatch.setattr(os, "access", lambda *_: False)
    with pytest.raises(PassingFaultError, match=r"denied\). Check this account's permissions.$"):
        read_file(path, LimitsPolicy())


def test_an_input_that_changes_while_it_is_read(survives):
    read_bytes = Path.read_bytes

    def meanwhile_rewritten(path):
        os.utime(path, ns=(0, path.stat().st_mtime_ns + 10**9))
        return read_bytes(path)

    survives(patched(Path, "read_bytes", meanwhile_rewritten), "new.txt: it changed while it was read")


def test_an_input_that_stops_in_mid_read(survives):
    def share_lost(_):
        raise OSError(errno.EIO, "Input/output error")

    survives(patched(Path, "read_bytes", share_lost), "new.txt: cannot be read .Input/output error")


def test_a_users_own_file_in_current_stays(out, first_run):
    shutil.copytree(first_run[0], out.folder)
    (out.folder / "current" / "notes.txt").write_text("mine")
    assert (out.publish(first_run[1]).folder / "current" / "notes.txt").read_text() == "mine"
    assert_clean(out)


def test_rebuild_restores_current_and_the_warehouse(out, first_run, capsys):
    shutil.copytree(first_run[0], out.folder)
    before = out.publish(first_run[1]).snapshot()
    shutil.rmtree(out.folder / "current")
    (out.folder / "warehouse.duckdb").write_bytes(b"damaged" * 5000)
    assert (main(["rebuild", "--out", str(out.folder)]), "is damaged" in capsys.readouterr().err) == (1, True)
    (out.folder / "warehouse.duckdb").unlink()
    assert main(["rebuild", "--out", str(out.folder)]) == 0
    after = out.snapshot()
    assert {path for path in before | after if before.get(path) != after.get(path)} <= {Path("current/priorities.xlsx")}
    assert_clean(out)


def test_ctrl_c_at_the_commit_leaves_no_half(out, first_run, monkeypatch):
    commit = Warehouse.commit
    monkeypatch.setattr(Warehouse, "commit", lambda self: (commit(self), signal.raise_signal(signal.SIGINT)))
    out.run(first_run[1])
    assert_clean(out)
