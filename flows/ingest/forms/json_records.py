"""The records of a JSON or GeoJSON file, one at a time, so that a national file fits in memory."""

import json
import re
from collections.abc import Iterator
from typing import Any

from flows.errors import InputRefusedError

_SPACE = re.compile(r"\s*")
_OPENS_RECORDS = re.compile(r"\[\s*\{")
# Numbers stay as written, so that a long structure number keeps its digits.
_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str)
_NOT_RECORDS = ("fields", "links")  # arrays that ArcGIS and OGC services put beside the features


class JsonRecords:
    """The file is an array of records, or an object that holds one."""

    def __init__(self, source: str, text: str, max_depth: int) -> None:
        self._source, self._text, self._max_depth = source, text, max_depth

    def __iter__(self) -> Iterator[Any]:
        try:
            start = self._skip(0)
            end = yield from self._array(start) if self._text[start] == "[" else self._object(start)
            if self._skip(end) < len(self._text):
                raise json.JSONDecodeError("Extra data", self._text, end)
        except json.JSONDecodeError as error:
            raise InputRefusedError(
                f"{self._source}, line {error.lineno}: the JSON is damaged or cut off ({error.msg})."
            ) from None
        except RecursionError:
            raise self._too_deep() from None

    def _array(self, position: int) -> Any:
        position = self._skip(position + 1)
        while not self._text.startswith("]", position):
            record, position = self._value(position)
            yield record
            position = self._next(position, "]")
        return position + 1

    def _object(self, start: int) -> Any:
        position, found = self._skip(start + 1), False
        while not self._text.startswith("}", position):
            key, position = self._value(position)
            position = self._skip(position)
            if not self._text.startswith(":", position):
                raise json.JSONDecodeError("Expecting ':'", self._text, position)
            position = self._skip(position + 1)
            if key == "BID01":  # one SNBI bridge, not in an array
                bridge, end = self._value(start)
                yield bridge
                return end
            if not found and key not in _NOT_RECORDS and _OPENS_RECORDS.match(self._text, position):
                found, position = True, (yield from self._array(position))
            else:
                value, position = self._value(position)
                if key == "exceededTransferLimit" and value:
                    raise InputRefusedError(
                        f"{self._source}: the ArcGIS service sent only part of the layer. Download all of it."
                    )
            position = self._next(position, "}")
        return position + 1

    def _value(self, start: int) -> tuple[Any, int]:
        value, end = _DECODER.raw_decode(self._text, start)
        brackets = self._text.count("[", start, end) + self._text.count("{", start, end)
        if brackets > self._max_depth and _depth(value) > self._max_depth:
            raise self._too_deep()
        return value, end

    def _next(self, position: int, closing: str) -> int:
        position = self._skip(position)
        if self._text.startswith(",", position):
            return self._skip(position + 1)
        if not self._text.startswith(closing, position):
            raise json.JSONDecodeError(f"Expecting ',' or '{closing}'", self._text, position)
        return position

    def _skip(self, position: int) -> int:
        space = _SPACE.match(self._text, position)
        return space.end() if space else position

    def _too_deep(self) -> InputRefusedError:
        return InputRefusedError(
            f"{self._source}: the JSON is nested more than {self._max_depth} deep (limits.max_json_depth)."
        )


def _depth(value: Any) -> int:
    children = value.values() if isinstance(value, dict) else value if isinstance(value, list) else None
    return 0 if children is None else 1 + max(map(_depth, children), default=0)
