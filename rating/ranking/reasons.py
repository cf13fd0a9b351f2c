"""Why a bridge ranks where it does, in plain words: a fact for each factor of the risk index."""

import numpy as np

from rating.inputs.scope import LEAST_OF_THREE_LINES
from rating.inputs.sizing import is_propped
from rating.ranking.floors import Floor
from rating.ranking.scores import STATE_3_SHARES, STATE_4_SHARES, Scores
from rating.ranking.verdicts import two_figures, verdicts
from rating.tables.arrays import (
    YES,
    Bools,
    Table,
    Texts,
    first_known,
    first_match,
    is_any,
    known,
    row_count,
    translate,
)
from rating.tables.names import Name
from rating.tables.phrases import Phrases, fill, first_filled
from rating.tables.words import Likelihood
from schemas import codes
from schemas.columns import LIST_SEPARATOR

MOST_REASONS = 3
# In choosing them by the logarithm of their factors: a fact that earned a point, and one that lowers the index.
POINT_WEIGHT, MITIGATING_SHARE = 0.7, 0.4
WIDEST_ON_TWO_GIRDERS_FT = 60  # five lanes; our own judgment
UNLIKELY_RANGE_KSI = 20  # all that mild steel was allowed, for dead and live load together
_STEEL = ("girders", "floorbeams", "pins and hangers")
_RESTRICTIONS = (codes.POSTED, codes.POSTING_ADVISED, *codes.PROPPED)


def reasons_and_remarks(bridge: Table, scores: Scores, floor: Floor, raised: Bools) -> Table:
    """A floor, our own verdict and a doubt of the girders are always among the reasons. What raises most is first."""
    (own_verdict, other_verdicts), doubt = verdicts(bridge), _doubt(bridge)
    facts: dict[Name, Texts] = {
        "closed": fill(bridge["posting_code"] == codes.CLOSED, "closed"),
        "risk_condition": _condition(bridge),
        "risk_exposure": _exposure(bridge, scores, doubt),
        "risk_age": _age(bridge, scores),
        "risk_fatigue": _fatigue(bridge, scores),
        "risk_rating": _rating(bridge),
        "risk_redundancy": own_verdict,
    }
    sizes: Table = {
        "closed": np.full(len(raised), np.inf),
        "risk_redundancy": bridge["risk_redundancy"] * bridge["risk_identification"],
    }
    push = np.log([(bridge | sizes)[name] for name in facts])
    for row, name in enumerate(facts):
        own = raised & (floor.factor == name)
        comma = fill(known(facts[name][own]), ", ")
        facts[name][own] += comma + fill(own, "raised to P{} by {}", floor.class_number, floor.cause)[own]
        push[row, own] = np.finfo(float).max
    texts = np.array(list(facts.values()))
    weight = np.maximum(push, -MITIGATING_SHARE * push)
    at, spent = list(facts).index, scores.fatigue_spent
    weight[at("risk_condition")] += POINT_WEIGHT * (scores.points[Likelihood.CONDITION] > 0)
    weight[at("risk_fatigue")] += POINT_WEIGHT * spent
    weight[at("risk_age")] += POINT_WEIGHT * (scores.fatigue_prone & ~spent)
    weight[at("risk_exposure"), known(doubt)] = weight[at("risk_redundancy"), known(own_verdict)] = (
        np.finfo(float).max / 2
    )
    weight[np.isinf(push) | (push == np.finfo(float).max)] = np.inf
    weight[~known(texts)] = -1
    chosen = np.argsort(-weight, axis=0, kind="stable")[:MOST_REASONS]
    chosen = np.take_along_axis(chosen, np.argsort(-np.take_along_axis(push, chosen, 0), 0, kind="stable"), 0)
    return {"reasons": _sentence(*np.take_along_axis(texts, chosen, 0)), "remarks": _sentence(*texts, other_verdicts)}


def _sentence(*facts: Texts) -> Texts:
    lists = (LIST_SEPARATOR.join(filter(None, row)) for row in zip(*(texts.tolist() for texts in facts), strict=True))
    return np.array([text[0].upper() + text[1:] for text in lists], dtype=object)


def _condition(bridge: Table) -> Texts:
    said, condition = Phrases(row_count(bridge), ", "), bridge["superstructure_condition"]
    said.add(known(condition), "superstructure rated {:.0f}", condition)
    said.add(~known(condition), "superstructure condition unknown, scored as fair")
    said.add(
        known(bridge["nstm_condition"]) & ~(bridge["nstm_condition"] >= condition),
        "NSTMs rated {:.0f}",
        bridge["nstm_condition"],
    )
    noted = np.zeros(len(condition), bool)
    for steel, poor, severe in zip(_STEEL, STATE_3_SHARES, STATE_4_SHARES, strict=True):
        said.add(bridge[severe] > 0, f"{{:g}}% of its {steel} in condition state 4", two_figures(bridge[severe]))
        said.add(bridge[poor] >= 1, f"{{:.0f}}% of its {steel} in state 3", bridge[poor])
        noted |= (bridge[severe] > 0) | (bridge[poor] >= 1)
    return said.text + fill(
        noted & (bridge["element_year"] < bridge["data_year"] - 2), " in {:.0f}", bridge["element_year"]
    )


