"""The failure of Prefect itself, as opposed to a step."""

from flows.errors import BridgerateError


class PrefectUnavailableError(BridgerateError):
    """There is no working Prefect server. The pipeline can run without one."""

    def __str__(self) -> str:
        return f"{super().__str__()} Add --direct to run without Prefect."
