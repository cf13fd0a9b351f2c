"""Start the workbench's server, and stop it cleanly."""

import secrets
import socket
import threading
import time
import webbrowser
from collections.abc import Callable
from contextlib import closing, suppress
from importlib import import_module
from pathlib import Path

import uvicorn

from flows.app.guard import Guard
from flows.app.routes import application
from flows.app.workbench import Workbench

HOST = "127.0.0.1"
_LAST_REQUESTS_S = 5  # for those under way when it stops


def serve(out: Path, announce: Callable[[str], None], *, browser: bool, idle_s: float | None = None) -> None:
    """Until Ctrl-C or the page's Stop, or until no page has been open for `idle_s`."""
    with closing(Workbench(out)) as bench, socket.create_server((HOST, 0)) as listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or each answer waits 40 ms
        host, token = f"{HOST}:{listener.getsockname()[1]}", secrets.token_urlsafe(24)
        config = uvicorn.Config(
            Guard(application(bench), host, token),
            loop="asyncio",
            ws="none",
            lifespan="off",
            log_config=None,
            access_log=False,  # it would hold the token
            proxy_headers=False,
            timeout_graceful_shutdown=_LAST_REQUESTS_S,
        )
        server, address = uvicorn.Server(config), f"http://{host}/{token}/"
        threading.Thread(target=_watch, args=(server, bench, idle_s), daemon=True).start()
        with suppress(KeyboardInterrupt):
            announce(address)
            if browser:  # opening one can block until it is closed
                threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
            # Or the first number typed would wait for it.
            threading.Thread(target=import_module, args=("scipy.optimize",)).start()
            server.run([listener])


def _watch(server: uvicorn.Server, bench: Workbench, idle_s: float | None) -> None:
    while not bench.stopping.wait(idle_s and idle_s / 10):
        if idle_s and time.monotonic() - bench.last_request > idle_s and not bench.runs.status.running:
            break
    server.should_exit = True
