"""Properties of structural steel."""

import numpy as np

from rating.arrays import Floats
from schemas.policy import EstimatePolicy

ELASTIC_MODULUS_KSI = 29_000.0
SHEAR_MODULUS_KSI = ELASTIC_MODULUS_KSI / 2.6
POUNDS_PER_FOOT_PER_IN2 = 490 / 144  # steel weighs 490 lb/ft³
POUNDS_PER_KIP = 1000.0
POUNDS_PER_TON = 2000.0


def yield_strength_by_year(year_built: Floats, policy: EstimatePolicy) -> Floats:
    """Yield strength, ksi, of an unidentified steel. An unknown year takes the oldest."""
    return np.select(
        [year_built > 1963, year_built > 1936, year_built >= 1905],
        [policy.fy_after_1963_ksi, policy.fy_to_1963_ksi, policy.fy_to_1936_ksi],
        policy.fy_before_1905_ksi,
    )


def remaining_share(loss_pct: Floats) -> Floats:
    """The share of a section left after corrosion. A blank loss means none."""
    return 1 - np.nan_to_num(loss_pct) / 100
