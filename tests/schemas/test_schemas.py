import pyarrow as pa
import pytest

from schemas.arrow import arrow_schema
from schemas.columns import columns_of
from schemas.details import DETAILS_TABLES
from schemas.results import RESULT_TABLES
from schemas.states import postal_code
from schemas.units import conversion_factor

UNIT_BY_SUFFIX = {"_kip_ft": "kip-ft", "_in2": "in²", "_ksi": "ksi", "_klf": "klf", "_tons": "US tons", "_pct": "%"}


@pytest.mark.parametrize("model", [*DETAILS_TABLES.values(), *RESULT_TABLES.values()])
def test_every_column_is_described_and_named_for_its_unit(model):
    for column in columns_of(model).values():
        assert column.description
        for suffix, unit in UNIT_BY_SUFFIX.items():
            assert not column.name.endswith(suffix) or column.unit == unit


@pytest.mark.parametrize("model", DETAILS_TABLES.values())
def test_every_number_that_users_type_has_a_range(model):
    assert all(column.low < column.high for column in columns_of(model).values() if column.is_number)


def test_arrow_fields_carry_type_and_unit():
    field = arrow_schema(RESULT_TABLES["redundancy"]).field("required_area_in2")
    assert (field.type, field.metadata[b"unit"].decode()) == (pa.float64(), "in²")


@pytest.mark.parametrize(
    ("text", "code"), [("54", "WV"), ("2", "AK"), ("543", "WV"), ("west  virginia", "WV"), ("pr", "PR"), ("03", None)]
)
def test_states(text, code):
    assert postal_code(text) == code


# From NIST Special Publication 811, appendix B.
@pytest.mark.parametrize(
    ("unit", "to_unit", "factor"),
    [
        ("ft.", "m", 0.3048),
        ("ksi", "MPa", 6.894757),
        ("klf", "kN/m", 14.59390),
        ("kip-ft", "kN·m", 1.355818),
        ("in²", "mm^2", 645.16),
        ("US tons", "t", 0.9071847),
        ("ft", "ksi", None),
    ],
)
def test_unit_conversions(unit, to_unit, factor):
    assert conversion_factor(unit, to_unit) == (factor and pytest.approx(factor, rel=1e-6))
