"""A code written with its meaning: `3 Steel`, `3 - Steel`, `Steel (3)`."""

import re

from flows.ingest.code_words import WORDS
from schemas.columns import Column

_CODE = r"(?P<code>[0-9]{1,3}|[A-Za-z](?!\.))"  # the U of U.S. is no code
# A label has no digit, so that `4 to 5` is not taken for a 4.
_LABEL = r"(?P<label>[^\W\d_]\D{2,}?)"
# In any column. The other forms would take the unit of `30 feet` for a label.
_SPACED_DASH = re.compile(r"(?P<code>\w{1,3}) +- +(?P<label>[^\W\d].*)")
_IN_CODED_COLUMNS = (
    _SPACED_DASH,
    re.compile(rf"[(\[]?{_CODE}[-–—:=.,_|)\](\[\s]+{_LABEL}[)\]]?"),
    re.compile(rf"{_LABEL}\s*(?:[(\[]|[-–—] ){_CODE}[)\]]?"),
)
# These decide the scope, and agencies number them in their own ways too.
_CHECKED_ITEMS = ("43A", "43B", "44A", "44B", "107")
_SHORTEST_STEM = 3


def split_label(text: str, *, coded: bool) -> tuple[str, str]:
    """The code and its label; the whole text and "" if it has none."""
    forms = _IN_CODED_COLUMNS if coded else (_SPACED_DASH,)
    found = next(filter(None, (form.fullmatch(text) for form in forms)), None)
    return (found["code"], found["label"]) if found else (text, "")


def require_agreement(column: Column, code: object, label: str, text: str) -> None:
    """`1 Steel` is an agency's own code. Read as the NBI's, it would drop a steel bridge as concrete."""
    if not label or column.item not in _CHECKED_ITEMS:
        return
    meant = codes_meant(column, label)
    # The names of "other" hold words such as span and type, which any label may have.
    if code not in meant and meant - {"0", "00"}:
        raise ValueError(
            f"'{text}': in item {column.item}, {code} is not the code for that. Give your own codes in a mapping."
        )


def codes_meant(column: Column, label: str) -> set[str]:
    return {code for name, code in WORDS[column.item].items() if _share_a_word(name, label)}


def _share_a_word(name: str, label: str) -> bool:
    """A label may shorten its words: `Conc`."""
    ours, theirs = (re.findall(rf"[a-z]{{{_SHORTEST_STEM},}}", text.casefold()) for text in (name, label))
    return any(word.startswith(stem) or stem.startswith(word) for word in ours for stem in theirs if stem != "and")
