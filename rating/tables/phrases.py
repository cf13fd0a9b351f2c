"""Build a text or a list for each row, working out each distinct one once."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

import numpy as np

from rating.tables.arrays import Bools, Texts, each_distinct, first_match, known, same_text
from rating.tables.facts import Fact, Facts, Wording
from rating.tables.names import Name
from schemas.columns import LIST_SEPARATOR

Key = TypeVar("Key", bound=str)


def fill(when: Bools, template: str | Wording, *values: Any) -> Texts:
    """The template with each row's values where `when` holds, and "" elsewhere."""
    rows, result = np.flatnonzero(when), same_text(len(when), "")
    columns = (np.broadcast_to(value, when.shape)[rows] for value in values)
    result[rows] = each_distinct(template.format, *columns) if values else template.format()
    return result


def first_filled(rules: Sequence[tuple[Bools, str | Wording, *tuple[Any, ...]]]) -> Texts:
    """For each row, the template of the first rule that holds, with that rule's values."""
    return first_match([(holds, fill(holds, template, *values)) for holds, template, *values in rules])


class Phrases:
    """A list for each row, of texts or else of facts."""

    def __init__(self, rows: int, separator: str = LIST_SEPARATOR) -> None:
        self.text, self._separator = same_text(rows, ""), separator

    def add(self, when: Bools | bool, template: str | Wording, *values: Any) -> None:
        if np.any(when):
            self.extend(fill(np.broadcast_to(when, self.text.shape), template, *values))

    def extend(self, phrases: Texts) -> None:
        rows = np.flatnonzero(known(phrases))
        self.text[rows] = each_distinct(self._appended, self.text[rows], phrases[rows])

    def _appended(self, said: Any, new: str | Fact) -> str | Facts:
        if isinstance(new, Fact):
            return Facts((*said, new))
        return f"{said}{self._separator}{new}" if said else new


def names_where(holds: Mapping[Key, Bools]) -> Texts:
    """For each row, the list of the names that hold, out of at most 64."""
    flags = sum(where.astype(np.int64) << bit for bit, where in enumerate(holds.values()))
    return each_distinct(
        lambda flag: LIST_SEPARATOR.join(n for bit, n in enumerate(holds) if flag >> bit & 1), np.asarray(flags)
    )


def lists_name(lists: Texts, *names: Name) -> Bools:
    """Whether each row's list holds any of the names."""
    return each_distinct(lambda text: not set(names).isdisjoint(text.split(LIST_SEPARATOR)), lists, kind=bool)


def lists_fact(lists: Texts, kinds: tuple[Wording, ...]) -> Bools:
    return each_distinct(lambda facts: any(fact.kind in kinds for fact in facts), lists, kind=bool)


def merged(*lists: Texts) -> Texts:
    """Each row's lists of names as one, with no name twice."""
    return each_distinct(
        lambda *texts: LIST_SEPARATOR.join(
            dict.fromkeys(LIST_SEPARATOR.join(filter(None, texts)).split(LIST_SEPARATOR))
        ),
        *lists,
    )


def in_commas(names: Texts) -> Texts:
    """A list with no list separator inside, to stand in another list."""
    return each_distinct(lambda text: text.replace(";", ","), names)


def in_words(names: Texts) -> Texts:
    """The same for column names, as words."""
    return each_distinct(lambda text: text.replace("_", " "), in_commas(names))
