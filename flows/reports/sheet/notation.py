"""What the sheet calls each quantity of the rating."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import NamedTuple

# The first that fits. A stiffness and a moment both end in `_kip_in`.
_UNITS = {
    "_stiffness_kip_in": "kip/in",
    "_kip_in_rad": "kip-in/rad",
    "_kip_in": "kip-in",
    "_kip_ft": "kip-ft",
    "_in2": "in²",
    "_in3": "in³",
    "_in4": "in⁴",
    "_pct": "%",
    "_usd_per_lb": "dollars/lb",
    "_usd": "dollars",
    "_per_ton": "a ton",
} | {f"_{unit}": unit for unit in ("in", "ft", "kip", "ksi", "klf", "plf", "lb", "tons")}


class Quantity(NamedTuple):
    name: str
    symbol: str
    label: str = ""
    citation: str = ""

    @property
    def unit(self) -> str:
        return next((unit for suffix, unit in _UNITS.items() if self.name.endswith(suffix)), "")


@cache
def notations() -> dict[str, dict[str, Quantity]]:
    """The quantities on the sheet of each result table, by their names in `rating`."""
    tables = tomllib.loads(files(__package__).joinpath("notation.toml").read_text("utf-8"))
    return {table: {name: Quantity(name, *words) for name, words in tables[table].items()} for table in tables}
