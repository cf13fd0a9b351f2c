"""The page's data: what the first screen needs, and what a bridge's page adds."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from flows.common.convert import to_numpy
from flows.reports import lists
from flows.reports.caution import CAUTION
from flows.reports.dashboard import whole_bridge
from flows.reports.dashboard.judged import JUDGES, with_columns
from flows.reports.dashboard.packing import packed
from flows.reports.dashboard.sheets import SHEETS, top_sheets
from flows.reports.sheet.points import bridge_keys, rank_basis
from flows.reports.sheet.verdicts import DANIELS_DOES_NOT_COUNT
from rating.ranking.budget import risk_per_ton
from rating.ranking.risk import FACTORS
from rating.ranking.scores import HIGHEST_SCORE, LOWEST_SCORE
from rating.tables.arrays import ROUNDING
from rating.tables.words import Consequence, Likelihood
from schemas.columns import columns_of
from schemas.policy import Policy, PriorityPolicy
from schemas.provenance import INPUT_COLUMNS, SOURCE_COLUMNS, WHOLE_BRIDGE, ListedInput, listed_inputs
from schemas.results import RESULT_TABLES
from schemas.states import STATES

FINDINGS_SHOWN = 25  # of each cause
# The list's numbers can be downloaded, so they keep more figures than those that are only shown.
LIST_FIGURES, DETAIL_FIGURES = 8, 4
_OF_DECKS = ["bridge", "timber_rank", "flags", "tons_to_gain", "tons_at_risk"]  # what the bridge's own row lacks
# Left out to keep the page small. The worst span's fatigue is in the list.
_NOT_SHOWN = {
    "redundancy": (
        *(name for name in columns_of(RESULT_TABLES["redundancy"]) if name.startswith("fatigue_")),
        *("required_area_in2", "refined_midspan_area_in2", "refined_tension_kip", "live_load_share", "class_rrf"),
        *(name for name in INPUT_COLUMNS[WHOLE_BRIDGE] if name not in INPUT_COLUMNS["redundancy"]),
        *("deck", *whole_bridge.RESULTS),
    ),
    "deck_bracing": ("brace_point_moment_kip_ft", "required_friction", "agency_operating_tons"),
    "retrofits": (
        *("span_ft", "braced_span_ft", "panels", "bolts"),
        *("required_area_in2", "lateral_area_in2", "top_lateral_area_in2", "cross_brace_area_in2"),
    ),
}


def list_data(results: Mapping[str, pa.Table], manifest: Mapping[str, Any], plan: Mapping[str, Any] | None) -> str:
    priorities, top = results["priorities"], Policy(**manifest["policy"]).risk.top_bridges
    firm, doubtful = lists.firm_and_doubtful(with_columns(priorities, {"row": np.arange(len(priorities))}), top)
    about = {
        "run": manifest,
        "plan": plan,
        "caution": CAUTION,
        "factors": FACTORS,
        "firmness": {"top": top, "firm": firm["row"].to_pylist(), "doubtful": doubtful["row"].to_pylist()},
        "findings": _findings_by_cause(results["findings"]),
        "columns": {
            table: {name: [column.description, column.unit] for name, column in columns_of(model).items()}
            for table, model in RESULT_TABLES.items()
        },
        "fips": {state.postal: state.fips for state in STATES},
        "points": {
            kind.__name__.lower(): {part.name.lower(): part.value for part in kind}
            for kind in (Likelihood, Consequence)
        },
        "scoreRange": f"kept within {LOWEST_SCORE} to {HIGHEST_SCORE}",
        "classScores": "P1 starts at {p1_score}, P2 at {p2_score} and P3 at {p3_score}.".format(
            **manifest["policy"]["priority"]
        ),
    }
    decks = _placed(results["timber_decks"], bridge_keys(priorities)).select(_OF_DECKS)
    tables = {"priorities": priorities, "changes": results["changes"], "timber_decks": decks}
    return packed(tables | {"orders": lists.orders(priorities)}, LIST_FIGURES, about)


def detail_data(results: Mapping[str, pa.Table], manifest: Mapping[str, Any], sheets: int = SHEETS) -> str:
    """The rating tables and the top sheets, unpacked only when a bridge's page opens."""
    bridges, tables, inputs = bridge_keys(results["priorities"]), {}, {}
    for name, judge in JUDGES.items():
        table = _placed(results[name], bridges).drop_columns(["run_id", "state", "structure_number"])
        if name in INPUT_COLUMNS:
            identification = results["priorities"]["identification"].take(table["bridge"])
            inputs[name], positions = _input_lists(name, table.append_column("identification", identification))
            table = table.append_column("input_list", positions)
        tables[name] = judge(table).drop_columns(list(_NOT_SHOWN.get(name, ())))
    policy = Policy(**manifest["policy"])
    # An older run has no such analysis.
    spans = results["redundancy"].filter((pc.field("basis") != "screening") & pc.field("system_alone").is_valid())
    spans = _placed(spans, bridges)
    inputs[WHOLE_BRIDGE], positions = _input_lists(WHOLE_BRIDGE, spans)
    tables[WHOLE_BRIDGE] = whole_bridge.judged_spans(spans.append_column("input_list", positions))
    about = {
        "inputs": inputs,
        "sheets": top_sheets(results, manifest, policy, sheets),
        "drawings": whole_bridge.drawings(spans, results, policy),
        "words": whole_bridge.WORDS | {"notDaniels": DANIELS_DOES_NOT_COUNT},
    }
    return packed(tables | {"points": _points(results, policy.priority)}, DETAIL_FIGURES, about)


