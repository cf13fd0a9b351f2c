"""Great Expectations' verdict on columns of values.

Run as a script, it answers questions from standard input. So it imports nothing of ours.
"""

import gc
import os
import pickle
import sys
from collections.abc import Mapping, Sequence
from functools import cache
from types import ModuleType
from typing import Any

Expectation = tuple[str, Mapping[str, Any]]  # its type and its arguments, among them a description of its own


def judge(suite: str, columns: Mapping[str, list[Any]], expectations: Sequence[Expectation]) -> list[list[int] | str]:
    """For each expectation, the positions of the values that break it, or else why it could not run."""
    batches = _batches()
    import pandas as pd
    from great_expectations import ExpectationSuite
    from great_expectations.expectations.registry import get_expectation_impl

    frame = pd.DataFrame({name: pd.Series(values, dtype=None if values else float) for name, values in columns.items()})
    batch = batches.get_batch({"dataframe": frame.reindex(range(max(len(frame), 1)))})
    results = batch.validate(
        ExpectationSuite(suite, [get_expectation_impl(kind)(**arguments) for kind, arguments in expectations]),
        result_format={"result_format": "COMPLETE", "partial_unexpected_count": 0},
    ).results
    # An expectation that breaks down does not raise: it comes back with no result.
    verdicts = {
        found.expectation_config.description: list(map(int, found.result.get("unexpected_index_list") or ()))
        if "unexpected_count" in found.result
        else str(found.exception_info)
        for found in results
    }
    return [verdicts[arguments["description"]] for _, arguments in expectations]


@cache
def _batches() -> Any:
    import great_expectations as gx
    from great_expectations.data_context.types.base import ProgressBarsConfig

    context = gx.get_context(mode="ephemeral")
    context.variables.progress_bars = ProgressBarsConfig(globally=False)
    asset = context.data_sources.add_pandas("bridgerate").add_dataframe_asset("frame")
    return asset.add_batch_definition_whole_dataframe("whole")


def _copy_fields_lightly() -> None:
    """pydantic 1 deep-copies every inherited field, types and all, for each of Great Expectations' 370 classes."""
    from pydantic.v1.fields import FieldInfo, ModelField

    def copied(value: Any, _memo: object = None) -> Any:
        """Containers are new. What they end in, such as types and validators, is never changed and so is shared."""
        kind = type(value)
        if kind is list or kind is set:
            return kind(map(copied, value))
        if kind is dict:
            return dict(zip(value, map(copied, value.values()), strict=True))
        if kind is not ModelField and kind is not FieldInfo:
            return value
        twin = object.__new__(kind)
        for name in kind.__slots__:
            setattr(twin, name, copied(getattr(value, name)))
        return twin

    ModelField.__deepcopy__ = FieldInfo.__deepcopy__ = copied  # type: ignore[attr-defined]


def _serve() -> None:
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    gc.disable()
    # Half of its start-up is for statistical tests, charts and optional databases, which we never ask for.
    # If a later version needs them to load, this process fails and the run asks in its own.
    sys.modules.update({name: ModuleType(name) for name in ("scipy", "scipy.stats", "altair")})
    sys.modules.update(dict.fromkeys(("sqlalchemy", "pyarrow")))  # type: ignore[arg-type]  # None: not installed
    _copy_fields_lightly()
    _batches()
    while sys.stdin.buffer.peek():  # type: ignore[union-attr]
        pickle.dump(judge(*pickle.load(sys.stdin.buffer)), answers)
        answers.flush()
    os._exit(0)


if __name__ == "__main__":
    _serve()
