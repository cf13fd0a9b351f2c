"""The DuckDB warehouse: the newest run's raw, core and result tables."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path

import duckdb
import pyarrow as pa

from flows.errors import BridgerateError

WAREHOUSE = "warehouse.duckdb"


def connect(path: Path | None = None) -> duckdb.DuckDBPyConnection:
    """A connection that downloads nothing and writes files that older BI drivers can open."""
    settings: dict[str, str | bool | int | float | list[str]] = {
        "autoinstall_known_extensions": False,
        "autoload_known_extensions": False,
        "default_block_size": 16_384,  # the tables are wide and short, and each column fills a block
        "storage_compatibility_version": "v1.0.0",
    }
    return duckdb.connect(path or ":memory:", config=settings)


@contextmanager
def replacing_tables(path: Path, tables: Mapping[str, pa.Table]) -> Iterator[None]:
    """Replace the tables, named `schema.table`, in one transaction that commits if the block ends well.

    Tables and views that users added stay. While the block runs, DuckDB's file lock keeps other runs out.
    """
    try:
        with connect(path) as db:
            db.begin()
            for name, table in tables.items():
                db.execute(f"CREATE SCHEMA IF NOT EXISTS {name.partition('.')[0]}")
                db.register("incoming", table)
                db.execute(f"CREATE OR REPLACE TABLE {name} AS FROM incoming")
            db.execute(files("flows.publish").joinpath("views.sql").read_text("utf-8"))
            yield
            db.commit()
    except duckdb.Error as error:
        raise BridgerateError(
            f"{path} cannot be written. Is it open in another program? {str(error).splitlines()[0]}"
        ) from None
