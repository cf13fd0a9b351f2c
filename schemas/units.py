"""Units that inputs may come in, and their conversion to the units of the fields."""

import re
from functools import lru_cache

_KIP_PER_KN = 1 / 4.4482216152605
_INCH_PER_M = 1 / 0.0254

# For each kind of quantity, the spellings of a unit and its size in the first one.
_QUANTITIES: tuple[dict[str, float], ...] = (
    {
        'in inch inches "': 1,
        "ft foot feet '": 12,
        "mi mile miles": 63_360,
        "mm": _INCH_PER_M / 1000,
        "cm": _INCH_PER_M / 100,
        "m meter meters metre metres": _INCH_PER_M,
        "km": _INCH_PER_M * 1000,
    },
    *(
        {
            f"in{power}" + (" sqin" if power == 2 else ""): 1,
            f"mm{power}": 25.4**-power,
            f"cm{power}": 2.54**-power,
        }
        for power in (2, 3, 4)
    ),
    {"kip kips k": 1, "lb lbs lbf": 1e-3, "kn": _KIP_PER_KN},
    {"ksi": 1, "psi": 1e-3, "mpa": _KIP_PER_KN * 1000 / _INCH_PER_M**2},
    {
        "klf kip/ft kips/ft k/ft": 1,
        "plf lb/ft lbs/ft": 1e-3,
        "kip/in kips/in k/in": 12,
        "lb/in": 12e-3,
        "kn/m": _KIP_PER_KN * 0.3048,
        "kn/mm": _KIP_PER_KN * 304.8,
    },
    {"kipft kft ftkip ftkips": 1, "kipin kin inkip": 1 / 12, "knm": _KIP_PER_KN / 0.3048},
    {"ustons tons ton": 1, "t tonne tonnes metrictons": 1 / 0.90718474},
    {"% pct percent": 1},
    {"deg degree degrees ° decimal": 1},
    {"months month mo": 1},
    {"vehicles/day vpd": 1},
)
_UNITS = {
    spelling: (kind, size)
    for kind, units in enumerate(_QUANTITIES)
    for spellings, size in units.items()
    for spelling in spellings.split()
}


@lru_cache(maxsize=1024)
def conversion_factor(unit: str, to_unit: str) -> float | None:
    """What to multiply by; None unless both are known units of one kind of quantity."""
    source, target = _UNITS.get(_spelling(unit)), _UNITS.get(_spelling(to_unit))
    if source is None or target is None or source[0] != target[0]:
        return None
    return source[1] / target[1]


def _spelling(unit: str) -> str:
    return re.sub(r"[\s.^·_-]", "", unit.casefold().translate(str.maketrans("²³⁴", "234")))
