"""Builders that the tests share."""

import csv
import json
from functools import cache
from pathlib import Path

import numpy as np
import pyarrow.parquet as pq
import pytest

import data_samples
from flows.cli import main
from rating.analysis.jobs import in_turn
from rating.batch import rate_spans
from rating.inputs.scope import decide_scope
from rating.ranking.priority import prioritize
from rating.system.jobs import analyze_span, rate_span
from rating.tables.arrays import blank_table, known, take_rows
from schemas import Policy
from schemas.details import DETAILS_TABLES
from schemas.elements import BridgeRecord

ROOT = Path(__file__).parents[2]
FHWA_HEADER = data_samples.INVENTORIES[0].read_text().splitlines()[0].split(",")

# Daniels' worked example, with a whole load path.
DANIELS = {
    "span_ft": 100,
    "girder_spacing_ft": 18,
    "girder_depth_in": 80,
    "panels": 5,
    "dead_load_klf": 3.58,
    "live_load_kip": 82.01,
    "fy_ksi": 36,
    "continuous": False,
    "composite_deck": False,
    "top_laterals": True,
    "bottom_laterals": "full",
    "transverse_bracing": "cross_bracing",
}
# The rest of the path, ample for that span.
WHOLE_PATH = {"top_lateral_area_in2": 18.7, "top_lateral_connection_kip": 1000, "strut_shape": "W14X132"}
WHOLE_PATH |= {"cross_brace_area_in2": 10, "cross_brace_connection_kip": 500, "floorbeam_shape": "W14X132"}
REDUNDANT = DANIELS | WHOLE_PATH | {"lateral_area_in2": 22, "lateral_connection_kip": 800}
FIGURE_16_PLATES = {"web_thickness_in": 0.5, "top_flange_width_in": 18, "top_flange_thickness_in": 2.5}
FIGURE_16_PLATES |= {"bottom_flange_width_in": 18, "bottom_flange_thickness_in": 2.5}
# Yura's Appendix C, part 2.
APPENDIX_C = {
    "span_ft": 30,
    "stringers": 7,
    "stringer_spacing_ft": 2.25,
    "depth_in": 12,
    "flange_distance_in": 11.46,
    "sx_in3": 36.4,
    "iy_in4": 9.36,
    "j_in4": 0.9,
    "fy_ksi": 33,
    "section_loss_pct": 5,
    "dead_load_klf": 0.075,
    "cross_frames": 0,
    "lanes": 1,
    "deck": "timber_plank",
    "deck_attached": False,
    "runners": 0,
}
# A likely two-girder bridge that scores the least that one can.
QUIET_BRIDGE = {
    "state": "PA",
    "material_code": "3",
    "design_code": "03",
    "fracture_critical": True,
    "span_ft": 100,
    "length_ft": 104,
    "main_spans": 1,
    "roadway_width_ft": 28,
    "lanes": 2,
    "deck_code": "1",
    "year_built": 1985,
    "data_year": 2022,
    "adt": 100,
    "truck_pct": 10,
    "superstructure_condition": 7,
    "posting_code": "A",
    "service_under_code": "5",
    "detour_mi": 2,
}
TIMBER_BRIDGE = QUIET_BRIDGE | {"design_code": "02", "fracture_critical": False, "deck_code": "8", "span_ft": 30}


def real_file(name):
    path = ROOT.parent / "shared" / "nbi" / name
    if not path.exists():
        pytest.skip(f"the real inventory {name} is not beside this checkout")
    return path


def table_of(model, rows):
    table = blank_table(model, len(rows))
    for position, row in enumerate(rows):
        for name, value in row.items():
            if value is not None and name in table:
                table[name][position] = value
    return table


