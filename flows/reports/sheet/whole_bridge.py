"""The whole bridge after a fracture: its verdict, its members, its drawings and its fractures."""

from collections.abc import Sequence

from flows.reports.sheet import broken_bridge, collapse_curve
from flows.reports.sheet.member_strengths import add_strengths
from flows.reports.sheet.verdicts import class_verdict, in_plain_words, ratio_shown, system_verdict
from flows.reports.sheet.working import Figure, Grid, Record, Working, as_table
from rating.system.bridges import whole_bridges
from schemas.policy import Policy
from schemas.provenance import WHOLE_BRIDGE

_ELASTIC = {
    "elastic_deflection_in": "Sag, in",
    "added_deflection_in": "Added, in",
    "elastic_bottom_lateral_kip": "Bottom, kip",
    "elastic_top_lateral_kip": "Top, kip",
    "elastic_cross_brace_kip": "Cross, kip",
    "elastic_strut_kip": "Strut, kip",
}
_LIMITS = (
    "the crack is at the middle of a panel, and cuts all but the top flange, or all but a composite deck",
    "the collapse factor is a lower bound for ductile members, with no dynamic allowance for the fracture itself",
    "the connections of struts and floorbeams, and the bearings' strength, are not checked",
    "this is a screen for which bridges are worth the nonlinear study of AASHTO's guide for system redundant members",
)


def whole_bridge_working(row: Record, fractures: Sequence[Record], policy: Policy) -> Working:
    work = Working(f"The whole bridge after a fracture, span {row['span_id']}", row["basis"], WHOLE_BRIDGE)
    work.parts += class_verdict(row), system_verdict(row)
    bridge = whole_bridges(as_table("redundancy", row), policy)[0]
    if fractures:
        work.heading("The worst fracture")
        drawing = broken_bridge.worst_crack(bridge, row)
        plain = "Drawn with --html."
        work.parts.append(Figure(broken_bridge.CAPTION, drawing, plain) if drawing else broken_bridge.MECHANISM)
        _add_fractures(work, fractures)
    _add_needs(work, row)
    if row["basis"] != "screening":
        table = work.inputs(row, "redundancy")
        if fractures or row["basis"] == "detailed":
            add_strengths(work, row, table, bridge, policy)
    if fractures:
        # The row's own limits are listed once, with Daniels' method.
        work.limits({**row, "limits": ""}, *_LIMITS, "the span's other limits are listed with Daniels' method")
    return work


def _add_needs(work: Working, row: Record) -> None:
    members = {"Bottom lateral": ("class_area_in2", "provided_area_in2")} if row["system_alone"] else {}
    for name in ("top_lateral", "cross_brace"):
        members[in_plain_words(name).capitalize()] = f"required_{name}_area_in2", f"{name}_area_in2"
    rows = [
        (
            name,
            f"{row[needs]:.3g}" if row[needs] or row["system_alone"] else "any size",
            "none on file" if row[has] is None else f"{row[has]:.4g}",
        )
        for name, (needs, has) in members.items()
        if row[needs] is not None
    ]
    if rows:
        work.heading("What a diagonal needs, in the lightest set" + ", on estimates" * (row["basis"] != "detailed"))
        work.parts.append(Grid(("Member", "Needs, in²", "Has, in²"), rows))


def _add_fractures(work: Working, fractures: Sequence[Record]) -> None:
    work.heading("Each fracture")
    work.parts.append(Figure(collapse_curve.CAPTION, collapse_curve.collapse_curve(fractures), ""))
    names = [name for name in _ELASTIC if any(row[name] is not None for row in fractures)]
    rows = [
        (
            str(row["panel"]),
            ratio_shown("collapse_factor", row["collapse_factor"]),
            in_plain_words(row["governing_member"]),
            *("" if row[name] is None else f"{row[name]:.{2 * name.endswith('_in')}f}" for name in names),
        )
        for row in fractures
    ]
    work.parts.append(Grid(("Panel", "Factor", "Governed by", *(_ELASTIC[name] for name in names)), rows))
    if names:
        work.parts.append(
            "Sag and forces are elastic and unfactored: the sag at the crack with the part that the crack adds, the "
            "largest tension in a bottom lateral, and the largest compression in each other member."
        )
