"""Numbers that remember how they were computed, so that the rating's own functions can show their working."""

import math
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from cProfile import Profile
from dataclasses import is_dataclass
from inspect import getargvalues
from types import FrameType
from typing import Any, NamedTuple

import numpy as np


class Term(NamedTuple):
    """A value and the operation that gave it. The same calculation, done twice, gives equal terms."""

    operation: str  # a numpy function's name, or "number", "given" or "chosen"
    value: float
    operands: tuple["Term", ...] = ()
    tag: str = ""  # tells apart what is otherwise alike


class Recorded(np.ndarray):
    """An array of one number. Comparisons give plain arrays, so a choice keeps only the branch taken."""

    term: Term

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        result = getattr(ufunc, method)(*map(np.asarray, inputs), **options)
        if result.dtype == bool:
            return result
        operands = tuple(map(term_of, inputs))
        # A factor of 1, such as no section loss, must not make a second calculation out of the first.
        if ufunc in (np.multiply, np.divide) and operands[1] == Term("number", 1):
            return inputs[0]
        return recorded(Term(ufunc.__name__, scalar(result), operands))

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        match function.__name__, *arguments:
            case "where", condition, if_true, if_false:
                return _chosen(if_true if np.all(condition) else if_false, if_true, if_false)
            case "select", conditions, choices, *default:
                taken = [choice for holds, choice in zip(conditions, choices, strict=True) if np.all(holds)]
                return _chosen([*taken, *default, 0][0], *choices)
            case "nan_to_num", value:
                return _chosen(0 if np.isnan(value) else value, value)
            case "clip", value, least, most:
                return np.minimum(np.maximum(value, least), most)
        return function(*map(np.asarray, arguments), **options)


def scalar(value: Any) -> float:
    number = math.nan if value is None else float(np.asarray(value).flat[0])
    # Tuples take the one `math.nan` as equal to itself.
    return math.nan if math.isnan(number) else number


def recorded(term: Term) -> Recorded:
    array = np.array([term.value]).view(Recorded)
    array.term = term
    return array


def term_of(value: Any) -> Term:
    return value.term if isinstance(value, Recorded) else Term("number", scalar(value))


def _chosen(taken: Any, *among: Any) -> Recorded:
    return recorded(Term("chosen", scalar(taken), (term_of(taken),), str(hash(tuple(map(term_of, among))))))


@contextmanager
def watching_names(notice: Callable[[str, Term], None]) -> Iterator[None]:
    """As each function of `rating` returns, report what it called the values that it computed.

    A name is that of a local, of the function, or of a key or field of its result. A caller reports after its callee.
    """

    def on_event(frame: FrameType, event: str, result: Any) -> None:
        if event != "return" or not frame.f_globals.get("__name__", "").startswith("rating."):
            return
        parameters, _, _, variables = getargvalues(frame)
        names = {name: value for name, value in variables.items() if name not in parameters}
        parts = vars(result) if is_dataclass(result) else result
        names |= parts if isinstance(parts, dict) else {frame.f_code.co_name: result}
        for name, value in names.items():
            if isinstance(value, Recorded) and value.term.operands:
                notice(name, value.term)

    with _profiled_by(on_event):
        yield


def unwatched() -> AbstractContextManager[None]:
    """For work that calls nothing in `rating`, since being watched makes it several times slower."""
    return _profiled_by(None)


@contextmanager
def _profiled_by(on_event: Callable[[FrameType, str, Any], None] | None) -> Iterator[None]:
    profiler = sys.getprofile()
    sys.setprofile(on_event)
    try:
        yield
    finally:
        if isinstance(profiler, Profile):  # which is not a function, and so cannot be set
            profiler.enable()
        else:
            sys.setprofile(profiler)
