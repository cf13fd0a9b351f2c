"""`priorities.geojson`, for ArcGIS and QGIS. A bridge without a sound location has a null geometry."""

from pathlib import Path

import pyarrow as pa

from flows.publish.text import concatenated
from flows.warehouse import connect

_FEATURES = """
    SELECT to_json({
        type: 'Feature',
        geometry: CASE WHEN latitude IS NOT NULL
                       THEN {type: 'Point', coordinates: [round(longitude, 6), round(latitude, 6)]} END,
        properties: priorities
    })::VARCHAR FROM priorities
"""


def write_geojson(priorities: pa.Table, path: Path) -> None:
    with connect() as db:
        db.register("priorities", priorities)
        features = db.sql(_FEATURES).to_arrow_table().column(0).combine_chunks()
    with path.open("wb") as file:
        file.writelines((b'{"type": "FeatureCollection", "features": [\n', concatenated(features, ",\n"), b"\n]}\n"))
