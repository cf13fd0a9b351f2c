"""The engineering: arrays in, arrays out. The names below rate one span from plain numbers."""

from rating.single_span import InputError, StringerRating, TwoGirderRating, rate_stringers, rate_two_girder

__all__ = ["InputError", "StringerRating", "TwoGirderRating", "rate_stringers", "rate_two_girder"]