def _exposure(bridge: Table, scores: Scores, doubt: Texts) -> Texts:
    said, adt = Phrases(row_count(bridge), ", "), scores.adt
    likely = (bridge["identification"] == "likely") & ~known(doubt)
    on_two = first_match(
        [
            (bridge["identification"] == "confirmed", " on two girders"),
            (likely & _counted_two(bridge), " on two girders by the element data"),
            (likely, ", likely on two girders"),
        ]
    )
    said.add(adt > 1, "{:,.0f} vehicles a day{}", adt, on_two)
    said.add(adt == 1, "1 vehicle a day")
    said.add(adt == 0, "traffic recorded as 0, which may mean no count")
    said.add(~known(adt), "traffic unknown, scored as heavy")
    said.add(is_any(bridge["service_under_code"], codes.HIGHWAY_BELOW), "over a highway")
    said.add(is_any(bridge["service_under_code"], codes.RAILROAD_BELOW), "over a railroad")
    detour_mi, unbounded = bridge["detour_mi"], bridge["detour_unbounded"] == YES
    said.add(scores.long_detour & ~unbounded, "{:.0f}-mile detour", detour_mi)
    said.add(scores.long_detour & unbounded & known(detour_mi), "detour of {:.0f} miles or more, or none", detour_mi)
    said.add(scores.long_detour & ~known(detour_mi), "no detour")
    said.extend(doubt)
    return said.text


def _doubt(bridge: Table) -> Texts:
    """That there are two girders."""
    unsure = is_any(bridge["identification"], ("likely", "possible"))
    lines, width_ft = bridge["girder_lines"], bridge["roadway_width_ft"]
    many = unsure & (lines >= LEAST_OF_THREE_LINES)
    wide = unsure & (width_ft > WIDEST_ON_TWO_GIRDERS_FT) & ~_counted_two(bridge)
    return first_filled(
        [
            (many, "but may have more than two girders, as its elements average {:.1f} lines", np.round(lines, 1)),
            (wide, "but at {:.0f} ft wide it probably has more than two girders", width_ft),
            (bridge["identification"] == "possible", "but may have more than two girders"),
        ]
    )


def _counted_two(bridge: Table) -> Bools:
    return np.asarray((bridge["girder_lines_decide"] == YES) & (np.round(bridge["girder_lines"]) == 2))


def _age(bridge: Table, scores: Scores) -> Texts:
    prone, year = scores.fatigue_prone, bridge["year_built"]
    counted = known(scores.adt) & known(bridge["truck_pct"])
    said = Phrases(row_count(bridge), " ")
    said.add(known(year), "built in {:.0f}", year)
    said.add(~known(year), "year built unknown, scored as old")
    said.add(
        prone & counted,
        "with {:,.0f} trucks a day, before the rules on toughness and distortion",
        scores.trucks_per_day,
    )
    said.add(prone & ~counted, "with truck traffic unknown, scored as heavy")
    return said.text


def _fatigue(bridge: Table, scores: Scores) -> Texts:
    said, life = Phrases(row_count(bridge), ", "), two_figures(bridge["fatigue_life_used"])
    finite = known(bridge["fatigue_infinite_life"]) & (bridge["fatigue_infinite_life"] != YES)
    about = fill(known(bridge["fatigue_estimated_inputs"]), "an estimated ")
    past = bridge["fatigue_life_used"] >= 1
    said.add(
        finite & past,
        "{}{:g} times its design fatigue life used by {:,.0f} trucks a day",
        about,
        life,
        scores.trucks_per_day,
    )
    said.add(finite & ~past & (life >= 0.01), "{}{:.0%} of its design fatigue life used", about, np.minimum(life, 0.99))
    said.add(
        finite & ~known(life) & (bridge["fatigue_life_scored"] >= 1),
        "fatigue life unknown, and spent if traffic was heavy",
    )
    posted = bridge["posting_code"] == codes.POSTED
    said.add(finite & past & posted, "if they ignore its posting")
    said.add(
        finite & past & (bridge["fatigue_stress_range_ksi"] > UNLIKELY_RANGE_KSI), "on a section that looks too light"
    )
    said.add(bridge["fracture_prone_detail"] == YES, "a fracture-prone detail")
    said.add(bridge["pin_and_hanger"] == YES, "pins and hangers")
    return said.text


def _rating(bridge: Table) -> Texts:
    said, unrated = Phrases(row_count(bridge), ", "), bridge["agency_rating_method"] == "not_rated"
    operating, inventory = bridge["agency_operating_tons"], bridge["agency_inventory_tons"]
    tons = first_known(operating, inventory)
    level = first_match([(known(operating), "operating")], "inventory")
    rough = np.where(tons < 10, np.round(tons, 1), np.round(tons))
    said.add(known(tons) & ~unrated, "agency's {} rating {:g} tons", level, rough)
    said.add(~known(tons) | unrated, "no usable agency rating")
    said.extend(translate(bridge["posting_code"], {code: codes.POSTING[code] for code in _RESTRICTIONS}))
    said.add(is_propped(bridge) & ~is_any(bridge["posting_code"], codes.PROPPED), "temporary structure or support")
    return said.text
