"""Lateral stiffness of a deck, as a beam on its side that spans the bridge (Yura, section 5.3)."""

import numpy as np

from rating.tables.arrays import INCHES_PER_FOOT, Floats, Table
from schemas.policy import DeckBracingPolicy

SOLID_DECKS = ("concrete", "timber_laminated")


def midspan_stiffness(modulus_ksi: Floats | float, inertia_in4: Floats, span_in: Floats) -> Floats:
    """48 E I / L³, kip/in (Example 5)."""
    return np.asanyarray(48 * modulus_ksi * inertia_in4 / span_in**3)


def deck_inertia(span: Table) -> Floats:
    """In-plane moment of inertia, in⁴: the runners of a plank deck, or the whole of a solid one."""
    runner_in4 = span["runner_thickness_in"] * span["runner_width_in"] ** 3 / 12
    runners_in4 = np.where(span["runners"] == 0, 0.0, span["runners"] * runner_in4)
    slab_in4 = span["deck_thickness_in"] * (span["deck_width_ft"] * INCHES_PER_FOOT) ** 3 / 12
    kinds = [span["deck"] == kind for kind in ("timber_plank", *SOLID_DECKS)]
    return np.select(kinds, [runners_in4, slab_in4, slab_in4], np.nan)


def concrete_modulus(strength_ksi: Floats | float) -> Floats:
    """57,000 √f'c in psi, for normal weight."""
    modulus_ksi: Floats = 57 * np.sqrt(strength_ksi * 1000)
    return modulus_ksi


def deck_stiffness(span: Table, policy: DeckBracingPolicy) -> Floats:
    """Stiffness of the whole deck, kip/in; unknown where the deck's kind or sizes are."""
    concrete_ksi = concrete_modulus(policy.concrete_strength_ksi)
    deck_modulus_ksi = np.where(span["deck"] == "concrete", concrete_ksi, policy.timber_modulus_ksi)
    deck_inertia_in4 = deck_inertia(span)
    return midspan_stiffness(deck_modulus_ksi, deck_inertia_in4, span["span_ft"] * INCHES_PER_FOOT)
