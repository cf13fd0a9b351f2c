"""Start and stop a local Prefect server. The process itself is `server_process`."""

import os
import secrets
import subprocess
import time
from pathlib import Path

from flows.orchestration.children import last_words, start_child, stop_child
from flows.orchestration.errors import PrefectUnavailableError

URL_FILE = "url.txt"
DATABASE_FILE = "prefect.db"
_LOG_FILE = "server.log"

# Generous, for a first start without bytecode under a virus scanner. A crash is noticed at once.
_START_TIMEOUT_S = 120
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


class _LocalServer:
    """A Prefect server on loopback, with all its files in `folder`."""

    _kind: str
    _stop_timeout_s: float

    def __init__(self, folder: Path, port: int, settings: dict[str, str]) -> None:
        # Loopback is open to every account on a shared machine.
        self.credentials = f"bridgerate:{secrets.token_urlsafe()}"
        self._folder, self._port, self._settings = folder, port, settings
        self._process: subprocess.Popen[bytes] | None = None

    def start(self) -> None:
        """Launch the process and return without waiting for it."""
        try:
            self._prepare()
            with (self._folder / _LOG_FILE).open("wb") as log:
                # In its own folder, since Prefect reads .env and prefect.toml from the working folder.
                self._process = start_child(
                    "server_process", [self._folder, self._port], self._folder, self._environment(), log
                )
        except OSError as error:
            raise self._failure("did not start", str(error)) from error

    def wait_for_url(self) -> str:
        """The address of the API, once it takes requests."""
        url_file = self._folder / URL_FILE
        deadline = time.monotonic() + _START_TIMEOUT_S
        while not url_file.exists():
            self.check("did not start")
            if time.monotonic() > deadline:
                raise self._failure("did not start", f"no answer in {_START_TIMEOUT_S} s")
            time.sleep(_POLL_S)
        return url_file.read_text(encoding="utf-8")

    def check(self, otherwise: str = "has stopped") -> None:
        assert self._process is not None, "start() comes first"
        if (code := self._process.poll()) is not None:
            raise self._failure(otherwise, last_words(self._folder / _LOG_FILE, code))

    def stop(self) -> None:
        """End the process, if there is one, and wait until it is gone."""
        if self._process is not None:
            process, self._process = self._process, None
            stop_child(process, self._stop_timeout_s)

    def _prepare(self) -> None:
        (self._folder / URL_FILE).unlink(missing_ok=True)

    def _environment(self) -> dict[str, str]:
        # The user's Prefect settings could name their own database. The child sets the telemetry switches
        # again as it imports `flows`.
        inherited = {name: value for name, value in os.environ.items() if not name.upper().startswith("PREFECT_")}
        ours = {"PREFECT_HOME": str(self._folder), "PREFECT_SERVER_API_AUTH_STRING": self.credentials}
        return inherited | self._settings | ours

    def _failure(self, what: str, reason: str) -> PrefectUnavailableError:
        return PrefectUnavailableError(f"The {self._kind} Prefect server {what} ({reason}).")


class TemporaryServer(_LocalServer):
    """For one run: a free port, and neither schedules nor a UI."""

    _kind = "temporary"
    _stop_timeout_s = 3

    def __init__(self, folder: Path) -> None:
        super().__init__(folder, 0, dict.fromkeys(_SWITCHED_OFF, "false"))


class PersistentServer(_LocalServer):
    """A whole server, whose history and password last from one start to the next."""

    _kind = "local"
    _stop_timeout_s = _START_TIMEOUT_S  # It first finishes migrating its database.

    def __init__(self, folder: Path, port: int) -> None:
        settings = {
            "PREFECT_SERVER_UI_API_URL": "/api",
            # By default the UI is unpacked inside the installed package, which a service may not write to.
            "PREFECT_SERVER_UI_STATIC_DIRECTORY": str(folder / "ui"),
            # Flow runs older than 90 days go, so that the database does not grow for years.
            "PREFECT_SERVER_SERVICES_DB_VACUUM_ENABLED": "events,flow_runs",
        }
        super().__init__(folder, port, settings)
        self.password_file = folder / "password.txt"

    def _prepare(self) -> None:
        super()._prepare()
        self.password_file.touch(mode=0o600)
        if kept := self.password_file.read_text("utf-8-sig", errors="replace").strip():
            self.credentials = kept
        else:
            self.password_file.write_text(self.credentials, "utf-8")
