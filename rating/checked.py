"""Guard the formulas that the library offers against numbers that mean nothing."""

import inspect
from collections.abc import Callable
from dataclasses import is_dataclass
from functools import wraps
from typing import Any

import numpy as np


class InputError(ValueError):
    """A value cannot be rated. The message names it and says why."""


def checked(formula: Callable[..., Any], *may_be_negative: str) -> Callable[..., Any]:
    """The formula for plain numbers or arrays. A scalar result is a float."""
    signature = inspect.signature(formula)

    @wraps(formula)
    def call(*arguments: Any, **keywords: Any) -> Any:
        bound = signature.bind(*arguments, **keywords)
        for name, value in bound.arguments.items():
            for part, number in vars(value).items() if is_dataclass(value) else [(name, value)]:
                for single in number if isinstance(number, tuple) else [number]:
                    _require_number(part, single, part in may_be_negative)
            if isinstance(value, list):
                bound.arguments[name] = np.array(value, dtype=float)
            elif isinstance(value, tuple):
                bound.arguments[name] = tuple(np.array(single, dtype=float) for single in value)
        try:
            with np.errstate(divide="raise"):
                result = formula(*bound.args, **bound.kwargs)
        except (ZeroDivisionError, FloatingPointError):
            raise InputError(f"{formula.__name__}: a length, count or stiffness is 0.") from None
        return float(result) if np.ndim(result) == 0 else result

    return call


def _require_number(name: str, value: Any, may_be_negative: bool) -> None:
    numbers = np.asarray(value)
    if numbers.dtype.kind not in "biuf" or np.isnan(numbers).any():
        raise InputError(f"{name}: {value!r} is not a number.")
    if not may_be_negative and (numbers < 0).any():
        raise InputError(f"{name}: {value!r} is negative.")
