"""The working of the girder bracing check."""

from dataclasses import replace

from flows.reports.sheet.verdicts import beside_one, bracing_verdict
from flows.reports.sheet.working import Grid, Record, Working, sentence, shown
from rating.girder_bracing.checks import Check, brace_checks, girder_checks
from rating.girder_bracing.section import rolled_section, welded_section
from rating.girder_bracing.system import factored_moment
from rating.sections.plate_girder import girder_of_web
from rating.sections.shapes import shape_properties
from rating.tables.arrays import Table, known
from rating.tables.names import Names, as_name
from schemas.columns import LIST_SEPARATOR
from schemas.policy import StabilityPolicy

_SECTION: Names = ("depth_in", "flange_distance_in", "iyc_in4", "effective_inertia_in4", "rt_in", "flange_slenderness")
_STIFFNESSES = ("required", "brace", "web", "girder", "provided")
_FORCES: Names = ("brace_moment_kip_in", "diagonal_force_kip", "strut_force_kip")
_VARIANTS = {"strut_compression": ("s", " of a strut"), "diagonal_compression": ("d", " of a diagonal")}
_DESIGN = ("lightest_angle", "required_stiffener_width_in", "fewest_cross_frames", "cross_frames_saved")


def girder_bracing_working(row: Record, policy: StabilityPolicy) -> Working:
    title = f"Girder bracing, span {row['span_id']}, {row['region']} moment (AASHTO 6.7.4.2.2, {policy.printing})"
    work = Working(title, row["basis"], "girder_bracing")
    work.parts += [
        bracing_verdict(row),
        *(sentence(advice) for advice in row["advice"].split(LIST_SEPARATOR) if advice),
    ]
    table, rules = work.inputs(row), work.policy(policy)
    with work.recording():
        table |= _section(work, table)
        moments_kip_ft = table["dead_moment_kip_ft"], table["construction_moment_kip_ft"]
        table["factored_moment_kip_ft"] = factored_moment(*moments_kip_ft, rules)
        shape = work.givens(shape_properties(table["brace_shape"]), "shape table", "shape_")
        found, checks = brace_checks(table, shape, rules)
        checks = {name: check for name, check in (checks | girder_checks(table, rules)).items() if check.applies}
        work.heading("Stiffness")
        for part in _STIFFNESSES:
            work.show(found[as_name(f"{part}_stiffness_kip_in_rad")])
        work.heading("Forces")
        for name in _FORCES:
            if row[name] is not None:
                work.show(found[name])
        work.heading("Capacities")
        for part, check in checks.items():
            work.show(check.capacity, variant=_VARIANTS.get(part, ("", "")))
        _utilizations(work, row, found, checks)
    work.parts.append(Grid(("Design", "Value"), [(name, shown(row[name]) or "none found") for name in _DESIGN]))
    work.limits(row, "wind, block shear, welds, web buckling and local buckling of a brace are not checked")
    return work


def _section(work: Working, table: Table) -> Table:
    plates = girder_of_web(table)
    if known(plates.ix_in4):
        section = welded_section(plates, table["region"] == "negative")
    else:
        section = rolled_section(work.givens(shape_properties(table["girder_shape"]), "shape table", "girder_"))
    work.heading("Section")
    for name in _SECTION:
        work.show(section[name])
    return {name: section[name] for name in _SECTION}


def _utilizations(work: Working, row: Record, found: Table, checks: dict[str, Check]) -> None:
    work.heading("Utilization: demand over capacity")
    rows = []
    for name, check in checks.items():
        utilization, label = row[f"{name}_utilization"], name.replace("_", " ").capitalize()
        if utilization is None:
            rows.append((name, "unchecked", ""))
            continue
        if name == "stiffness" and row["provided_stiffness_kip_in_rad"] is None:
            label += ", with even a rigid brace"
            check = replace(check, capacity=found["girder_stiffness_kip_in_rad"])
        if check.capacity > 0:
            work.show(check.utilization, "demand_ratio", label=label)
        passes = not check.fails
        rows.append((name, beside_one(utilization, passes), "passes" if passes else "fails"))
    work.parts.append(Grid(("Check", "Utilization", "Result"), rows))
