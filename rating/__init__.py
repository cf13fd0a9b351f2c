"""The engineering: arrays in, arrays out. The names below rate one span from plain numbers."""

from rating import beam_buckling, yura
from rating.checked import InputError
from rating.single_span import StringerRating, TwoGirderRating, check_girder_bracing, rate_stringers, rate_two_girder

__all__ = [
    "InputError",
    "StringerRating",
    "TwoGirderRating",
    "beam_buckling",
    "check_girder_bracing",
    "rate_stringers",
    "rate_two_girder",
    "yura",
]
