"""A girder's section, as the bracing checks take it. Units: inch."""

import numpy as np

from rating.deck_bracing.torsional import effective_inertia
from rating.girder_bracing.flange import effective_radius
from rating.sections.plate_girder import PlateGirder, girder_of_web
from rating.tables.arrays import Bools, Floats, Table, known

_OF_PLATES = ("depth_in", "flange_distance_in", "ix_in4", "sx_in3", "j_in4", "web_depth_in", "web_thickness_in")


def girder_section(row: Table, shape: Table) -> Table:
    """Properties from the plates if all are given, else from the girder's rolled shape."""
    plates = girder_of_web(row)
    welded, rolled = welded_section(plates, row["region"] == "negative"), rolled_section(shape)
    return {name: np.where(known(welded["ix_in4"]), values, rolled[name]) for name, values in welded.items()}


def welded_section(plates: PlateGirder, negative: Bools) -> Table:
    """Negative moment puts the bottom flange in compression."""
    below_in = plates.centroid_height_in - plates.bottom_flange_thickness_in / 2
    above_in = plates.flange_distance_in - below_in
    iyc_in4 = np.where(negative, plates.bottom_flange_iy_in4, plates.top_flange_iy_in4)
    iyt_in4 = np.where(negative, plates.top_flange_iy_in4, plates.bottom_flange_iy_in4)
    distance_ratio = np.where(negative, above_in / below_in, below_in / above_in)
    width_in = np.where(negative, plates.bottom_flange_width_in, plates.top_flange_width_in)
    thickness_in = np.where(negative, plates.bottom_flange_thickness_in, plates.top_flange_thickness_in)
    to_flange_in = np.where(negative, below_in, above_in)
    compressed_web_in = np.maximum(to_flange_in - thickness_in / 2, 0)
    return (
        {name: getattr(plates, name) for name in _OF_PLATES}
        | {"iyc_in4": iyc_in4, "effective_inertia_in4": effective_inertia(iyc_in4, iyt_in4, distance_ratio)}
        | {"sxc_in3": plates.ix_in4 / (to_flange_in + thickness_in / 2)}
        | _flange(width_in, thickness_in, compressed_web_in * plates.web_thickness_in)
    )


def rolled_section(shape: Table) -> Table:
    flange_in = shape["flange_thickness_in"]
    compressed_web_in = shape["depth_in"] / 2 - flange_in
    return (
        shape
        | {"iyc_in4": shape["iy_in4"] / 2, "effective_inertia_in4": shape["iy_in4"], "sxc_in3": shape["sx_in3"]}
        | {"web_depth_in": shape["depth_in"] - 2 * flange_in}
        | _flange(shape["width_in"], flange_in, compressed_web_in * shape["web_thickness_in"])
    )


def _flange(width_in: Floats, thickness_in: Floats, compressed_web_in2: Floats) -> Table:
    return {
        "rt_in": effective_radius(width_in, thickness_in, compressed_web_in2),
        "flange_slenderness": width_in / (2 * thickness_in),
    }
