"""States and territories: codes, names and the box that holds each."""

from typing import NamedTuple


class State(NamedTuple):
    fips: str
    postal: str
    name: str
    south_deg: float
    north_deg: float
    west_deg: float
    east_deg: float


# Extents of the US Census Bureau's cartographic boundaries, rounded outward to 0.1 degree.
# Alaska's box stops at the 180th meridian.
STATES = (
    State("01", "AL", "Alabama", 30.2, 35.1, -88.5, -84.8),
    State("02", "AK", "Alaska", 51.2, 71.4, -179.2, -129.9),
    State("04", "AZ", "Arizona", 31.3, 37.1, -114.9, -109.0),
    State("05", "AR", "Arkansas", 33.0, 36.5, -94.7, -89.6),
    State("06", "CA", "California", 32.5, 42.1, -124.5, -114.1),
    State("08", "CO", "Colorado", 36.9, 41.1, -109.1, -102.0),
    State("09", "CT", "Connecticut", 40.9, 42.1, -73.8, -71.7),
    State("10", "DE", "Delaware", 38.4, 39.9, -75.8, -75.0),
    State("11", "DC", "District of Columbia", 38.7, 39.0, -77.2, -76.9),
    State("12", "FL", "Florida", 24.5, 31.1, -87.7, -80.0),
    State("13", "GA", "Georgia", 30.3, 35.1, -85.7, -80.8),
    State("15", "HI", "Hawaii", 18.9, 22.3, -160.3, -154.8),
    State("16", "ID", "Idaho", 41.9, 49.1, -117.3, -111.0),
    State("17", "IL", "Illinois", 36.9, 42.6, -91.6, -87.4),
    State("18", "IN", "Indiana", 37.7, 41.8, -88.1, -84.7),
    State("19", "IA", "Iowa", 40.3, 43.6, -96.7, -90.1),
    State("20", "KS", "Kansas", 36.9, 40.1, -102.1, -94.5),
    State("21", "KY", "Kentucky", 36.4, 39.2, -89.6, -81.9),
    State("22", "LA", "Louisiana", 28.9, 33.1, -94.1, -88.8),
    State("23", "ME", "Maine", 43.0, 47.5, -71.1, -66.9),
    State("24", "MD", "Maryland", 37.9, 39.8, -79.5, -75.0),
    State("25", "MA", "Massachusetts", 41.2, 42.9, -73.6, -69.9),
    State("26", "MI", "Michigan", 41.6, 48.2, -90.5, -82.4),
    State("27", "MN", "Minnesota", 43.4, 49.4, -97.3, -89.4),
    State("28", "MS", "Mississippi", 30.1, 35.0, -91.7, -88.0),
    State("29", "MO", "Missouri", 35.9, 40.7, -95.8, -89.0),
    State("30", "MT", "Montana", 44.3, 49.1, -116.1, -104.0),
    State("31", "NE", "Nebraska", 40.0, 43.1, -104.1, -95.3),
    State("32", "NV", "Nevada", 35.0, 42.1, -120.1, -114.0),
    State("33", "NH", "New Hampshire", 42.6, 45.4, -72.6, -70.7),
    State("34", "NJ", "New Jersey", 38.9, 41.4, -75.6, -73.8),
    State("35", "NM", "New Mexico", 31.3, 37.1, -109.1, -103.0),
    State("36", "NY", "New York", 40.5, 45.1, -79.8, -71.8),
    State("37", "NC", "North Carolina", 33.8, 36.6, -84.4, -75.4),
    State("38", "ND", "North Dakota", 45.9, 49.1, -104.1, -96.5),
    State("39", "OH", "Ohio", 38.4, 42.0, -84.9, -80.5),
    State("40", "OK", "Oklahoma", 33.6, 37.1, -103.1, -94.4),
    State("41", "OR", "Oregon", 41.9, 46.3, -124.6, -116.4),
    State("42", "PA", "Pennsylvania", 39.7, 42.3, -80.6, -74.6),
    State("44", "RI", "Rhode Island", 41.1, 42.1, -71.9, -71.1),
    State("45", "SC", "South Carolina", 32.0, 35.3, -83.4, -78.5),
    State("46", "SD", "South Dakota", 42.4, 46.0, -104.1, -96.4),
    State("47", "TN", "Tennessee", 34.9, 36.7, -90.4, -81.6),
    State("48", "TX", "Texas", 25.8, 36.6, -106.7, -93.5),
    State("49", "UT", "Utah", 36.9, 42.1, -114.1, -109.0),
    State("50", "VT", "Vermont", 42.7, 45.1, -73.5, -71.4),
    State("51", "VA", "Virginia", 36.5, 39.5, -83.7, -75.2),
    State("53", "WA", "Washington", 45.5, 49.1, -124.8, -116.9),
    State("54", "WV", "West Virginia", 37.2, 40.7, -82.7, -77.7),
    State("55", "WI", "Wisconsin", 42.4, 47.1, -92.9, -86.8),
    State("56", "WY", "Wyoming", 40.9, 45.1, -111.1, -104.0),
    State("60", "AS", "American Samoa", -14.4, -14.1, -170.9, -169.4),
    State("66", "GU", "Guam", 13.2, 13.7, 144.6, 145.0),
    State("69", "MP", "Northern Mariana Islands", 14.1, 18.9, 145.1, 146.1),
    State("72", "PR", "Puerto Rico", 17.9, 18.6, -68.0, -65.2),
    State("78", "VI", "Virgin Islands", 17.6, 18.4, -65.1, -64.5),
)

POSTAL_CODES = tuple(state.postal for state in STATES)

_BY_SPELLING = {
    spelling.casefold(): state.postal
    for state in STATES
    for spelling in (state.fips, state.fips.lstrip("0"), state.postal, state.name)
}


def postal_code(text: str) -> str | None:
    """The postal code of a state given by name, postal code or FIPS code; None if there is no such state."""
    spelling = " ".join(text.replace(".", "").split()).casefold()
    if len(spelling) == 3 and spelling.isdigit():  # item 1 with FHWA's region digit
        spelling = spelling[:2]
    return _BY_SPELLING.get(spelling)
