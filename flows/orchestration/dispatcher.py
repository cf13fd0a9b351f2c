"""Start the runs that the Prefect server has scheduled.

Prefect's own runner would start every missed run, and would let whoever can edit a deployment choose the code.
"""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import copy_context
from datetime import UTC, datetime
from uuid import UUID

import httpx
from prefect.client.orchestration import SyncPrefectClient
from prefect.exceptions import PrefectException
from prefect.settings import get_current_settings
from prefect.states import Cancelled

from flows.errors import BridgerateError
from flows.orchestration.client import reason_of
from flows.orchestration.stopping import StopRequest
from flows.orchestration.supervisor import Supervisor

OUTAGE_REPORTED_AFTER_S = 300


class Dispatcher:
    def __init__(
        self, client: SyncPrefectClient, supervisors: Sequence[Supervisor], parallel_jobs: int, stop: StopRequest
    ) -> None:
        self._client, self._parallel_jobs, self._stop = client, parallel_jobs, stop
        self._supervisors = {supervisor.deployment_id: supervisor for supervisor in supervisors}
        self._running: dict[UUID, Future[None]] = {}
        self._last_answer, self._outage_reported = time.monotonic(), False

    def serve(self, check_server: Callable[[], None]) -> None:
        """Until a stop is requested or `check_server` raises. Returns once every run has ended."""
        with ThreadPoolExecutor(self._parallel_jobs) as pool:
            try:
                while not self._stop.requested:
                    check_server()
                    self._poll(pool)
                    self._stop.sleep(get_current_settings().runner.poll_frequency)
            except BridgerateError as error:
                self._report_to_all(str(error))
                raise
            finally:
                self._stop.request()

    def _poll(self, pool: ThreadPoolExecutor) -> None:
        try:
            self._start_due_runs(pool)
        except (httpx.HTTPError, PrefectException, ValueError) as error:
            if not self._outage_reported and time.monotonic() - self._last_answer >= OUTAGE_REPORTED_AFTER_S:
                self._outage_reported = True
                self._report_to_all(f"No run can start until the Prefect server answers again ({reason_of(error)}).")
        else:
            self._last_answer, self._outage_reported = time.monotonic(), False

    def _start_due_runs(self, pool: ThreadPoolExecutor) -> None:
        self._running = {job: run for job, run in self._running.items() if not run.done()}
        due, superseded = self._due_runs()
        # Every run reads the inputs as they are now, so one makes up for all that were missed.
        for flow_run_id in superseded:
            if self._stop.requested:
                return
            self._client.set_flow_run_state(
                flow_run_id, Cancelled(name="Missed", message="A later run stands in."), force=True
            )
        # The server answers in pages, so there may be later runs yet.
        if superseded:
            self._start_due_runs(pool)
            return
        for job, flow_run_id in due.items():
            if job not in self._running and len(self._running) < self._parallel_jobs and not self._stop.requested:
                self._running[job] = pool.submit(copy_context().run, _supervise, self._supervisors[job], flow_run_id)

    def _due_runs(self) -> tuple[dict[UUID, UUID], list[UUID]]:
        """The newest due run of each job, longest wait first, and the other due runs."""
        runs = self._client.get_scheduled_flow_runs_for_deployments(list(self._supervisors), datetime.now(UTC))
        newest = {run.deployment_id: run.id for run in runs if run.deployment_id}
        return newest, [run.id for run in runs if run.id not in newest.values()]

    def _report_to_all(self, text: str) -> None:
        for supervisor in self._supervisors.values():
            supervisor.say(text)
            supervisor.report("stalled", text)


def _supervise(supervisor: Supervisor, flow_run_id: UUID) -> None:
    try:
        supervisor.run(flow_run_id)
    except Exception as error:  # The other jobs, and this job's next run, must go on.
        supervisor.say(f"The run could not be recorded in Prefect ({reason_of(error)}).")
