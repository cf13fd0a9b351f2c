"""The points and steel behind each bridge's ranks, for a published run, which keeps only their totals."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from flows.common.convert import to_table
from rating.ranking.by_bridge import ByBridge
from rating.ranking.scores import STATE_3_SHARES, STATE_4_SHARES, Scores, score
from rating.tables.arrays import Floats, Table, known
from schemas.policy import PriorityPolicy

_FROM_PRIORITIES = [
    *("family", "identification", "redundancy_class", "yield_shown", "consequence", "structural_factor"),
    *("adt", "truck_pct", "year_built", "age_years", "superstructure_condition", *STATE_3_SHARES, *STATE_4_SHARES),
    *("fatigue_life_scored", "fatigue_infinite_life", "fracture_prone_detail", "pin_and_hanger"),
    *("agency_operating_factor", "agency_inventory_factor", "agency_rating_method"),
]
_FROM_INVENTORY = [
    "posting_code",
    "detour_mi",
    "detour_unbounded",
    "service_under_code",
    "main_spans",
    "nstm_condition",
]


class RankBasis(NamedTuple):
    """A row for each row of `priorities`."""

    bridge: Table
    scores: Scores
    rated_spans: Floats
    rated_tons: Floats


def bridge_keys(table: pa.Table) -> pa.Array:
    return pc.binary_join_element_wise(table["state"].fill_null(""), table["structure_number"], " ").combine_chunks()


def rank_basis(results: Mapping[str, pa.Table], policy: PriorityPolicy) -> RankBasis:
    keys = bridge_keys(results["priorities"])
    inventory = results["inventory"].select(["state", "structure_number", "family", *_FROM_INVENTORY])
    inventory = inventory.filter(pc.field("family").is_valid())
    bridge = to_table(results["priorities"].select(_FROM_PRIORITIES))
    bridge |= to_table(inventory.select(_FROM_INVENTORY).take(pc.index_in(keys, bridge_keys(inventory))))
    if not known(bridge["yield_shown"]).all():
        # Runs of version 0.1 lack the column, and show it only by their score.
        unshown = score(bridge | {"yield_shown": np.zeros(len(keys), dtype=bool)}, policy).consequence
        bridge["yield_shown"] = bridge["consequence"] < unshown
    rows = to_table(results["redundancy"], ("spans", "retrofit_steel_tons"))
    rows["bridge"] = pc.index_in(bridge_keys(results["redundancy"]), keys).to_numpy()
    spans = ByBridge.of(rows, len(keys))
    rated_spans, rated_tons = spans.total(np.ones(1)), spans.total(spans["retrofit_steel_tons"])
    return RankBasis(bridge, score(bridge, policy), rated_spans, rated_tons)
