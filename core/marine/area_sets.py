"""Named sets of areas, kept between cases as GeoJSON files."""

from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote, unquote

from isotach.assets import ASSETS
from isotach.core.export.geojson import feature_collection
from isotach.core.files import make_folder, write_text
from isotach.core.home import home_folder
from isotach.core.marine.areas import Area

EXAMPLE_AREAS = ASSETS / "demo" / "example_areas.geojson"


def areas_geojson(areas: Sequence[Area]) -> str:
    return feature_collection(
        {"type": "Feature", "properties": {"name": area.name}, "geometry": area.geometry} for area in areas
    )


def saved_sets() -> dict[str, Path]:
    return {unquote(path.stem): path for path in sorted((home_folder() / "areas").glob("[!.]*.geojson"))}


def save_set(name: str, areas: Sequence[Area]) -> None:
    stem = quote(name, safe=" ").replace(".", "%2E")
    write_text(make_folder(home_folder() / "areas") / f"{stem}.geojson", areas_geojson(areas))
