"""The summary's lines on flags, timber decks and how firm the list is."""

from collections import Counter
from collections.abc import Iterator, Mapping

import pyarrow as pa
import pyarrow.compute as pc

from flows.common.wording import counted
from flows.reports.lists import firm_and_doubtful
from rating.tables.words import Flag
from schemas.columns import LIST_SEPARATOR
from schemas.policy import RiskPolicy

NAMED = 5


def highlights(results: Mapping[str, pa.Table], policy: RiskPolicy) -> list[str]:
    priorities = results["priorities"]
    return [*_firmness(priorities, policy), *_flags(priorities), *_timber_decks(results["timber_decks"])]


def _firmness(priorities: pa.Table, policy: RiskPolicy) -> Iterator[str]:
    top = policy.top_bridges
    listed = priorities.filter(pc.field("inspection_rank") <= top)
    if len(listed) == len(priorities):
        return
    firm, doubtful = firm_and_doubtful(priorities, top)
    whose = "each state's" if len(listed["state"].unique()) > 1 else "the"
    yield (
        f"Staying in {whose} top {top} over all our estimates, and with each weight {policy.weight_spread:.0%} lower "
        f"or higher: {len(firm):,} of {len(listed):,}" + f" ({_some(firm)})" * bool(len(firm)) + "."
    )
    if len(doubtful):
        yield f"Plans would settle the most for {_some(doubtful[:NAMED])}."


def _some(bridges: pa.Table) -> str:
    names = [" ".join(filter(None, (row["state"], row["structure_number"]))) for row in bridges[:NAMED].to_pylist()]
    return ", ".join(names) + " and more" * (len(bridges) > NAMED)


def _flags(priorities: pa.Table) -> Iterator[str]:
    counts = Counter[str]()
    for row in priorities["flags"].value_counts().to_pylist():
        counts.update(dict.fromkeys(row["values"].split(LIST_SEPARATOR), row["counts"]))
    if flagged := [f"{flag.value} {counts[flag.value]:,}" for flag in Flag if counts[flag.value]]:
        yield f"Flags: {LIST_SEPARATOR.join(flagged)}."


def _timber_decks(decks: pa.Table) -> Iterator[str]:
    for tons, finding in (
        ("tons_to_gain", "posted, which the deck as a brace may raise"),
        ("tons_at_risk", "which loose plank may leave short"),
    ):
        own = decks.filter(pc.field(tons).is_valid())
        if len(own):
            typical, vehicles = pc.quantile(own[tons])[0].as_py(), pc.sum(own["adt"]).as_py() or 0
            yield (
                f"Timber decks: {counted(len(own), 'bridge')} under {vehicles:,} vehicles a day, {finding} by an "
                f"estimated {typical:.0f} tons (median)."
            )
