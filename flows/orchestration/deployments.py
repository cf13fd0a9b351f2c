"""Keep a Prefect server's deployments equal to the jobs of one file."""

from collections.abc import Sequence
from importlib.metadata import version
from uuid import UUID

from prefect.client.orchestration import SyncPrefectClient
from prefect.client.schemas import filters
from prefect.client.schemas.actions import DeploymentScheduleCreate, GlobalConcurrencyLimitUpdate
from prefect.client.schemas.objects import FlowRun, StateType
from prefect.client.schemas.schedules import CronSchedule

from flows.errors import BridgerateError
from schemas.jobs import Job

FLOW_NAME = "bridgerate"
_PAGE = 200  # the most that a server gives at once


def deploy(client: SyncPrefectClient, jobs: Sequence[Job], owner: str) -> dict[UUID, Job]:
    """`owner` tags this file's deployments, so that those of other files on the server are left alone."""
    flow_id = client.create_flow_from_name(FLOW_NAME)
    of_flow = filters.FlowFilter(id=filters.FlowFilterId(any_=[flow_id]))
    existing = client.read_deployments(flow_filter=of_flow, limit=_PAGE)
    while page := client.read_deployments(flow_filter=of_flow, limit=_PAGE, offset=len(existing)):
        existing += page
    names = {job.name for job in jobs}
    if taken := [found.name for found in existing if found.name in names and owner not in found.tags]:
        raise BridgerateError(
            f"The Prefect server has a deployment '{FLOW_NAME}/{taken[0]}' from another jobs file or machine. "
            "Rename the job, or delete that deployment if this file has moved."
        )
    for found in existing:
        if owner in found.tags and found.name not in names:
            client.delete_deployment(found.id)  # with its scheduled runs
    paused = {found.name for found in existing if found.paused}
    return {
        client.create_deployment(
            flow_id,
            job.name,
            version=version("bridgerate"),
            schedules=[DeploymentScheduleCreate(schedule=CronSchedule(cron=job.cron, timezone=job.timezone))],
            concurrency_limit=1,
            description=f"Publishes to `{job.out}`. Runs while `bridgerate schedule` is running.",
            tags=[owner],
            paused=job.name in paused,
        ): job
        for job in jobs
    }


def unfinished_runs(client: SyncPrefectClient, deployment_id: UUID) -> list[FlowRun]:
    begun = filters.FlowRunFilterStateType(any_=[StateType.PENDING, StateType.RUNNING, StateType.CANCELLING])
    return client.read_flow_runs(
        deployment_filter=filters.DeploymentFilter(id=filters.DeploymentFilterId(any_=[deployment_id])),
        flow_run_filter=filters.FlowRunFilter(state=filters.FlowRunFilterState(type=begun)),
    )


def free_slot(client: SyncPrefectClient, deployment_id: UUID) -> None:
    """A server that is killed forgets the lease on a slot, but not that the slot is taken."""
    limit = client.read_deployment(deployment_id).global_concurrency_limit
    if limit and limit.active_slots:
        client.update_global_concurrency_limit(limit.name, GlobalConcurrencyLimitUpdate(active_slots=0))