def rate(records, policy=None, analyst=in_turn, **details):
    """Scope, ratings and priorities with no files. A details row names its record by `bridge`, 0 by default."""
    policy = policy or Policy()
    bridges = table_of(BridgeRecord, [{"structure_number": f"B{n:04}"} | row for n, row in enumerate(records)])
    tables = {}
    for kind, model in DETAILS_TABLES.items():
        rows = details.get(kind, [])
        tables[kind] = table_of(model, rows) | {
            "bridge": np.array([row.get("bridge", 0) for row in rows], dtype=int),
            "unread": np.array([row.get("unread", "") for row in rows], dtype=object),
            "left_blank": np.array(["; ".join(n for n in row if row[n] is None) for row in rows], dtype=object),
        }
    scope = decide_scope(bridges, tables)
    if not known(scope["family"]).all():
        return {"scope": scope}
    results = rate_spans(bridges | scope, tables, policy, analyst)
    dated = bridges | scope | {"data_date": bridges["inspection_date"]}
    priorities = prioritize(dated, results, policy)
    return results | {"scope": scope, "priorities": take_rows(priorities, np.argsort(priorities["structure_number"]))}


_rated_once = cache(rate_span)  # most spans of a property test stay as they were


def without_designs(analyze, jobs):
    """An analyst for tests of classes and factors, none of which rests on the slow design of new bracing."""
    return in_turn(_rated_once if analyze is analyze_span else analyze, jobs)


def first(table):
    return {name: str(values[0]) if values.dtype == object else values[0] for name, values in table.items()}


def fhwa_line(number, **items):
    """An invented two-girder bridge of 100 ft. Keywords are the ends of FHWA's headers: `_048="12.5"`."""
    usual = {
        "_001": "42",
        "_008": number,
        "_005A": "1",
        "_006A": "'MILL RUN'",
        "_007": "'HIGH ROAD'",
        "_016": "40300000",
        "_017": "077150000",
        "_019": "8",
        "_027": "1960",
        "_028A": "2",
        "_029": "1200",
        "_041": "A",
        "_042B": "5",
        "_043A": "3",
        "_043B": "03",
        "_045": "1",
        "_048": "30.48",
        "_049": "32",
        "_051": "8.5",
        "_059": "6",
        "_090": "717",
        "_092A": "Y24",
        "_107": "1",
        "_109": "10",
    } | items
    return ",".join(usual.get("_" + name.rpartition("_")[2], "") for name in FHWA_HEADER)


def write_inventory(path, lines):
    path.write_text("\n".join([",".join(FHWA_HEADER), *lines]) + "\n", "utf-8")
    return path


def write_csv(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, dict.fromkeys(name for row in rows for name in row))
        writer.writeheader()
        writer.writerows(rows)
    return path


class Output:
    """An output folder, read as a user would."""

    def __init__(self, folder):
        self.folder = folder

    def run(self, *arguments):
        return main(["run", *map(str, arguments), "--direct", "--out", str(self.folder)])

    def publish(self, *arguments):
        assert self.run(*arguments) == 0
        return self

    def rows(self, table):
        return pq.read_table(self.folder / "current" / f"{table}.parquet").to_pylist()

    def by_number(self, table):
        return {row["structure_number"]: row for row in self.rows(table)}

    def unstamped(self, table, *also_ignored):
        ignored = ("run_id", *also_ignored)
        return [{name: value for name, value in row.items() if name not in ignored} for row in self.rows(table)]

    @property
    def manifest(self):
        return json.loads((self.folder / "current" / "run.json").read_text("utf-8"))

    @property
    def counts(self):
        return [self.manifest[f"rows_{status}"] for status in ("read", "accepted", "skipped", "rejected")]

    def snapshot(self):
        files = (path for path in self.folder.rglob("*") if path.is_file() and path.suffix != ".duckdb")
        return {path.relative_to(self.folder): path.read_bytes() for path in files}


def agency_rated(inventory_factor, method="load_factor"):
    """The inventory's columns for that rating, with an operating one 5/3 of it."""
    factors = {"agency_inventory_factor": inventory_factor, "agency_operating_factor": inventory_factor * 5 / 3}
    tons = {name.replace("factor", "tons"): factor * 35.715 for name, factor in factors.items()}
    return factors | tons | {"agency_rating_method": method}
