"""`bridgerate plan`: the retrofits that remove the most risk for a budget, beside plain rank order."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd
import pyarrow.compute as pc

from flows.common.convert import to_table
from flows.common.wording import printable, road_name
from flows.reports.lists import orders
from flows.store.published import PublishedRun
from rating.ranking.budget import in_rank_order, most_risk_removed, sort_for_funding
from rating.tables.names import Names

CAUTION = (
    "Costs are from the policy's placeholder rates. Risk is the fall in the risk index, and no probability.\n"
    "A screening entry rests on estimates, and the bridge may need nothing: pull its plans before you commit money."
)
OLD_RUN = "This run is from before the risk index, so its risk is in policy points times vehicles a day. Run again."
CONFIRM_SHOWN = 10
_SORTED_BY: Names = ("retrofit_rank", "closed", "identification", "retrofit_cost_usd")


@dataclass(frozen=True)
class Plan:
    budget_usd: float
    candidates: pd.DataFrame  # in rank order, with `best` and `by_rank` for the two choices
    proven: bool
    left_out: dict[str, int]
    confirm_first: pd.DataFrame  # the bridges that may not have two girders, in rank order

    def text(self) -> str:
        old = [OLD_RUN] * bool(self.candidates["risk_index"].isna().any())
        return "\n".join(map(printable, [*self._lines(), "", *CAUTION.splitlines(), *old]))

    def for_dashboard(self) -> dict[str, Any]:
        best = self.candidates[self.candidates["best"]].fillna({"state": ""})
        return {
            "budget": self.budget_usd,
            "proven": self.proven,
            "bridges": (best["state"] + " " + best["structure_number"]).tolist(),
        }

    def _lines(self) -> Iterator[str]:
        yield f"Budget ${self.budget_usd:,.0f}, for {len(self.candidates):,} two-girder bridges with a priced retrofit"
        yield from (f"Left out: {count:,} {reason}" for reason, count in self.left_out.items() if count)
        yield ""
        yield f"{'':<14}{'Bridges':>8}{'Cost':>15}{'Risk removed':>15}{'of it by screening':>21}"
        for name, column in (("Best set" if self.proven else "Best found", "best"), ("Rank order", "by_rank")):
            chosen = self.candidates[self.candidates[column]]
            cost, risk = f"${chosen['retrofit_cost_usd'].sum():,.0f}", chosen["risk_removed"]
            screened = risk[chosen["basis"] == "screening"]
            yield f"{name:<14}{len(chosen):>8,}{cost:>15}{risk.sum():>15,.1f}{screened.sum():>21,.1f}"
        for basis, chosen in self.candidates[self.candidates["best"]].groupby("basis"):
            yield from _entries(f"{basis} entries".capitalize(), chosen)
        if len(self.confirm_first):
            title = f"Confirm first: {len(self.confirm_first):,} may have more than two girders"
            yield from _entries(title, self.confirm_first.head(CONFIRM_SHOWN).assign(by_rank=True))


def _entries(title: str, bridges: pd.DataFrame) -> Iterator[str]:
    yield ""
    yield f"{title:<62}{'Rank':>5}{'Cost':>13}{'Risk removed':>15}"
    rows: list[Any] = bridges.fillna(dict.fromkeys(("state", "facility", "crossing"), "")).to_dict("records")
    for bridge in rows:
        name = f"{bridge['priority_class']} {bridge['state']} {bridge['structure_number']}  {road_name(bridge)}"
        usd = bridge["retrofit_cost_usd"]
        cost = "not priced" if pd.isna(usd) else f"{'~' * (bridge['basis'] != 'detailed')}${usd:,.0f}"
        only = "" if bridge["by_rank"] else "  not in rank order's set"
        yield f"  {name[:59]:<60}{bridge['retrofit_rank']:>5.0f}{cost:>13}{bridge['risk_removed']:>15,.2f}{only}"


def plan(run: PublishedRun, budget_usd: float, state: str | None) -> Plan:
    ranked = run.table("priorities", filters=pc.field("state") == state if state else None)
    ranked = ranked.take(orders(ranked)["retrofit"]).filter(pc.field("retrofit_rank").is_valid())
    bridges = ranked.to_pandas()
    closed = bridges["closed"].eq(True).to_numpy(bool)
    priced, possible = sort_for_funding(to_table(ranked, _SORTED_BY))
    candidates, unpriced = bridges[priced], ~closed & ~possible & ~priced
    risk, cost_usd = (candidates[name].to_numpy(float) for name in ("risk_removed", "retrofit_cost_usd"))
    best, proven = most_risk_removed(risk, cost_usd, budget_usd)
    left_out = {
        "closed": int(closed.sum()),
        "with no priced retrofit (see retrofits.parquet)": int(unpriced.sum()),
    }
    chosen = candidates.assign(best=best, by_rank=in_rank_order(risk, cost_usd, budget_usd))
    return Plan(budget_usd, chosen, proven, left_out, bridges[possible])
