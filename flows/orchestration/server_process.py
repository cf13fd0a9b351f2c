"""The temporary Prefect server's own process. It exits when standard input speaks or closes."""

import gc
import os
import shutil
import socket
import sys
import threading
from pathlib import Path
from typing import Any

from flows.orchestration.environment import SCRATCH_PREFIX
from flows.orchestration.server import DATABASE_FILE, URL_FILE


def main(folder: Path) -> None:
    """Serve the Prefect API on loopback, and write its address into `folder`."""
    _exit_with_parent(folder)

    # Start-up builds many lasting objects and little garbage: collecting would only slow it.
    gc.disable()
    import uvicorn
    from prefect.server.api.server import create_app

    _create_schema(folder / DATABASE_FILE)
    app = create_app(ephemeral=True)

    # The system picks the port, so two runs cannot race for one.
    listener = socket.create_server(("127.0.0.1", 0))
    # Otherwise a small reply can wait for a delayed acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)

    class AnnouncingServer(uvicorn.Server):
        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            await super().startup(sockets)
            if self.started:
                await _warm_up(app)
                gc.freeze()
                gc.enable()
                _announce(folder, f"http://127.0.0.1:{listener.getsockname()[1]}/api")

    # No pings: a client that is busy with a long step must not be taken for dead.
    config = uvicorn.Config(app, lifespan="on", log_level="error", ws_ping_interval=None)
    AnnouncingServer(config).run([listener])


def _exit_with_parent(folder: Path) -> None:
    """Watch standard input, which every system closes when the parent dies, however it dies."""
    # On Windows a pending read of the real standard input can block the loading of DLLs.
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def watch() -> None:
        parent_was_killed = not os.read(pipe, 1)
        if parent_was_killed and folder.name.startswith(SCRATCH_PREFIX):
            shutil.rmtree(folder, ignore_errors=True)
        # The database is thrown away, so there is nothing to flush.
        os._exit(0)

    threading.Thread(target=watch, daemon=True).start()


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
    main(Path(sys.argv[1]))
