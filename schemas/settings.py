"""The base of every table in a TOML file that users edit."""

from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field


class Settings(BaseModel):
    """Strict, so that a mistyped key or `true` for a number is an error and never a silent default."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)

    def _require_rising(self, *names: str) -> Self:
        values = [getattr(self, name) for name in names]
        if values != sorted(values):
            raise ValueError(" must not exceed ".join(names))
        return self


def setting(
    default: Any,
    description: str,
    low: float | None = None,
    high: float | None = None,
    *,
    recalled: bool = False,
) -> Any:
    """A setting with its default and range. `recalled` marks a code value not checked against the book."""
    return Field(default, description=description, ge=low, le=high, json_schema_extra={"recalled": recalled})
