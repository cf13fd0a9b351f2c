"""The parts of a calculation sheet. Its steps are recorded from the rating's own functions as they run."""

import math
from collections.abc import Container, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from functools import cache
from itertools import takewhile
from typing import Any, Literal, TypeVar

import numpy as np
from pydantic import BaseModel

from flows.reports.sheet.algebra import MODULUS, formula_of, symbols_in, written
from flows.reports.sheet.algebra import shown as shown
from flows.reports.sheet.notation import Quantity, notations
from flows.reports.sheet.recording import Term, recorded, term_of, unwatched, watching_names
from flows.reports.sheet.recording import scalar as scalar
from rating.tables.arrays import Floats, Table, blank_table
from rating.tables.names import as_name
from schemas.columns import LIST_SEPARATOR, columns_of
from schemas.provenance import listed_inputs
from schemas.results import RESULT_TABLES

Record = Mapping[str, Any]
THIS_RUN = "this run"
Tone = Literal["passes", "fails", "open", "plain"]  # "open" is unknown or on estimates, and "plain" is no judgment
Rules = TypeVar("Rules", bound=BaseModel)


@dataclass(frozen=True)
class Step:
    label: str
    citation: str
    symbol: str
    formula: str
    substituted: str
    result: str
    unit: str
    name: str  # of the quantity, in `rating`


@dataclass(frozen=True)
class Grid:
    header: tuple[str, ...]
    rows: Sequence[tuple[str, ...]]


@dataclass(frozen=True)
class Figure:
    caption: str
    svg: str
    plain: Grid | str  # what the terminal shows instead


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Outcome:
    check: str
    verdict: str
    governing: str
    tone: Tone

    @property
    def headline(self) -> str:
        return self.verdict if ". " in self.verdict else self.verdict.rstrip(".")


