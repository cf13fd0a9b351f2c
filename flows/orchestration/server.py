"""Start and stop the temporary Prefect server. The process itself is `server_process`."""

import os
import secrets
import subprocess
import sys
import time
from pathlib import Path

from flows.orchestration.errors import PrefectUnavailableError

URL_FILE = "url.txt"
DATABASE_FILE = "prefect.db"
_LOG_FILE = "server.log"

# Generous, for a first start without bytecode under a virus scanner. A crash is noticed at once.
_START_TIMEOUT_S = 120
_STOP_TIMEOUT_S = 3
_POLL_S = 0.02

# One flow run needs the API and the service that records task runs, and no other.
_SWITCHED_OFF = (
    "PREFECT_SERVER_DATABASE_MIGRATE_ON_START",
    "PREFECT_SERVER_EVENTS_STREAM_OUT_ENABLED",
    "PREFECT_SERVER_MEMOIZE_BLOCK_AUTO_REGISTRATION",
    "PREFECT_SERVER_REGISTER_BLOCKS_ON_START",
    "PREFECT_SERVER_SERVICES_EVENT_PERSISTER_ENABLED",
    "PREFECT_SERVER_SERVICES_TRIGGERS_ENABLED",
)


class TemporaryServer:
    """A Prefect server on a free loopback port, with all its files in `folder`."""

    def __init__(self, folder: Path) -> None:
        # Loopback is open to every account on a shared machine.
        self.credentials = f"bridgerate:{secrets.token_urlsafe()}"
        self._folder = folder
        self._process: subprocess.Popen[bytes] | None = None

    def start(self) -> None:
        """Launch the process and return without waiting for it."""
        try:
            with (self._folder / _LOG_FILE).open("wb") as log:
                self._process = subprocess.Popen(
                    [sys.executable, "-m", "flows.orchestration.server_process", str(self._folder)],
                    # Prefect reads .env and prefect.toml from the working folder.
                    cwd=self._folder,
                    env=self._environment(),
                    stdin=subprocess.PIPE,
                    stdout=log,
                    stderr=log,
                    # Out of reach of Ctrl-C, on POSIX and on Windows, so that it can record the interruption.
                    start_new_session=True,
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
        except OSError as error:
            raise _not_started(str(error)) from error

    def wait_for_url(self) -> str:
        """The address of the API, once it takes requests."""
        assert self._process is not None, "start() comes first"
        url_file = self._folder / URL_FILE
        deadline = time.monotonic() + _START_TIMEOUT_S
        while not url_file.exists():
            if (code := self._process.poll()) is not None:
                log = (self._folder / _LOG_FILE).read_text(encoding="utf-8", errors="replace").strip()
                raise _not_started(log.splitlines()[-1] if log else f"exit code {code}")
            if time.monotonic() > deadline:
                raise _not_started(f"no answer in {_START_TIMEOUT_S} s")
            time.sleep(_POLL_S)
        return url_file.read_text(encoding="utf-8")

    def stop(self) -> None:
        """End the process, if there is one, and wait until it is gone."""
        if self._process is None:
            return
        process, self._process = self._process, None
        try:
            process.communicate(b"stop", timeout=_STOP_TIMEOUT_S)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()

    def _environment(self) -> dict[str, str]:
        # The user's Prefect settings could name their own database. The child sets the telemetry switches
        # again as it imports `flows`.
        inherited = {name: value for name, value in os.environ.items() if not name.upper().startswith("PREFECT_")}
        return {
            **inherited,
            **dict.fromkeys(_SWITCHED_OFF, "false"),
            "PREFECT_HOME": str(self._folder),
            "PREFECT_SERVER_API_AUTH_STRING": self.credentials,
            # The same modules as here, although the working folder differs.
            "PYTHONPATH": os.pathsep.join(str(Path(entry).absolute()) for entry in sys.path),
            "PYTHONIOENCODING": "utf-8",
        }


def _not_started(reason: str) -> PrefectUnavailableError:
    return PrefectUnavailableError(f"The temporary Prefect server did not start ({reason}).")
