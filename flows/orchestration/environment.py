"""Changes to the process's surroundings that last for one run."""

import os
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import getproxies

from flows.orchestration.errors import PrefectUnavailableError

SCRATCH_PREFIX = "bridgerate-prefect-"
_LOOPBACK_HOSTS = {"127.0.0.1", "::1", "localhost"}


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """A folder that no other run shares."""
    try:
        folder = tempfile.TemporaryDirectory(prefix=SCRATCH_PREFIX, ignore_cleanup_errors=True)
    except OSError as error:
        raise PrefectUnavailableError(f"Prefect needs a temporary folder ({error}).") from error
    with folder as name:
        yield Path(name).resolve()


@contextmanager
def usable_home(stand_in: Path) -> Iterator[None]:
    """Let Prefect load for a user whose home folder is read-only, missing or closed."""
    variables = {}
    try:
        (Path.home() / ".prefect" / "profiles.toml").exists()
    except (OSError, RuntimeError):
        variables = dict.fromkeys(("HOME", "USERPROFILE"), str(stand_in))
    with _environment(variables), warnings.catch_warnings():
        warnings.filterwarnings("ignore", message="Failed to create the Prefect home directory")
        yield


@contextmanager
def no_proxy_for_loopback(url: str) -> Iterator[None]:
    """Reach a server on this machine directly. A remote one keeps the user's proxy."""
    variables: dict[str, str] = {}
    if urlsplit(url).hostname in _LOOPBACK_HOSTS:
        # Setting any proxy variable hides the Windows system proxy, which a download may need: so name it too.
        proxies = {scheme: proxy for scheme, proxy in getproxies().items() if scheme in ("http", "https", "all", "no")}
        bypassed = ",".join(filter(None, (proxies.pop("no", ""), "127.0.0.1", "localhost", "::1")))
        # httpx sets up a SOCKS proxy even for a host that bypasses it, and fails without socksio.
        proxies["no"] = "*" if any(proxy.startswith("socks") for proxy in proxies.values()) else bypassed
        for scheme, value in proxies.items():
            variables |= dict.fromkeys((f"{scheme}_proxy", f"{scheme.upper()}_PROXY"), value)
    with _environment(variables):
        yield


@contextmanager
def _environment(variables: dict[str, str]) -> Iterator[None]:
    before = {name: os.environ.get(name) for name in variables}
    os.environ.update(variables)
    try:
        yield
    finally:
        for name, value in before.items():
            if value is None:
                os.environ.pop(name, None)
            else:
                os.environ[name] = value
