"""An agency's own columns, read through a mapping; and a mapping to start from."""

import json
from collections.abc import Sequence
from difflib import SequenceMatcher

from flows.ingest.cells import squash
from flows.ingest.forms.fhwa import SOURCES
from flows.ingest.layout import Layout, Source, present
from schemas.mapping import MAPPED_FIELDS, ColumnMapping
from schemas.units import conversion_factor

_LIKELY_ENOUGH = 0.72


def mapped_layout(mapping: ColumnMapping, header: Sequence[str]) -> Layout:
    sources = {name: Source(mapped.column, mapped.unit, mapped.codes) for name, mapped in mapping.columns.items()}
    return Layout(mapping.name, present(sources, header), full_dates=True, state=mapping.state)


def starter_mapping(header: Sequence[str]) -> str:
    """TOML with a guess for each field. Every guess is a comment until the user has checked it."""
    lines = [
        "# A mapping to start from. Save it as mapping.toml, and pass it with --mapping.",
        "# Each column below is a guess: correct it and its unit, then remove the # before it.",
        '# Codes that differ from the NBI\'s go in codes = { "STEEL" = "3" }.',
        "# The table's columns: " + ", ".join(" ".join(name.split()) for name in header if name.strip()),
        '# state = "PA"  # if no column gives it',
        "",
        "[columns]",
    ]
    for name, column in MAPPED_FIELDS.items():
        unit = f', unit = "{column.unit}"' if conversion_factor(column.unit, "ft") else ""
        guess = json.dumps(_guess(name, header), ensure_ascii=False)
        lines.append(f"# {name} = {{ column = {guess}{unit} }}  # item {column.item}: {column.description}")
    return "\n".join(lines)


def _guess(name: str, header: Sequence[str]) -> str:
    words = name.removesuffix("_code").removesuffix("_ft").split("_")
    fhwa = SOURCES[name].header.rpartition("_")[0].removesuffix("_MT") if name in SOURCES else name
    spellings = {squash(text) for text in ("".join(words), "".join(words) + "main", fhwa)}

    def likeness(candidate: str) -> float:
        return max(SequenceMatcher(None, spelling, squash(candidate)[:40]).ratio() for spelling in spellings)

    best = max(header, key=likeness)
    return best if likeness(best) >= _LIKELY_ENOUGH else ""
