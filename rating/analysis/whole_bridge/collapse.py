"""The collapse load after a fracture, and the least bracing for a given load. Both are linear programs.

Forces that are in equilibrium and within every strength give a lower bound, as long as the members are ductile.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from rating.analysis.whole_bridge.elastic import Frame
from rating.analysis.whole_bridge.model import DIAGONALS, GROUPS, MIDSPAN, Group, Member, WholeBridge
from rating.analysis.whole_bridge.statics import Kind, Statics
from rating.tables.arrays import Bools, Floats

LOWEST_FACTOR = -99.0  # also where no live load, up or down, lets the bridge stand
_OPTIMAL, _INFEASIBLE = 0, 2
_NEGLIGIBLE = 1e-7
_BUCKLING_PASSES = 6
_FRACTURES_AT_ONCE = 9


class SolverError(Exception):
    pass


@dataclass(frozen=True)
class Collapse:
    factor: float  # of the factored live load, with the bearings held down
    governing: str
    unheld_factor: float  # the same if a bearing can lift


def collapses(bridge: WholeBridge, panels: Sequence[int]) -> list[Collapse]:
    """For a fracture in each of those panels."""
    found = _of_members(bridge, panels)
    # Where a composite deck gives way, the steel may still stand as it would under any other deck.
    return _better(found, _of_members(replace(bridge, slab=None), panels)) if bridge.slab else found


def _better(first: list[Collapse], second: list[Collapse]) -> list[Collapse]:
    return [max(pair, key=lambda each: each.factor) for pair in zip(first, second, strict=True)]


def _of_members(bridge: WholeBridge, panels: Sequence[int]) -> list[Collapse]:
    found = _ductile(bridge, panels)
    brittle = [group for group in DIAGONALS if bridge.member(group).brittle_kip < np.inf]
    if not brittle:
        return found
    breaks = (_first_break(bridge, bridge.panels // 2 if panel == MIDSPAN else panel) for panel in panels)
    found = [_or_sooner(each, *first) for each, first in zip(found, breaks, strict=True)]
    # A bridge that stands without those members does not fall when their ends break.
    absent: dict[str, Any] = dict.fromkeys(brittle, Member())
    return _better(found, _ductile(replace(bridge, **absent), panels))


def _or_sooner(collapse: Collapse, factor: float, group: str) -> Collapse:
    if factor >= collapse.factor:
        return collapse
    return Collapse(max(factor, LOWEST_FACTOR), f"{group}_connection", min(factor, collapse.unheld_factor))


def _first_break(bridge: WholeBridge, panel: int) -> tuple[float, str]:
    """The factor at which a brittle end breaks in the elastic frame, as the diagonals that buckle drop out."""
    frame, out, lowest = Frame(bridge, panel), dict[Group, Bools](), (np.inf, "")
    for _ in range(_BUCKLING_PASSES):
        forces = {
            group: kips * [bridge.dead_factor, bridge.live_factor]
            for group, kips in frame.solve(out).force_kip.items()
            if group in DIAGONALS
        }
        lowest = min(lowest, *((_factor_at(kips, bridge.member(g).brittle_kip), g) for g, kips in forces.items()))
        buckled = {
            group: kips.sum(axis=-1) < -bridge.member(group).buckling_kip - _NEGLIGIBLE
            for group, kips in forces.items()
        }
        if not any(map(np.any, buckled.values())):
            break
        out = {group: new | out.get(group, False) for group, new in buckled.items()}
    return lowest


def _factor_at(kips: Floats, limit_kip: float) -> float:
    """Of the worst member. One that dead load alone breaks gives less than 0, however little the truck loads it."""
    dead, live = kips[..., 0], kips[..., 1]
    by_live = (limit_kip - dead * np.sign(live)) / np.maximum(abs(live), _NEGLIGIBLE)
    overloaded = (limit_kip - abs(dead)) / max(abs(live).max(), _NEGLIGIBLE)
    return float(np.where(overloaded < 0, overloaded, by_live).min())


def _ductile(bridge: WholeBridge, panels: Sequence[int]) -> list[Collapse]:
    statics, found = Statics(bridge), []
    for panel in panels:
        bounds = statics.cracked_bounds(panel)
        unheld, governing = factor, _ = _largest_factor(statics, panel, bounds)
        if governing == "bearing":
            bounds[statics.of_kind["bearing"], 0] = -np.inf
            factor, governing = _largest_factor(statics, panel, bounds)
        if governing == "bearing":  # no lift at the crack is enough, so see what gives way under the dead load
            governing = _largest_factor(statics, panel, bounds, of_dead_load=True)[1]
        found.append(Collapse(factor, governing, unheld))
    return found


def _largest_factor(statics: Statics, panel: int, bounds: Floats, *, of_dead_load: bool = False) -> tuple[float, str]:
    """With what governs; `bearing` if one lifts, or if nothing stands."""
    from scipy.sparse import coo_array

    bridge, count = statics.bridge, statics.unknowns
    live = np.zeros(statics.equations)
    live[statics.live_row(panel)] = bridge.live_factor * bridge.live_kip
    growing, fixed = (statics.dead, 0 * live) if of_dead_load else (live, statics.dead)
    loaded = np.flatnonzero(growing)
    entries = np.append(statics.values, -growing[loaded])
    places = np.append(statics.rows, loaded), np.append(statics.columns, np.full(len(loaded), count))
    cost = np.append(np.zeros(count), -1)
    found = _solved(cost, np.vstack([bounds, [LOWEST_FACTOR, np.inf]]), coo_array((entries, places)), fixed)
    if found is None:
        return LOWEST_FACTOR, "bearing"
    pushed, pulled = abs(found.lower.marginals[:-1]), abs(found.upper.marginals[:-1])
    if pushed[statics.of_kind["bearing"]].max() > _NEGLIGIBLE:
        return float(found.x[-1]), "bearing"
    duals = np.stack([pushed * (bounds[:, 0] < 0), pulled], axis=1)
    work = (duals * np.nan_to_num(abs(bounds), posinf=0)).sum(axis=1)
    return float(found.x[-1]), _governing(statics, duals.sum(axis=1), work)


def _governing(statics: Statics, gain_per_kip: Floats, work: Floats) -> str:
    """The girder, if it does most of the mechanism's work; else the bracing, present or not, that gains most."""
    bridge = statics.bridge
    girder: list[Kind] = ["girder_flange", "girder_web", "crack"]
    bracing = [
        k for k in statics.of_kind if k in (("bottom_lateral", "strut") if bridge.through else (*GROUPS, "deck"))
    ]
    girder_work = sum(work[statics.of_kind[kind]].sum() for kind in girder)
    by_girder = girder_work > work.sum() / 2 + _NEGLIGIBLE
    kinds, measure = (girder, work) if by_girder else (bracing, gain_per_kip)
    found = max(kinds, key=lambda kind: round(measure[statics.of_kind[kind]].sum(), 9))
    if found == "crack":
        return "deck" if bridge.slab else "girder_flange"
    return "floorbeam" if found == "strut" and bridge.through else found


