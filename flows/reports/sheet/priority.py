"""The working of a bridge's scores, and of the risk and steel that set its retrofit rank."""

from collections.abc import Mapping
from dataclasses import replace

import pyarrow as pa

from flows.common.wording import place
from flows.reports.sheet.points import RankBasis, rank_basis
from flows.reports.sheet.working import THIS_RUN, Grid, Record, Working, sentence
from rating.ranking import risk
from rating.ranking.budget import risk_per_ton
from rating.ranking.coverage import for_main_unit
from rating.ranking.scores import Scores
from rating.tables.arrays import Floats
from schemas.columns import LIST_SEPARATOR
from schemas.policy import Policy, PriorityPolicy


def priority_working(tables: Mapping[str, pa.Table], policy: Policy) -> Working:
    """`tables` hold one bridge's rows."""
    bridge, basis = tables["priorities"].to_pylist()[0], rank_basis(tables, policy.priority)
    work = Working("Priority (policy, not engineering)", bridge["basis"], "priorities")
    retrofit = f", retrofit rank {bridge['retrofit_rank']}" if bridge["retrofit_rank"] else ""
    work.parts.append(f"Class {bridge['priority_class']}, inspection rank {bridge['inspection_rank']}{retrofit}.")
    work.parts += map(sentence, (bridge["remarks"] or bridge["reasons"]).split(LIST_SEPARATOR))
    work.parts += [f"In scope: {why}." for why in tables["inventory"]["scope_reason"].to_pylist()]
    if bridge["flags"]:
        work.parts.append(f"Flags: {bridge['flags']}.")
    _scores(work, basis.scores, policy.priority)
    if bridge["risk_index"] is not None:  # a run of version 0.1 has none
        removed = _risk_index(work, bridge, basis, policy)
        if bridge["risk_removed"] is not None:
            _retrofit_rank(work, bridge, removed, basis)
    if findings := tables["findings"].to_pylist():
        work.heading("Findings in its data")
        rows = [(place(row["source"], row["line"], row["column"]), row["message"]) for row in findings]
        work.parts.append(Grid(("Where", "Problem"), rows))
    return work


def _scores(work: Working, scores: Scores, policy: PriorityPolicy) -> None:
    points = {
        part: work.given("points", points, "policy", symbol=part.name.lower(), label=part.value)
        for part, points in scores.points.items()
    }
    label = f"Score: P1 from {policy.p1_score}, P2 from {policy.p2_score}, P3 from {policy.p3_score}"
    with work.recording("Scores"):
        work.show(replace(scores, points=points).product, label=label)


def _risk_index(work: Working, bridge: Record, basis: RankBasis, policy: Policy) -> Floats:
    """Gives the risk that redundancy would remove."""
    inputs, rules = risk.risk_inputs(basis.bridge, basis.scores, policy), work.policy(policy.risk)
    unknown = {name: inputs[name] for name in inputs if name in bridge and bridge[name] is None}
    given = work.givens(inputs, THIS_RUN) | work.givens(unknown, "policy: none on file")
    with work.recording("Risk index: it orders the bridges of a class, and is no probability"):
        factors = risk.risk_factors(given, rules)
        work.show(risk.risk_index(factors))
        removed = risk.risk_removed(given, factors, rules)
    work.parts.append(
        f"Over our plausible estimates, and with each weight {policy.risk.weight_spread:.0%} lower or higher, its rank "
        f"lies between {bridge['rank_low']} and {bridge['rank_high']}."
    )
    return removed


def _retrofit_rank(work: Working, bridge: Record, removed: Floats, basis: RankBasis) -> None:
    with work.recording("Retrofit order"):
        work.show(removed)
        if bridge["retrofit_steel_tons"] is not None:
            steel_tons = for_main_unit(
                work.given("rated_tons", basis.rated_tons, THIS_RUN),
                work.given("rated_spans", basis.rated_spans, THIS_RUN),
                work.given("main_spans", basis.bridge["main_spans"], "inventory"),
            )
            work.show(steel_tons, "retrofit_steel_tons")
            work.show(risk_per_ton(removed, steel_tons))
