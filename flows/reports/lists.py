"""Which bridges each list holds, and in what order, for the summary, the dashboard and the plan alike."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from flows.common.convert import to_table
from rating.ranking.budget import retrofit_merit, sort_for_funding
from rating.tables.arrays import YES, first_known, text_order

_ORDERED_BY = [
    *("closed", "priority_class", "risk_index", "likelihood", "consequence", "inspection_rank"),
    *("identification", "risk_removed", "retrofit_steel_tons", "retrofit_cost_usd", "retrofit_rank"),
]


def orders(priorities: pa.Table) -> pa.Table:
    """Ranks count within a state, so what sets them merges the states. A bridge is named by its row."""
    bridge = to_table(priorities.select(_ORDERED_BY))
    closed = bridge["closed"] == YES
    # A run of version 0.1 has no index, and was ordered by its scores.
    index = first_known(bridge["risk_index"], bridge["likelihood"] * bridge["consequence"])
    merit = retrofit_merit(bridge["risk_removed"], bridge["retrofit_steel_tons"], bridge["retrofit_cost_usd"])
    keys = {
        "inspection": (bridge["inspection_rank"], -index, text_order(bridge["priority_class"]), closed),
        "retrofit": (bridge["retrofit_rank"], -merit, closed),
    }
    several_states = len(priorities["state"].unique()) > 1
    priced, possible = sort_for_funding(bridge)
    return pa.table(
        {name: np.lexsort(by if several_states else by[:1]) for name, by in keys.items()}
        | {
            "fundable": priced & (bridge["risk_removed"] > 0),
            "confirm_first": possible,
        }
    )


def firm_and_doubtful(priorities: pa.Table, top: int) -> tuple[pa.Table, pa.Table]:
    """Those that never leave their state's top, by rank; and those that may be in it, by what their plans settle."""
    firm = priorities.filter(pc.field("rank_high") <= top)
    doubtful = priorities.filter(
        (pc.field("rank_low") <= top) & (pc.field("rank_high") > top) & (pc.field("places_in_doubt") > 0)
    )
    by_rank = ("inspection_rank", "ascending")
    return firm.sort_by([by_rank]), doubtful.sort_by([("places_in_doubt", "descending"), by_rank])
