"""A run in the background, one at a time, with its progress."""

import logging
import threading
from collections.abc import Callable
from dataclasses import dataclass, field

from flows.app.folder import ConflictError
from flows.common.findings import LOSS_CAUSES
from flows.errors import BridgerateError
from flows.ingest.sources import Sources
from flows.pipeline import STAGES, Runner, rate_inventory
from flows.reports.summary import RunSummary


@dataclass
class Status:
    running: bool = False
    steps: list[str] = field(default_factory=list)
    share: float = 0.0  # of the stages
    error: str = ""
    notices: list[str] = field(default_factory=list)  # what must not be missed, once it is published
    causes_told: tuple[str, ...] = LOSS_CAUSES  # of the findings that the notices stand for


class Runs:
    def __init__(self, stopping: threading.Event) -> None:
        self.status, self._stopping, self._thread = Status(), stopping, threading.Thread()

    def require_idle(self) -> None:
        if self.status.running:
            raise ConflictError("A run is under way. Try again when it has ended.")

    def start(self, sources: Sources, then: Callable[[RunSummary], list[str]]) -> None:
        self.require_idle()
        self.status = Status(running=True)
        self._thread = threading.Thread(target=self._run, args=(sources, then, self.status))
        self._thread.start()

    def wait(self) -> None:
        if self._thread.is_alive():
            self._thread.join()

    def _run(self, sources: Sources, then: Callable[[RunSummary], list[str]], status: Status) -> None:
        def progress(step: str) -> None:
            if self._stopping.is_set():
                raise BridgerateError("Stopped.")
            status.steps.append(step)
            status.share = len({*status.steps} & {*STAGES.values()}) / len(STAGES)

        try:
            status.notices = then(rate_inventory(sources, Runner(progress)))
        except BridgerateError as error:
            status.error = str(error)
        except Exception as error:
            logging.getLogger(__name__).exception("The run failed")
            status.error = f"The run failed, by a fault in bridgerate: {error!r}. The last results stay."
        finally:
            status.running = False
