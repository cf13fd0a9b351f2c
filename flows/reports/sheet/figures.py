"""The plan of the laterals and the curve of deck stiffness, as SVG. They hold only numbers and our own words."""

from math import ceil

import numpy as np

from flows.reports.sheet.svg import BLUE, GREY, INK, RED, WIDTH, dot, line, svg, text, ticks
from flows.reports.sheet.working import Figure, Grid, Record, scalar, shown
from rating.deck_bracing.procedure import beam_of, moment_by_stiffness, needed_stiffness
from rating.tables.arrays import Table


def bracing_plan(row: Record) -> Figure:
    """The bottom laterals to scale, with the fracture that is checked."""
    panels, span_ft, spacing_ft = row["panels"], row["span_ft"], row["girder_spacing_ft"]
    scale = min((WIDTH - 110) / span_ft, 200 / spacing_ft)
    left, top, step, bottom = 20.0, 28.0, scale * span_ft / panels, 28 + scale * spacing_ft
    right, middle = left + panels * step, ceil(panels / 2)
    worst = row["worst_fracture_panel"] or middle
    braced = [middle] if row["bottom_laterals"] == "midspan_panel" else range(1, panels + 1)
    on_file = row["bottom_laterals"] in ("full", "midspan_panel")

    parts = [line([(left + n * step, top), (left + n * step, bottom)], GREY) for n in range(panels + 1)]
    for panel in braced:
        start, end = left + (panel - 1) * step, left + panel * step
        parts += [line([(start, a), (end, b)], BLUE, 1.3, not on_file) for a, b in ((top, bottom), (bottom, top))]
    parts += [line([(left, y), (right, y)], INK, 3.5) for y in (top, bottom)]
    # Where the two are one panel, it keeps the later name.
    fractures = {worst: "worst fracture"} | {middle: "fracture at midspan"}
    for below, (panel, words) in enumerate(fractures.items()):
        x = left + (panel - 0.5) * step
        crack = [(x - 3, bottom - 9), (x + 3, bottom - 3), (x - 3, bottom + 3), (x + 3, bottom + 9)]
        parts += [line(crack, RED, 2.5), text(max(x, 62), bottom + 26 + 14 * below, words, color=RED)]
    parts.append(text((left + right) / 2, 16, f"L = {span_ft:.4g} ft in {panels} panels"))
    parts.append(text(right + 8, (top + bottom) / 2 + 4, f"S = {spacing_ft:.3g} ft", "start"))

    caption = "Plan of the bottom laterals, to scale." + (
        " Dashed diagonals are needed, and are missing or not on file." if not on_file else ""
    )
    cells = [("\\/", "/\\") if panel in braced else ("  ", "  ") for panel in range(1, panels + 1)]
    girder = [
        "+" + "+".join("XX" if cracked and panel in fractures else "==" for panel in range(1, panels + 1)) + "+"
        for cracked in (False, True)
    ]
    inside = ["|" + "|".join(cell[n] for cell in cells) + "|" for n in (0, 1)]
    plain = "\n".join([girder[0], *inside, girder[1] + "   XX: a fracture checked. Drawn to scale with --html."])
    return Figure(caption, svg(bottom + 48, "Plan of the bottom laterals", parts), plain)


def stiffness_curve(row: Record, member: Table) -> Figure:
    """Eq. 5.23 between the moment without the deck and the moment with a full brace."""
    new, loss_pct = beam_of(member), member["section_loss_pct"]
    across = ticks(1.4 * scalar(needed_stiffness(new, loss_pct, np.array(np.inf))) or 1.0)
    up = ticks(1.08 * row["yield_moment_kip_ft"] or 1.0)
    stiffness = across[-1] * np.linspace(0, 1, 61) ** 2
    by_deck = np.minimum(moment_by_stiffness(new, loss_pct, stiffness) / 12, row["brace_point_moment_kip_ft"])
    moment = np.maximum(by_deck, row["unbraced_moment_kip_ft"])

    def at(x: float, y: float) -> tuple[float, float]:
        return 62 + x / across[-1] * (WIDTH - 82), 205 - y / up[-1] * 180

    def level(y: float) -> list[tuple[float, float]]:
        return [at(0, y), at(across[-1], y)]

    parts = [line(level(y), "#e3e3e3") + text(56, at(0, y)[1] + 4, f"{y:,.6g}", "end") for y in up]
    parts += [text(at(x, 0)[0], 221, f"{x:.4g}") for x in across]
    parts += [text(WIDTH / 2, 240, "Deck stiffness for one member, kip/in"), text(4, 12, "Moment, kip-ft", "start")]
    parts.append(line(level(row["yield_moment_kip_ft"]), GREY, dashed=True))
    parts.append(text(WIDTH - 22, at(0, row["yield_moment_kip_ft"])[1] - 5, "yield", "end"))
    parts.append(line([at(x, y) for x, y in zip(stiffness, by_deck, strict=True)], GREY, 1))
    parts.append(line([at(x, y) for x, y in zip(stiffness, moment, strict=True)], BLUE, 2.2))
    if needed := row["required_deck_stiffness_kip_in"]:
        x, y = at(needed, row["brace_point_moment_kip_ft"])
        parts += [line([(x, y), (x, 205)], GREY, dashed=True), text(x + 5, 198, f"needs {needed:.3g}", "start")]
    if row["deck_credit"] == "stiffness":
        has = row["member_deck_stiffness_kip_in"]
        x, y = at(min(has or 0, across[-1]), row["braced_moment_kip_ft"])
        words = "deck not on file" if has is None else f"has {has:.3g}"
        parts += [
            dot(x, y, RED),
            text(min(x + 8, WIDTH - 90), y + 17, words, "start", RED),
        ]
    plain = Grid(
        ("Stiffness, kip/in", "Moment, kip-ft"),
        [(f"{x:.3g}", shown(y)) for x, y in zip(stiffness[::12], moment[::12], strict=True)],
    )
    caption = "Buckling moment against deck stiffness: Eq. 5.23 (thin), and never less than without the deck (thick)."
    return Figure(caption, svg(248, "Buckling moment against deck stiffness", parts), plain)
