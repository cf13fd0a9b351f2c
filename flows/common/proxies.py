"""The user's proxy settings, which Python takes from the environment or, if that has none, from the system."""

import urllib.request
from typing import Any

LOOPBACK_HOSTS = ("127.0.0.1", "localhost", "::1")
_OUR_VARIABLES = {"no": ",".join(LOOPBACK_HOSTS)}


def direct_variables(host: str) -> dict[str, str]:
    """What to add to the environment for httpx to reach `host` directly, if it should.

    httpx knows neither that loopback needs no proxy nor the system's bypass list. Any variable hides the system's
    proxy from it, and `proxy_handler` sees past ours.
    """
    given = urllib.request.getproxies_environment()
    if given.get("no") == "*" or not (host in LOOPBACK_HOSTS or (not given and _of_system("proxy_bypass", host))):
        return {}
    # httpx sets up a SOCKS proxy even for a host that bypasses it, and fails without socksio. Downloads cannot use one.
    values = {scheme: "" for scheme, proxy in given.items() if scheme != "no" and proxy.startswith("socks")}
    values["no"] = ",".join(dict.fromkeys(filter(None, (*given.get("no", "").split(","), *LOOPBACK_HOSTS))))
    return {name: value for scheme, value in values.items() for name in (f"{scheme}_proxy", f"{scheme.upper()}_PROXY")}


def proxy_handler() -> urllib.request.ProxyHandler:
    """Sends a request the same way under Prefect as without it."""
    if urllib.request.getproxies_environment() != _OUR_VARIABLES:
        return urllib.request.ProxyHandler()
    return _SystemProxies(_of_system("getproxies") or {})


class _SystemProxies(urllib.request.ProxyHandler):
    def proxy_open(self, req: urllib.request.Request, proxy: str, type: str) -> Any:
        return None if _of_system("proxy_bypass", req.host) else super().proxy_open(req, proxy, type)


def _of_system(function: str, *arguments: str) -> Any:
    """urllib's answer from Windows' registry or macOS's settings. Other systems have only the environment."""
    for source in ("registry", "macosx_sysconf"):
        if ask := getattr(urllib.request, f"{function}_{source}", None):
            return ask(*arguments)
    return None