def _placed(table: pa.Table, bridges: pa.Array) -> pa.Table:
    """With `bridge`, its row of the list."""
    return table.append_column("bridge", pc.index_in(bridge_keys(table), bridges))


def _points(results: Mapping[str, pa.Table], policy: PriorityPolicy) -> pa.Table:
    bridge, scores, rated_spans, rated_tons = rank_basis(results, policy)
    counts = {part.name.lower(): points for part, points in scores.points.items()}
    counts |= {"main_spans": bridge["main_spans"], "rated_spans": rated_spans}
    # As whole numbers, which are not rounded.
    whole = pa.table({name: pa.array(values, from_pandas=True).cast(pa.int64()) for name, values in counts.items()})
    removed, steel_tons = (to_numpy(results["priorities"][name]) for name in ("risk_removed", "retrofit_steel_tons"))
    scaled = steel_tons > rated_tons * (1 + ROUNDING)
    return with_columns(
        whole, {"rated_tons": rated_tons, "scaled": scaled, "risk_per_ton": risk_per_ton(removed, steel_tons)}
    )


def _input_lists(name: str, table: pa.Table) -> tuple[list[list[ListedInput]], pa.Array]:
    """Each distinct list of inputs with their sources, and which of them each row has."""
    blanks = sum(
        table[column].is_null().to_numpy().astype(np.int64) << n for n, column in enumerate(INPUT_COLUMNS[name])
    )
    parts = [table[column].combine_chunks().fill_null("") for column in SOURCE_COLUMNS if column in table.column_names]
    kinds = pc.binary_join_element_wise(pa.array(blanks).cast(pa.string()), *parts, "|").dictionary_encode().indices
    _, firsts = np.unique(kinds.to_numpy(), return_index=True)
    return [listed_inputs(name, row) for row in table.take(firsts).to_pylist()], kinds


def _findings_by_cause(findings: pa.Table) -> list[dict[str, Any]]:
    groups = findings.group_by(["severity", "cause"]).aggregate([([], "count_all")])
    found = groups.sort_by([("severity", "ascending"), ("count_all", "descending")]).to_pylist()
    for group in found:
        own = (pc.field("cause") == group["cause"]) & (pc.field("severity") == group["severity"])
        group["examples"] = findings.filter(own)[:FINDINGS_SHOWN].to_pylist()
    return list(found)
