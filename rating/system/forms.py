"""What kind of bridge each span is, which decides whose model counts."""

from dataclasses import dataclass

import numpy as np

from rating.inputs.choice import Inputs
from rating.system.bridges import neighbours_ft
from rating.system.members import is_through
from rating.tables.arrays import NO, YES, Bools, Texts, is_any, known, translate
from rating.tables.phrases import first_filled
from schemas.policy import SystemPolicy

_OTHER_FRAMES = {
    "truss_bracing": "truss bracing between the girders",
    "cross_frame": "cross-frames (enter an X as cross_bracing)",
    "diaphragm": "diaphragms",
}


@dataclass(frozen=True)
class Forms:
    alone: Bools  # Daniels' model is of another bridge, and ours describes it
    continuity_open: Bools  # it may be continuous over more piers than the model has
    end_span_estimated: Bools  # its need is that of an estimated end span
    not_modelled: Texts
    not_square: Bools  # curved or much skewed, which no new bracing changes
    other_frames: Bools


def span_forms(inputs: Inputs, rests_on_estimate: Bools, policy: SystemPolicy) -> Forms:
    span, given = inputs.values, inputs.given
    through, (before_ft, after_ft) = is_through(span), neighbours_ft(span)
    blank = [~known(given[name]) for name in ("span_before_ft", "span_after_ft")]
    hinged = span["pin_and_hanger"] == YES
    may_be_continuous = (span["continuous"] == YES) & (given["pin_and_hanger"] != YES)
    # A hinge that only the inventory or the elements show may be in another span.
    continuity_open = may_be_continuous & (blank[0] | blank[1] | hinged)
    estimated = may_be_continuous & blank[0] & blank[1] & ~hinged & rests_on_estimate & ~through
    estimated &= (inputs.record["main_spans"] != 1) | (given["continuous"] == YES)
    other_frames = is_any(span["transverse_bracing"], tuple(_OTHER_FRAMES)) & ~through
    curved, skewed = known(span["curved"]) & (span["curved"] != NO), span["skew_deg"] > policy.max_skew_deg
    not_modelled = first_filled(
        [
            (other_frames, "{}", translate(span["transverse_bracing"], _OTHER_FRAMES)),
            (curved, "curved girders"),
            (skewed, "a skew of {:.0f}°", span["skew_deg"]),
        ]
    )
    alone = np.asarray(through | (before_ft + after_ft > 0) | estimated)
    return Forms(alone, continuity_open, estimated, not_modelled, curved | skewed, other_frames)