def least_strengths(
    bridge: WholeBridge, panels: Sequence[int], prices: Mapping[Group, float]
) -> dict[Group, float] | None:
    """The cheapest strengths, kip, of the priced groups with which each fracture has a factor of 1, if any will do.

    None is less than its group has. A priced diagonal is taken to carry no compression, and a strut as much as tension.
    """
    # Few fractures govern, and the program slows sharply with each. So a long span's are added as they are found to.
    tried = set(panels if len(panels) <= _FRACTURES_AT_ONCE else (panels[0], panels[len(panels) // 2], panels[-1]))
    while (found := _least_for(bridge, sorted(tried), prices)) is not None and (rest := sorted({*panels} - tried)):
        sized: dict[str, Any] = {g: Member(0, kip, 0, kip * (g not in DIAGONALS)) for g, kip in found.items()}
        statics = Statics(replace(bridge, **sized))
        factor, panel = min((_largest_factor(statics, n, statics.cracked_bounds(n))[0], n) for n in rest)
        if factor >= 1 - _NEGLIGIBLE:
            break
        tried.add(panel)
    return found


def _least_for(bridge: WholeBridge, panels: Sequence[int], prices: Mapping[Group, float]) -> dict[Group, float] | None:
    from scipy.sparse import coo_array

    statics, groups = Statics(bridge), list(prices)
    cases, count = np.arange(len(panels))[:, None], statics.unknowns
    bounds, dead = (
        np.array([statics.cracked_bounds(panel) for panel in panels]),
        np.tile(statics.dead, (len(panels), 1)),
    )
    dead[cases.ravel(), [statics.live_row(panel) for panel in panels]] += bridge.live_factor * bridge.live_kip
    limited, signs, strengths, least = [np.empty(0, int)], [np.empty(0)], [np.empty(0, int)], []
    for number, group in enumerate(groups):
        forces, member = statics.of_kind[group], bridge.member(group)
        bounds[:, forces] = 0 if group in DIAGONALS else -np.inf, np.inf
        least.append([member.tension_kip if group in DIAGONALS else member.compression_kip, np.inf])
        for sign in (1,) if group in DIAGONALS else (1, -1):
            limited.append((forces + cases * count).ravel())
            signs.append(np.full(len(limited[-1]), sign))
            strengths.append(np.full(len(limited[-1]), len(panels) * count + number))
    size, rows = len(panels) * count + len(groups), np.arange(sum(map(len, limited)))
    entries = np.concatenate([*signs, -np.ones(len(rows))])
    within = coo_array((entries, (np.tile(rows, 2), np.concatenate([*limited, *strengths]))), (len(rows), size))
    places = (statics.rows + cases * statics.equations).ravel(), (statics.columns + cases * count).ravel()
    found = _solved(
        np.append(np.zeros(size - len(groups)), list(prices.values())),
        np.vstack([*bounds, *least]),
        coo_array((np.tile(statics.values, len(panels)), places), (dead.size, size)),
        dead.ravel(),
        A_ub=within,
        b_ub=np.zeros(len(rows)),
    )
    return None if found is None else dict(zip(groups, found.x[size - len(groups) :].tolist(), strict=True))


def _solved(cost: Floats, bounds: Floats, matrix: Any, loads: Floats, **limits: Any) -> Any:
    from scipy.optimize import linprog

    quickest: Any = {"method": "highs-ds", "options": {"simplex_dual_edge_weight_strategy": "devex"}}
    found = linprog(cost, A_eq=matrix, b_eq=loads, bounds=bounds, **limits, **quickest)
    if found.status not in (_OPTIMAL, _INFEASIBLE):
        raise SolverError(found.message)
    return found if found.status == _OPTIMAL else None
