"""A case with something in every part. The samples of each format in tests/samples are this, saved."""

from isotach.core.analysis.corrections import Correction
from isotach.core.analysis.sketch import Front, Isobar, Mark, Sketch
from isotach.core.case.model import (
    Camera,
    Case,
    ChartSource,
    Chosen,
    Look,
    Pen,
    ReportSource,
    TerrainSource,
    with_value,
)
from isotach.core.data.areas import Area
from isotach.core.data.chart import Version
from isotach.core.data.extents import Bounds, Quadrants
from isotach.core.data.extents import Extent as Zone
from isotach.core.data.options.chart import ChartOptions
from isotach.core.data.options.table import TableOptions
from isotach.core.data.options.terrain import DemOptions
from isotach.core.data.picture import Band, Layout, Picture, Tie
from isotach.core.data.reading import Answer, Doubt, MachineReading
from isotach.core.data.sheet import Sheet
from isotach.core.geo.places import Line, Place
from isotach.core.marine.desk import Desk, Edit, Overrule, Policy, SystemEdit, ZoneEdit
from isotach.core.profile.column import ProfileSettings
from isotach.core.synoptic.brush import Stroke
from isotach.core.synoptic.pins import Pin
from isotach.core.synoptic.settings import Cyclone, WindSettings
from isotach.core.terrain.settings import Box, Extent, Night, TerrainSettings
from isotach.core.terrain.stations import Station
from isotach.core.trajectories.release import Release
from isotach.core.waves.settings import SeaSettings
from support.fields import START


def full_case(folder):
    taken = Sheet(56, 3, 320, 140, -600, "cyclonic", -2, 1.25, 0.4)
    line, layout = ((55, 0), (56, 4), (59, 3)), Layout((Tie(262, 1199, 60, -40),), 90, (5, 5, 900, 700), "mercator")
    return Case(
        chart=ChartSource((folder / "météo.grb", folder / "wind.grb"), ChartOptions("prmsl", 2)),
        method="bijvoet",
        wind=WindSettings(80, -1.5, 1.2, False),
        interval=5,
        sheet=Sheet(57, 2, spacing=150, shear_rule=False),
        pins=(Pin("<Fisher> & Forties", START, 5, Sheet(56, 3), taken, ("slack_gradient",)),),
        terrain=TerrainSource((folder / "valley.asc",), DemOptions("EPSG:32611", "ft")),
        extent=Extent(Box(46.8, -114.2, 47, -113.9), 60),
        flow=TerrainSettings(
            "potential", 4, 200, 3, 0.1, None, 0.02, "karam", smooth_sea=False, night=Night(6, 4, land_breeze=False)
        ),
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
        sketches=(Sketch(START, Picture(folder / "fax.pdf", 2, layout), (Isobar(line, 996),), (Mark(58, -4, 971),)),),
        analyse_reports=False,
        corrections=(Correction("move", START, 58, -4, 400, 12, east=9e4),),
        fronts=(Front(line, "occluded", START),),
        ruler=Line(55, 0, 56, 4),
        desk=Desk(
            (Area("=Utsire", ((line,),)),),
            Policy("met-office", 20, 48, 1.3, office="Météo", station="G"),
            START,
            True,
            (Overrule("=Utsire", START, 21, note="A ship"),),
            (Edit("=Utsire", "Mine", "Computed"), Edit(None, "My bulletin", "")),
        ),
        look=Look(
            START,
            "terrain",
            (("arrows", True),),
            "mercator",
            Camera(56, 0, 2500),
            Camera(46.9, -114, 30),
            pen=Pen(988, -1, "warm"),
            area="=Utsire",
        ),
    )


def fuller_case(folder):
    """With all that format 2 adds."""
    zone = ZoneEdit(START, START, 34, Zone(Quadrants(55, -25, (60, 0, 120, 90)), (Bounds(50, 55, 175, 10),)))
    table = TableOptions(
        sheet="Buoys", speed_scale=0.1, direction_unit="tens", direction_sense="towards", magnetic_variation=-3,
        time_zone="Europe/Oslo", month="2020-02", beside=(START, START),
    )  # fmt: skip
    case = full_case(folder)
    for path, value in {
        "method": "forecast",
        "chart.options": ChartOptions("prmsl", 2, None, "NCEP GEFS", START),
        "reports.0.options": table,
        "wind.cyclones": (Cyclone(START, 25, -70, 950, 40, 48),),
        "to_barometers": True,
        "strokes": (Stroke(((55, 0), (56, 4)), START, -3, 80, 6),),
        "sea": SeaSettings(18, False),
        "desk.overrules.0.outdated": True,
        "desk.systems": (SystemEdit(START, 55, -25, "Computed", (zone,), True, "Mine", "Zones"),),
        "look.compared": Version("NCEP GEFS", START, 3),
        "look.pen.brush": Stroke(change=4),
    }.items():
        case = with_value(case, path, value)
    return case


def read_case(folder):
    """With all that format 2 keeps of pictures that were read by machine."""
    line, moved = ((55, 0), (56, 4), (59, 3)), ((55, 0), (57, 5))
    layout = Layout((Tie(262, 1199, 60, -40),), series="opc", graticule=(10, 10), mending=(Band(40, -12, 0.01),))
    reading = MachineReading(
        ((line, line),), 0.7, 5, (Answer(55, 0, 995), Answer(56, 4)), Doubt(59, 3, (1000, 1005)), ("Noisy.",),
        True, True, START, 5, -5, (moved,), ((50, -9),),
    )  # fmt: skip
    isobars, marks = (Isobar(moved, 995, 0.6, line), Isobar(line, 1000)), (Mark(58, -4, 971, 1, "low"),)
    read = Sketch(
        START,
        Picture(folder / "west.gif", None, layout),
        isobars,
        marks,
        reading,
        "print",
        placed_within=4e3,
        cautions=("Torn.",),
    )
    waiting = Sketch(START, Picture(folder / "east.gif"), time_from="name", pending=True, refusal="It was not read.")
    return Case(sketches=(read, waiting), look=Look(START, part=1, chosen=Chosen(55, 0, 1000, 5)))


def desk_case():
    """With all that format 2 keeps of the jobs' maps."""
    cameras = {"chart_camera": Camera(56, 0, 2500), "desk_camera": Camera(54, -6, 900, meridian=-6)}
    return Case(look=Look(START, at_desk=True, subject=((55, 0), (58, -4)), **cameras))


CASES = {1: full_case, 2: fuller_case}
