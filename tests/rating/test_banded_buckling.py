"""The batch's banded solver against the dense eigenvalue solver."""

import numpy as np
import pytest

from rating.analysis.beam_elements import banded_load_factors, load_factors
from rating.deck_bracing import refined
from tests.references.whole_bridge import bridge
from tests.support.builders import QUIET_BRIDGE, TIMBER_BRIDGE, rate


def test_bisection_gives_the_lowest_eigenvalue(monkeypatch):
    pairs = []

    def both(beams, elements):
        pairs.append((banded_load_factors(beams, elements), load_factors(beams, elements)))
        return pairs[-1][0]

    monkeypatch.setattr(refined, "banded_load_factors", both)
    stringers = [
        {"span_ft": span_ft, "stringer_shape": shape, "cross_frames": lines, "deck": deck}
        for span_ft, shape in ((12, "S12X31.8"), (60, "W36X150"))
        for lines in (0, 1, 4, 40)
        for deck in ("timber_plank", "concrete")
    ]
    rate([TIMBER_BRIDGE], stringers=stringers)
    rate([QUIET_BRIDGE], two_girder=[bridge("A", 5, 5, 4)])
    banded, dense = np.array(pairs).swapaxes(0, 1)
    assert len(banded) > 8
    assert banded == pytest.approx(dense, rel=1e-8)
