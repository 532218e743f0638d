"""A case with something in every part. tests/samples/format-1.isotach is this, saved."""

from isotach.core.case.model import Camera, Case, ChartSource, Look, ReportSource, TerrainSource
from isotach.core.geo.places import Line, Place
from isotach.core.profile.column import ProfileSettings
from isotach.core.readers.options import ChartOptions, DemOptions, TableOptions
from isotach.core.synoptic.pins import Pin
from isotach.core.synoptic.settings import WindSettings
from isotach.core.synoptic.sheet import Sheet
from isotach.core.terrain.settings import Box, Extent, Night, TerrainSettings
from isotach.core.terrain.stations import Station
from isotach.core.trajectories.release import Release
from support.fields import START


def full_case(folder):
    taken = Sheet(56, 3, 320, 140, -600, "cyclonic", -2, 1.25, 0.4)
    return Case(
        chart=ChartSource((folder / "météo.grb", folder / "wind.grb"), ChartOptions("prmsl", 2)),
        method="bijvoet",
        wind=WindSettings(80, -1.5, 1.2, False),
        interval=5,
        sheet=Sheet(57, 2, spacing=150, shear_rule=False),
        pins=(Pin("<Fisher> & Forties", START, 5, Sheet(56, 3), taken, ("slack_gradient",)),),
        terrain=TerrainSource((folder / "valley.asc",), DemOptions("EPSG:32611", "ft")),
        extent=Extent(Box(46.8, -114.2, 47, -113.9), 60),
        flow=TerrainSettings("potential", 4, 200, 3, 0.1, None, 0.02, "karam", night=Night(6, 4, land_breeze=False)),
        inflow_from="chart",
        releases=(Release(55, 1, START, -12, "chart", "line", 4e4, -2e4, 5, True),),
        stations=(Station("Mast", 46.9, -114.05, 6.5, 300),),
        section=Line(46.85, -114.1, 46.95, -114),
        reports=(
            ReportSource(folder / "buoy.txt", TableOptions((("speed", "FF"),), "kt", "C", "dmy", 1, (55, 3), "cp1250")),
        ),
        probe=Place(56, 2),
        profile=ProfileSettings(12, 250, 56, 7.5, slope=0.014),
        sounding=ReportSource(folder / "ascent.txt"),
        look=Look(START, "terrain", (("arrows", True),), "mercator", Camera(56, 0, 2500), Camera(46.9, -114, 30)),
    )
