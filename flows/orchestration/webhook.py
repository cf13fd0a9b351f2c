"""Post a job's failures and new P1 bridges to its webhook."""

import base64
import json
import time
import urllib.error
import urllib.request
from collections.abc import Callable
from typing import Any
from urllib.parse import unquote, urlsplit

from schemas.jobs import Job

_WAITS_S = (0, 1, 5)
_TIMEOUT_S = 10


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """A redirected POST would arrive as an empty GET, and pass for delivered."""

    def redirect_request(self, *_: Any, **__: Any) -> None:
        return None


def notify(job: Job, event: str, text: str, warn: Callable[[str], None], **facts: Any) -> None:
    """Never raises. Any part of the address may be a secret, so no warning shows it."""
    if not job.webhook:
        return
    payload = {"event": event, "job": job.name, "text": f"bridgerate, {job.name}: {text}", **facts}
    for wait_s in _WAITS_S:
        time.sleep(wait_s)
        try:
            _post(job.webhook, json.dumps(payload, default=str).encode())
            return
        except urllib.error.HTTPError as error:
            fault = f"HTTP {error.code}"
            error.close()
            if error.code < 500 and error.code not in (408, 429):
                break
        except Exception as error:
            cause = getattr(error, "reason", error)
            fault = getattr(cause, "strerror", None) or type(cause).__name__
    warn(f"The webhook did not take the '{event}' message ({fault}).")


def _post(url: str, body: bytes) -> None:
    address = urlsplit(url)
    credentials, _, host = address.netloc.rpartition("@")
    headers = {"Content-Type": "application/json", "User-Agent": "bridgerate"}
    if credentials:
        headers["Authorization"] = f"Basic {base64.b64encode(unquote(credentials).encode()).decode()}"
    request = urllib.request.Request(address._replace(netloc=host).geturl(), body, headers)
    urllib.request.build_opener(_NoRedirects).open(request, timeout=_TIMEOUT_S).close()