class Working:
    """One check of one span, in the notation of its result table."""

    def __init__(self, title: str, basis: str, table: str) -> None:
        self.title, self.basis, self._table = title, basis, table
        self.parts: list[Step | Grid | Figure | Heading | str] = []
        self.outcome = Outcome(title, "", "", "open")
        self._notation = notations()[table]
        self._named = {MODULUS: Quantity("modulus_ksi", "E", "Modulus of steel")}
        self._defined: dict[Term, str] = {}  # the symbol of each term that the reader has met
        self._other_values: list[tuple[str, ...]] = []

    def concluded(self, outcome: Outcome) -> "Working":
        self.outcome = outcome
        return self

    @property
    def opening(self) -> list[str]:
        """The sentences before the first heading, table or step."""
        return [str(part) for part in takewhile(lambda part: isinstance(part, str), self.parts)]

    @property
    def remarks(self) -> list[str]:
        """What the opening adds to the outcome."""
        said = f"Class: {self.outcome.headline}. {self.outcome.governing}".lower()
        return [text for text in self.opening if text.lower() not in said]

    @property
    def folded(self) -> list[Step | Grid | Figure | Heading | str]:
        return self.parts[len(self.opening) :]

    @contextmanager
    def recording(self, heading: str = "Other values") -> Iterator[None]:
        """Within it, rating functions that are called on given values name their steps. The heading lists those."""

        def notice(name: str, term: Term) -> None:
            if name in self._notation and term not in self._defined:
                self._named[term] = self._notation[name]

        place, self._other_values = len(self.parts), []
        with watching_names(notice), np.errstate(all="ignore"):
            yield
        if self._other_values:
            grid = Grid(("Quantity", "Symbol", "Value", "Source"), self._other_values)
            self.parts[place:place] = Heading(heading), grid

    def given(self, name: str, value: Any, source: str, **wording: str) -> Floats:
        """A value from which steps start. It is listed once a step uses it."""
        quantity = self._notation[name]._replace(**wording)
        term = Term("given", scalar(value), tag=f"{name} {quantity.symbol}")
        self._named[term] = quantity._replace(citation=source)
        return recorded(term)

    def givens(self, table: Table, source: str, prefix: str = "") -> Table:
        """The table, with each column that has a symbol as a given value."""
        with_symbol = [name for name in table if prefix + name in self._notation]
        return table | {name: self.given(prefix + name, table[name], source) for name in with_symbol}

    def sourced(self, table: Table, estimated: Container[str]) -> Table:
        """This run's values as given values, of which the estimates say so."""
        estimates = {name: value for name, value in table.items() if name in estimated}
        return self.givens(table, THIS_RUN) | self.givens(estimates, "estimate")

    def policy(self, rules: Rules) -> Rules:
        shown_here = {name: value for name, value in rules if f"policy_{name}" in self._notation}
        return rules.model_copy(
            update={name: self.given(f"policy_{name}", value, "policy") for name, value in shown_here.items()}
        )

    def inputs(self, row: Record, of_table: str = "") -> Table:
        """List the row's inputs with their sources, and return it as given values."""
        columns, rows = columns_of(RESULT_TABLES[of_table or self._table]), []
        table = self.sourced(as_table(of_table or self._table, row), row["estimated_inputs"].split(LIST_SEPARATOR))
        for name, source, stand_in in listed_inputs(self._table, row):
            value = stand_in if row[name] is None else f"{shown(row[name])} {columns[name].unit}".strip()
            symbol = self._notation[name].symbol if name in self._notation else ""
            rows.append((name, symbol, value, source))
            if symbol:
                self._defined[term_of(table[as_name(name)])] = symbol
        self.heading("Inputs")
        self.parts.append(Grid(("Input", "Symbol", "Value", "Source"), rows))
        return table

    def show(self, value: Any, name: str = "", variant: tuple[str, str] = ("", ""), label: str = "") -> None:
        """Add the value's step, after those that it rests on. A step with anything unknown is left out.

        `name` is for a value that its function does not name. `variant` is for formulas used a second time:
        a subscript for the symbols that are taken, and words to end each label.
        """
        term = term_of(value)
        if name:
            if term in self._defined or not term.operands:
                term = Term("chosen", term.value, (term,), name)
            self._named[term] = self._notation[name]
        if term.operands:
            self._named[term] = self._named[term]._replace(label=label or self._named[term].label)
            with unwatched():
                self._define(term, *variant)

    def _define(self, term: Term, subscript: str, ending: str) -> None:
        if term in self._defined:
            return
        quantity, formula = self._named[term], formula_of(term, self._named)
        uses = list(dict.fromkeys(symbols_in(formula)))
        self._number_namesakes(uses)
        for used in uses:
            if used.operands:
                self._define(used, subscript, ending)
        if not math.isfinite(term.value + sum(used.value for used in uses)):
            return
        for used in uses:
            self._list(used)
        taken = subscript and quantity.symbol in self._defined.values()
        symbol = f"{quantity.symbol}_{subscript}" if taken else quantity.symbol
        lines = written(formula, self._defined.__getitem__), written(formula, lambda used: shown(used.value))
        if lines[0] != symbol:
            label, result = quantity.label + ending, shown(term.value)
            self.parts.append(Step(label, quantity.citation, symbol, *lines, result, quantity.unit, quantity.name))
            # A symbol means its latest step, so an earlier one must be shown again if it is needed.
            self._defined = {old: name for old, name in self._defined.items() if name != symbol or not old.operands}
        self._defined[term] = symbol

    def _number_namesakes(self, terms: list[Term]) -> None:
        """A formula in a loop gives several steps of one name."""
        quantities = [self._named[term] for term in terms]
        for place, (term, quantity) in enumerate(zip(terms, quantities, strict=True), 1):
            if quantities.count(quantity) > 1 and term not in self._defined:
                number = quantities[:place].count(quantity)
                self._named[term] = quantity._replace(symbol=f"{quantity.symbol}_{number}")

    def _list(self, term: Term) -> None:
        if term not in self._defined:
            quantity = self._named[term]
            self._defined[term] = quantity.symbol
            value = f"{shown(term.value)} {quantity.unit}".strip()
            self._other_values.append((quantity.label, quantity.symbol, value, quantity.citation or "constant"))

    def heading(self, text: str) -> None:
        self.parts.append(Heading(text))

    def limits(self, row: Record, *assumptions: str) -> None:
        self.heading("Assumptions and limits")
        estimated = (
            row["estimated_inputs"]
            and f"Estimated, and not compared with plans: {row['estimated_inputs'].replace(';', ',')}"
        )
        self.parts += [
            sentence(text) for text in (estimated, *row["limits"].split(LIST_SEPARATOR), *assumptions) if text
        ]


def with_loss(label: str, loss_pct: float | None) -> str:
    return label + ", assuming no loss: none is on file" * (loss_pct is None)


def sentence(text: str) -> str:
    return text[0].upper() + text[1:].rstrip(".") + "."


@cache
def _blank_row(table: str) -> Table:
    return blank_table(RESULT_TABLES[table], 1)


def as_table(table: str, row: Record) -> Table:
    """A published row, as the rating functions take it. No step uses a date."""
    arrays = {name: blank.copy() for name, blank in _blank_row(table).items()}
    for name, values in arrays.items():
        if row.get(name) is not None and not isinstance(row[name], date):
            values[0] = row[name]
    return arrays
