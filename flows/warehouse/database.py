"""The DuckDB warehouse: the newest run's raw, core and result tables, and every run's classes."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from importlib.resources import files
from pathlib import Path
from typing import Self

import duckdb
import pyarrow as pa
import pyarrow.compute as pc

from flows.common.duck import LARGE_BLOCK, SMALL_BLOCK, connect, connect_for_many_rows
from flows.common.hints import command
from flows.errors import BridgerateError, PassingFaultError
from flows.store.folder import RUNS
from flows.store.published import FORMAT_VERSION, PublishedRun
from flows.warehouse.probe import is_held, require_known
from schemas.details import DETAILS_TABLES
from schemas.results import RESULT_TABLES

_SAMPLE_ROWS = 2000
_MANY_BRIDGES = 100_000
# Otherwise DuckDB keeps all that it has written in memory until the commit.
_FRUGAL = "SET threads = 2; SET memory_limit = '256MB'; SET write_buffer_row_group_count = 1"
_HISTORY = ["run_id", "state", "structure_number", "priority_class", "inspection_rank", "retrofit_rank", "basis"]
_HISTORY += ["redundancy_class", "rrf", "superstructure_condition"]


def result_layer(results: Mapping[str, pa.Table]) -> dict[str, pa.Table]:
    """The warehouse's tables that a run's Parquet files also hold."""
    details = {f"core.{kind}": results[f"{kind}_details"] for kind in DETAILS_TABLES}
    return details | {f"main.{name}": results[name] for name in RESULT_TABLES}


def _compression(sample: pa.ChunkedArray) -> str:
    """Left to itself, DuckDB tries every method on every column, which takes most of a national run's writing."""
    if pa.types.is_string(sample.type):
        is_long = (pc.mean(pc.binary_length(sample)).as_py() or 0) > 8
        is_long_and_repeated = is_long and len(sample.unique()) < len(sample) / 2
        return f"USING COMPRESSION {'dictionary' if is_long_and_repeated else 'uncompressed'}"
    return f"USING COMPRESSION {'uncompressed' if pa.types.is_floating(sample.type) else 'bitpacking'}"


class Warehouse:
    """One transaction, which counts only after `commit`. Tables and views that users added stay."""

    def __init__(self, path: Path, bridges: int = 0) -> None:
        self.path = path
        self._is_large = bridges > _MANY_BRIDGES

    def __enter__(self) -> Self:
        try:
            if not self.path.exists():
                # Made aside, since a kill while DuckDB writes its header would leave a file that never opens.
                fresh = self.path.with_suffix(".new")
                fresh.unlink(missing_ok=True)
                connect(fresh, block_bytes=LARGE_BLOCK if self._is_large else SMALL_BLOCK).close()
                self.path.with_name(f"{self.path.name}.wal").unlink(missing_ok=True)
                fresh.replace(self.path)
            self.db = connect_for_many_rows(self.path) if self._is_large else connect(self.path)
        except duckdb.Error as error:
            raise self._explained(error) from None
        try:
            require_known(self.db, self.path)
        except BridgerateError:
            self.db.close()
            raise
        self.db.execute(_FRUGAL)
        self.db.begin()
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        with suppress(duckdb.Error):
            self.db.close()
        if isinstance(error, RuntimeError) and "interrupted" in str(error):  # how DuckDB reports Ctrl-C
            raise KeyboardInterrupt from None
        if isinstance(error, duckdb.Error):
            raise self._explained(error) from None

    def replace(self, tables: Mapping[str, pa.Table], *views: str) -> None:
        """Tables are named `schema.table`."""
        for name, table in {**tables, "meta.format": pa.table({"format_version": [FORMAT_VERSION]})}.items():
            sample = table[:_SAMPLE_ROWS]
            types = self.db.from_arrow(sample).types
            columns = (
                f'"{n}" {kind} {_compression(sample[n])}' for n, kind in zip(sample.column_names, types, strict=True)
            )
            self.db.execute(f"CREATE SCHEMA IF NOT EXISTS {name.partition('.')[0]}")
            self.db.execute(f"CREATE OR REPLACE TABLE {name} ({', '.join(columns)})")
            if len(table):
                self.append(name, table)
        for view in views:
            self.db.execute(view)

    def append(self, name: str, rows: pa.Table, columns: str = "*") -> None:
        """`columns` is SQL on the rows."""
        self.db.register("incoming", rows)
        self.db.execute(f"INSERT INTO {name} SELECT {columns} FROM incoming")

    def keep_history(self, run_ids: Sequence[str], *, afresh: bool = False) -> None:
        """Make `core.history` hold these runs and no others, and define the views."""
        create = "CREATE OR REPLACE TABLE" if afresh else "CREATE TABLE IF NOT EXISTS"
        self.db.execute(f"{create} core.history AS SELECT {', '.join(_HISTORY)} FROM priorities LIMIT 0")
        self.db.execute("DELETE FROM core.history WHERE NOT list_contains(?::VARCHAR[], run_id)", [list(run_ids)])
        present = {run_id for (run_id,) in self.db.sql("SELECT DISTINCT run_id FROM core.history").fetchall()}
        for run_id in sorted(set(run_ids) - present):
            run = PublishedRun(self.path.parent / RUNS / run_id)
            self.append("core.history", run.table("priorities", columns=_HISTORY))
        self.db.execute(files(__package__).joinpath("views.sql").read_text("utf-8"))

    def commit(self) -> None:
        self.db.commit()

    def _explained(self, error: duckdb.Error) -> BridgerateError:
        cause = str(error).splitlines()[0]
        if any(words in cause for words in ("not a valid DuckDB", "Corrupt", "Could not read enough")):
            rebuild = command("rebuild", out=self.path.parent)
            return BridgerateError(f"{self.path} is damaged. Move it away and use '{rebuild}'. {cause}")
        hint = " It is open in another program: close that, or point it at the Parquet files." * is_held(error)
        return PassingFaultError(f"{self.path} cannot be written.{hint} {cause}")
