"""Get an input's bytes, from a file or from a URL that the user names."""

import errno
import http.client
import io
import time
import urllib.error
import urllib.request
from pathlib import Path
from stat import S_ISREG
from urllib.parse import unquote, urlsplit

from flows.errors import InputRefusedError, PassingFaultError
from flows.ingest.unpack import MEGABYTE
from flows.request import is_url
from schemas.policy import LimitsPolicy

_PASSING_ERRORS = (errno.EIO, errno.ESTALE, errno.ETIMEDOUT, errno.EBUSY, errno.EHOSTUNREACH, errno.ECONNRESET)
_PASSING_STATUSES = (408, 429, 500, 502, 503, 504)


def shown(location: str) -> str:
    """A URL without its password or query, which may hold a token; a path as it is."""
    if not is_url(location):
        return location
    scheme, _, rest = location.partition("://")
    host, slash, path = rest.split("?")[0].split("#")[0].partition("/")
    return f"{scheme}://{host.rpartition('@')[2]}{slash}{path}"


def short_name(location: str) -> str:
    return unquote(shown(location).rstrip("/").rpartition("/")[2]) if is_url(location) else Path(location).name


def fetch(location: str, limits: LimitsPolicy) -> bytes:
    return _download(location, limits) if is_url(location) else read_file(Path(location), limits)


def read_file(path: Path, limits: LimitsPolicy) -> bytes:
    try:
        before = path.stat()
        _require_size(str(path), before.st_size, limits)
        data, after = path.read_bytes(), path.stat()
    except FileNotFoundError:
        raise InputRefusedError(f"{path}: there is no such file.") from None
    except (OSError, ValueError) as error:
        message = f"{path}: cannot be read ({getattr(error, 'strerror', error)})."
        if isinstance(error, PermissionError) and not path.is_dir():
            raise PassingFaultError(f"{message} Is it open in Excel or another program?") from None
        passing = getattr(error, "errno", None) in _PASSING_ERRORS
        raise (PassingFaultError if passing else InputRefusedError)(message) from None
    if S_ISREG(after.st_mode) and (before.st_mtime_ns, before.st_size, len(data)) != (
        after.st_mtime_ns,
        after.st_size,
        after.st_size,
    ):
        raise PassingFaultError(f"{path}: it changed while it was read. Try again when it has been written.")
    return data


def _require_size(name: str, size_bytes: int, limits: LimitsPolicy) -> None:
    if size_bytes > limits.max_file_mb * MEGABYTE:
        raise InputRefusedError(f"{name}: it is larger than {limits.max_file_mb:,g} MB (limits.max_file_mb).")


def _download(url: str, limits: LimitsPolicy) -> bytes:
    for attempt in range(limits.download_retries + 1):
        time.sleep(limits.retry_wait_s * (2**attempt - 1))
        try:
            return _download_once(url, limits)
        except urllib.error.HTTPError as error:
            fault = f"the server answered {error.code} {error.reason}"
            error.close()
            if error.code not in _PASSING_STATUSES:
                raise InputRefusedError(f"{shown(url)}: {fault}.") from None
        except (http.client.InvalidURL, ValueError):
            raise InputRefusedError(f"{shown(url)}: this is not an address that can be opened.") from None
        except (OSError, http.client.HTTPException) as error:
            fault = str(getattr(error, "reason", error))
    raise PassingFaultError(f"{shown(url)}: no download in {limits.download_retries + 1} tries ({fault}).")


def _download_once(url: str, limits: LimitsPolicy) -> bytes:
    address = urlsplit(url)
    request = urllib.request.Request(
        address._replace(path=address.path.replace(" ", "%20")).geturl(), headers={"User-Agent": "bridgerate"}
    )
    deadline, data = time.monotonic() + limits.max_download_s, io.BytesIO()
    with urllib.request.build_opener().open(request, timeout=limits.download_timeout_s) as response:
        promised = response.length
        _require_size(shown(url), promised or 0, limits)
        while block := response.read1(MEGABYTE):
            data.write(block)
            _require_size(shown(url), data.tell(), limits)
            if time.monotonic() > deadline:
                raise TimeoutError("it took longer than limits.max_download_s")
    if promised and data.tell() < promised:
        raise ConnectionError(f"it stopped after {data.tell():,} of {promised:,} bytes")
    return data.getvalue()
