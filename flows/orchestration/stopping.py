"""Turn Ctrl-C and a service manager's signal into an orderly stop."""

import signal
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGBREAK") if hasattr(signal, name)]
_POLL_S = 0.1


class StopRequest:
    """Not a `threading.Event`: a signal handler that takes its lock can deadlock, and Windows cannot interrupt it."""

    requested = False

    def request(self, *_: object) -> None:
        self.requested = True

    def sleep(self, seconds: float) -> None:
        deadline = time.monotonic() + seconds
        while not self.requested and time.monotonic() < deadline:
            time.sleep(_POLL_S)


@contextmanager
def stop_on_signals() -> Iterator[StopRequest]:
    stop = StopRequest()
    with ExitStack() as restore:
        for number in _SIGNALS:
            restore.callback(signal.signal, number, signal.signal(number, stop.request))
        yield stop
