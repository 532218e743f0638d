"""The demo: a storm, two terrains and some sea areas."""

from dataclasses import replace
from datetime import UTC, datetime

from isotach.assets import ASSETS
from isotach.core.case.model import Case, ChartSource, Look
from isotach.core.data.options.areas import AreaOptions
from isotach.core.marine.area_sets import EXAMPLE_AREAS
from isotach.core.marine.desk import Desk
from isotach.core.readers.areas import read_area_file
from isotach.core.terrain.settings import Extent

DEMO_CHART = ASSETS / "demo" / "storm_january_1996.nc"
DEMO_TERRAINS = {
    "Jacksboro, Tennessee": ASSETS / "demo" / "jacksboro_tennessee.tif",
    "Vancouver Island": ASSETS / "demo" / "vancouver_island.tif",
}


def demo_case() -> Case:
    """The storm of January 1996 at its height off New England."""
    look = Look(time=datetime(1996, 1, 9, tzinfo=UTC), subject=((35.6, -73.5), (38.0, -77.0), (42.2, -67.5)))
    return Case(chart=ChartSource((DEMO_CHART,)), desk=Desk(issued=look.time), look=look)


def is_demo(case: Case) -> bool:
    return case.chart is not None and case.chart.files == (DEMO_CHART,)


def has_demo_terrain(case: Case) -> bool:
    return case.terrain is not None and set(case.terrain.files) <= set(DEMO_TERRAINS.values())


def without_examples(case: Case, demo: Case) -> Case:
    """Once the forecaster's own chart has taken the demo's place in the window, its areas and terrain go too."""
    areas = case.desk.areas
    if areas and areas == demo.desk.areas == read_area_file(EXAMPLE_AREAS, AreaOptions()).areas:
        case = replace(case, desk=replace(case.desk, areas=()))
    if has_demo_terrain(case) and case.terrain == demo.terrain:
        case = replace(case, terrain=None, extent=Extent(), inflow_from="compass", probe=None)
    return case
