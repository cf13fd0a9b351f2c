"""A local Prefect server's own process. It exits when standard input speaks or closes."""

import errno
import gc
import os
import shutil
import socket
import sys
import threading
from pathlib import Path
from typing import Any

from flows.orchestration.children import when_parent_lets_go
from flows.orchestration.environment import SCRATCH_PREFIX
from flows.orchestration.server import DATABASE_FILE, URL_FILE


def main(folder: Path, port: int) -> None:
    """Serve Prefect on loopback, and write its address into `folder`. With port 0 the server is a temporary one."""
    is_temporary, migrated = not port, threading.Event()

    def leave(parent_was_killed: bool) -> None:
        if not is_temporary:
            # SQLite survives a sudden end, but half a migration would not.
            migrated.wait()
        elif parent_was_killed and folder.name.startswith(SCRATCH_PREFIX):
            shutil.rmtree(folder, ignore_errors=True)
        os._exit(0)

    when_parent_lets_go(leave)
    listener = _listen(port)

    # Start-up builds many lasting objects and little garbage: collecting would only slow it.
    gc.disable()
    import uvicorn
    from prefect.server.api.server import create_app

    if is_temporary:
        _create_schema(folder / DATABASE_FILE)
    app = create_app(ephemeral=is_temporary)

    class AnnouncingServer(uvicorn.Server):
        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            await super().startup(sockets)
            migrated.set()
            if self.started:
                await _warm_up(app)
                gc.freeze()
                gc.enable()
                _announce(folder, f"http://127.0.0.1:{listener.getsockname()[1]}/api")

    # No pings: a client that is busy with a long step must not be taken for dead.
    config = uvicorn.Config(app, lifespan="on", log_level="error", ws_ping_interval=None)
    AnnouncingServer(config).run([listener])


def _listen(port: int) -> socket.socket:
    try:
        # For port 0 the system picks one, so two runs cannot race for it.
        listener = socket.create_server(("127.0.0.1", port))
    except OSError as error:
        cause = "is in use" if error.errno == errno.EADDRINUSE else "is not allowed"
        sys.exit(f"port {port} {cause}: set another port at the top of the jobs file, or set PREFECT_API_URL")
    # Otherwise a small reply can wait for a delayed acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _create_schema(database: Path) -> None:
    """Create the tables from Prefect's models, which is seconds faster than replaying its migrations."""
    import sqlalchemy as sa
    from prefect.server.database.orm_models import Base

    engine = sa.create_engine(sa.URL.create("sqlite", database=str(database)))
    with engine.begin() as connection:
        connection.exec_driver_sql("PRAGMA synchronous = OFF")
        # Not `create_all`: the models give two indexes one name. Upserts need only the unique ones.
        for table in Base.metadata.tables.values():
            connection.execute(sa.schema.CreateTable(table))
            for index in table.indexes:
                if index.unique:
                    index.create(connection)
    engine.dispose()


async def _warm_up(app: Any) -> None:
    """Build the routes and mappers that the first request would wait for, while the parent still imports."""
    import httpx
    from sqlalchemy.orm import configure_mappers

    configure_mappers()
    user, _, password = os.environ["PREFECT_SERVER_API_AUTH_STRING"].partition(":")
    async with httpx.AsyncClient(transport=httpx.ASGITransport(app), auth=(user, password)) as client:
        await client.get("http://127.0.0.1/api/hello")


def _announce(folder: Path, url: str) -> None:
    # Renamed into place, so that the parent never reads half an address.
    draft = folder / f"{URL_FILE}.part"
    draft.write_text(url, encoding="utf-8")
    draft.replace(folder / URL_FILE)


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
