"""The collapse factor for a crack in each panel of a span."""

from collections.abc import Sequence

import numpy as np

from flows.reports.sheet.svg import BLUE, GREY, INK, RED, WIDTH, dot, line, svg, text, ticks
from flows.reports.sheet.verdicts import in_plain_words, passes, ratio_shown
from flows.reports.sheet.working import Record
from rating.analysis.whole_bridge.collapse import LOWEST_FACTOR

CAPTION = (
    "The multiple of the factored live load that the bridge carries, on top of its factored dead load, with a crack "
    "in each panel. A filled mark is under 1; under 0, it does not carry the dead load."
)
_LEFT, _TOP, _HEIGHT = 44, 42, 150
_MOST_LABELS = 15


def collapse_curve(fractures: Sequence[Record]) -> str:
    """SVG, from one span's rows of `fractures`."""
    rows = sorted(fractures, key=lambda row: row["panel"])
    factors = np.array([row["collapse_factor"] for row in rows])
    # Where nothing stands there is no factor, and the mark lies on the chart's floor.
    on_scale = np.where(factors > LOWEST_FACTOR, factors, min(factors[factors > LOWEST_FACTOR].min(initial=0), -1))
    low, high = min(on_scale.min(), 0), max(on_scale.max(), 1.2)
    step = ticks(high - low)[1]
    levels = step * np.arange(np.floor(low / step), np.ceil(high / step) + 1)

    def y_of(factor: float) -> float:
        return float(_TOP + _HEIGHT * (levels[-1] - factor) / (levels[-1] - levels[0]))

    def level(factor: float) -> list[tuple[float, float]]:
        return [(_LEFT, y_of(factor)), (WIDTH - 62, y_of(factor))]

    points = [(_LEFT + (n + 0.5) * (WIDTH - 62 - _LEFT) / len(rows), y_of(f)) for n, f in enumerate(on_scale)]
    parts = [line(level(f), "#e3e3e3" if f else GREY) + text(_LEFT - 6, y_of(f) + 4, f"{f:g}", "end") for f in levels]
    parts += [line(level(1), INK, 1.3, True), text(WIDTH - 57, y_of(1) + 4, "1 passes", "start"), line(points, BLUE, 2)]
    worst, every = int(factors.round(6).argmin()), -(-len(rows) // _MOST_LABELS)
    for n, (row, (x, y)) in enumerate(zip(rows, points, strict=True)):
        color = BLUE if passes("collapse_factor", factors[n]) else RED
        parts.append(dot(x, y, color, hollow=color == BLUE))
        if (n - worst) % every == 0:
            parts.append(text(x, y - 9, ratio_shown("collapse_factor", factors[n]), color=color))
            parts.append(text(x, _TOP + _HEIGHT + 18, str(row["panel"])))
    governs = in_plain_words(rows[worst]["governing_member"])
    parts.append(text(4, 13, "Collapse factor", "start"))
    parts.append(text(WIDTH - 4, 13, f"Lowest in panel {rows[worst]['panel']}, governed by the {governs}", "end"))
    parts.append(text(WIDTH / 2, _TOP + _HEIGHT + 36, "Cracked panel, from the before end"))
    return svg(_TOP + _HEIGHT + 42, "Collapse factor along the span", parts)
