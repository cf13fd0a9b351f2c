"""Connect to DuckDB."""

from pathlib import Path
from typing import Any

import duckdb

# Each column fills a block, so small blocks keep a state's file small. Large ones write a nation's faster.
# DuckDB reads small blocks from version 1.1, as docs/guide/connecting.md says.
SMALL_BLOCK, LARGE_BLOCK = 1 << 14, 1 << 18
_ROW_GROUP_ROWS = 32_768


def connect(
    path: Path | None = None, *, read_only: bool = False, block_bytes: int = SMALL_BLOCK
) -> duckdb.DuckDBPyConnection:
    """A connection that downloads nothing and writes files that DuckDB 1.1 and later can open."""
    settings: dict[str, str | bool | int | float | list[str]] = {
        "autoinstall_known_extensions": False,
        "autoload_known_extensions": False,
        "default_block_size": block_bytes,
        "storage_compatibility_version": "v1.0.0",
    }
    return duckdb.connect(path or ":memory:", read_only=read_only, config=settings)


def connect_for_many_rows(path: Path) -> duckdb.DuckDBPyConnection:
    """A table shorter than a row group is written twice, on one thread at the commit. Only ATTACH takes a size."""
    db = connect()
    try:
        name, text = path.stem.replace('"', '""'), str(path).replace("'", "''")
        db.execute(f"SET temp_directory = '{text}.tmp'")
        db.execute(f"""ATTACH '{text}' AS "{name}" (ROW_GROUP_SIZE {_ROW_GROUP_ROWS}); USE "{name}" """)
    except duckdb.Error:
        db.close()
        raise
    return db


def query(sql: str, **tables: object) -> list[Any]:
    """The rows of a query on Arrow tables, which it knows by their keywords."""
    with connect() as db:
        for name, table in tables.items():
            db.register(name, table)
        return db.sql(sql).fetchall()
