"""Which column of an inventory holds which field, and in what unit and codes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from flows.ingest.cells import squash

RECORD_TYPE = "record_type"  # item 5A: it decides whether a record counts, and is no field of a bridge
PACKED_DEGREES = "DDMMSSss"


@dataclass(frozen=True)
class Source:
    """Where one field comes from."""

    header: str
    unit: str = ""  # the field's own unit when blank
    codes: Mapping[str, str] = field(default_factory=dict)  # the file's value to the Coding Guide's


@dataclass(frozen=True)
class Layout:
    form: str
    sources: Mapping[str, Source]  # by field


def present(form: str, sources: Mapping[str, Source], header: Sequence[str]) -> Layout:
    """The sources that the header has, each under the header's own spelling."""
    spelled = {squash(name): name for name in reversed(header)}
    return Layout(
        form,
        {
            name: Source(spelled[squash(source.header)], source.unit, source.codes)
            for name, source in sources.items()
            if squash(source.header) in spelled
        },
    )
