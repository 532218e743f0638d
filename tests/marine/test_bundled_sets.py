import csv
import json
import re
from itertools import combinations

import numpy as np
import pytest
import shapely
from scipy import ndimage

from isotach.assets import ASSETS
from isotach.core.errors import IsotachError
from isotach.core.export.areas import areas_geojson
from isotach.core.geo.grid import Grid
from isotach.core.geo.land import is_land
from isotach.core.marine.bundled_sets import bundled_set, bundled_sets, fitting_set
from isotach.core.readers.areas import read_areas
from isotach.core.readers.charts import read_chart

SETS = ["uk-shipping", "us-high-seas", "nz-high-seas", "metareas"]
READ_OUT = (
    "Viking, North Utsire, South Utsire, Forties, Cromarty, Forth, Tyne, Dogger, Fisher, German Bight, Humber, Thames, "
    "Dover, Wight, Portland, Plymouth, Biscay, Trafalgar, FitzRoy, Sole, Lundy, Fastnet, Irish Sea, Shannon, Rockall, "
    "Malin, Hebrides, Bailey, Fair Isle, Faeroes, Southeast Iceland"
)
NUMERALS = "I II III IV V VI VII VIII IX X XI XII XIII XIV XV XVI XVII XVIII XIX XX XXI"

# Bays and roads lie behind the straight line between two corners on a coast, so they try the closing lines.
UK_PLACES = [
    ("Viking Bank", 60.4, 2.5, "Viking"),
    ("off Bergen", 60.3, 4.8, "North Utsire"),
    ("off Egersund", 58.4, 5.8, "South Utsire"),
    ("Forties field", 57.7, 1.0, "Forties"),
    ("Moray Firth", 57.7, -3.8, "Cromarty"),
    ("Leith roads", 56.02, -3.15, "Forth"),
    ("Tees Bay", 54.68, -1.1, "Tyne"),
    ("Dogger Bank", 54.8, 2.0, "Dogger"),
    ("off Thyborøn", 56.7, 8.1, "Fisher"),
    ("Elbe approach", 54.0, 8.2, "German Bight"),
    ("The Wash", 52.95, 0.3, "Humber"),
    ("The Nore", 51.48, 0.8, "Thames"),
    ("Maas approach", 52.0, 3.9, "Thames"),
    ("Calais roads", 51.0, 1.8, "Dover"),
    ("Le Havre roads", 49.48, -0.1, "Wight"),
    ("Spithead", 50.75, -1.1, "Wight"),
    ("St Malo roads", 48.7, -2.05, "Portland"),
    ("Lyme Bay", 50.6, -3.0, "Portland"),
    ("Mount's Bay", 50.08, -5.5, "Plymouth"),
    ("Bilbao roads", 43.4, -3.1, "Biscay"),
    ("Cádiz roads", 36.55, -6.35, "Trafalgar"),
    ("off A Coruña", 43.45, -8.4, "FitzRoy"),
    ("Great Sole Bank", 49.5, -10.0, "Sole"),
    ("Cardiff roads", 51.42, -3.12, "Lundy"),
    ("St Ives Bay", 50.24, -5.45, "Lundy"),
    ("Cork roads", 51.75, -8.25, "Fastnet"),
    ("Liverpool Bar", 53.53, -3.3, "Irish Sea"),
    ("Luce Bay", 54.77, -4.8, "Irish Sea"),
    ("Galway Bay", 53.2, -9.3, "Shannon"),
    ("Rockall", 57.6, -13.7, "Rockall"),
    ("Donegal Bay", 54.52, -8.5, "Malin"),
    ("Firth of Clyde", 55.6, -4.9, "Malin"),
    ("The Minch", 58.1, -5.9, "Hebrides"),
    ("Bill Bailey's Bank", 60.6, -10.3, "Bailey"),
    ("Pentland Firth", 58.72, -3.2, "Fair Isle"),
    ("Tórshavn roads", 62.0, -6.72, "Faeroes"),
    ("off Höfn", 64.15, -15.1, "Southeast Iceland"),
    ("Skagerrak", 58.0, 9.5, None),
    ("Alboran Sea", 36.0, -4.5, None),
]
WORLD_PLACES = [
    ("Gulf of Bothnia", 65.3, 23.5, "I"),
    ("Neva Bay", 59.95, 30.0, "I"),
    ("Denmark Strait", 67.0, -27.0, "I"),
    ("Lagos roads", 6.3, 3.4, "II"),
    ("Sea of Azov", 46.2, 36.8, "III"),
    ("Port Said roads", 31.4, 32.35, "III"),
    ("Hudson Bay", 59.0, -85.0, "IV"),
    ("Colón roads", 9.42, -79.93, "IV"),
    ("Santos roads", -24.1, -46.3, "V"),
    ("Montevideo roads", -35.0, -56.2, "VI"),
    ("Weddell Sea", -73.0, -45.0, "VI"),
    ("Mozambique Channel", -17.0, 41.0, "VII"),
    ("Port Louis roads", -20.1, 57.45, "VIII"),
    ("Suez roads", 29.85, 32.55, "IX"),
    ("Kuwait roads", 29.3, 48.3, "IX"),
    ("Gulf of Carpentaria", -14.0, 139.0, "X"),
    ("Gulf of Thailand", 10.0, 99.5, "XI"),
    ("west of the date line", 30.0, 179.99, "XI"),
    ("east of the date line", 30.0, -179.99, "XII"),
    ("Balboa roads", 8.85, -79.5, "XII"),
    ("off Attu", 52.7, 173.5, "XII"),
    ("Gulf of Anadyr", 64.0, -178.0, "XIII"),
    ("Vladivostok roads", 42.9, 131.9, "XIII"),
    ("on the date line", -40.0, 180.0, "XIV"),
    ("Ross Sea", -76.0, 185.0, "XIV"),
    ("Punta Arenas roads", -53.17, -70.85, "XV"),
    ("Callao roads", -12.03, -77.2, "XVI"),
    ("Beaufort Sea", 72.0, -140.0, "XVII"),
    ("Baffin Bay", 74.0, -68.0, "XVIII"),
    ("Vestfjorden", 67.8, 14.0, "XIX"),
    ("White Sea", 65.5, 37.0, "XX"),
    ("off Wrangel Island", 72.0, -180.0, "XXI"),
    ("by the pole", 89.99, -150.0, "XVII"),
    ("by the pole", 89.99, -80.0, "XVIII"),
    ("by the pole", 89.99, 0.0, "XIX"),
    ("by the pole", 89.99, 80.0, "XX"),
    ("by the pole", 89.99, 180.0, "XXI"),
    ("Lake Superior", 47.7, -87.5, None),
    ("Caspian Sea", 42.0, 50.5, None),
]
OCEAN_PLACES = [
    ("us-high-seas", 40.5, -69.4, "North Atlantic"),
    ("us-high-seas", 30.2, -88.0, "Tropical Atlantic"),
    ("us-high-seas", 55.0, 179.0, "North Pacific"),
    ("us-high-seas", 55.0, -179.0, "North Pacific"),
    ("us-high-seas", 31.0, -114.3, "Tropical East Pacific"),
    ("us-high-seas", 21.0, -158.0, None),
    ("nz-high-seas", -17.0, -179.0, "Islands"),
    ("nz-high-seas", -36.0, 175.5, "Subtropic"),
    ("nz-high-seas", -44.0, -177.0, "Forties"),
    ("nz-high-seas", -44.0, -150.0, "Pacific"),
    ("nz-high-seas", -30.0, 165.0, None),
]


def names(area_set):
    return [area.name for area in area_set.areas]


def holder(name, lat, lon):
    found = [area.name for area in bundled_set(name).areas if area.holds(lat, lon)]
    assert len(found) < 2
    return found[0] if found else None


def outline(area):
    return shapely.MultiPolygon(area.pieces)


def sea_left_out(name, west, south, east, north, step):
    """The sea of the land mask that no area holds, and where its points are. The offsets keep them off the limits."""
    lon, lat = np.meshgrid(np.arange(west + 0.43 * step, east, step), np.arange(south + 0.47 * step, north, step))
    held = shapely.contains_xy(shapely.union_all([outline(area) for area in bundled_set(name).areas]), lon, lat)
    sea = ~is_land(lat, lon)
    return sea & ~held, sea & held, lat, lon


def box(west, south, east, north):
    return Grid(np.linspace(west, east, 41), np.linspace(south, north, 31))


def test_the_sets_have_their_published_names_and_order():
    assert list(bundled_sets()) == SETS
    assert ", ".join(names(bundled_set("uk-shipping"))) == READ_OUT
    assert names(bundled_set(" METAREAs")) == [f"METAREA {numeral}" for numeral in NUMERALS.split()]


def test_an_unknown_name_is_answered_with_the_known_ones():
    with pytest.raises(IsotachError, match=r"'shipping'.*uk-shipping, .*metareas\."):
        bundled_set("shipping")


def test_every_corner_in_the_table_is_well_formed():
    corner = r"\d\d?°([0-5]\d')?[NS] \d{1,3}°([0-5]\d')?[EW]"
    for entry in json.loads((ASSETS / "sea_areas.json").read_text(encoding="utf-8"))["sets"].values():
        for text in ", ".join(entry["areas"].values()).split(", "):
            assert re.fullmatch(rf"{corner}|\({corner}\)", text)


def test_corners_are_read_as_degrees_and_minutes():
    sole = bundled_set("uk-shipping").areas[19]
    assert sole.shape.bounds == pytest.approx((-15, 48.45, -6.25, 50))


@pytest.mark.parametrize("name", SETS)
def test_areas_are_single_outlines_that_do_not_overlap(name):
    areas = bundled_set(name).areas
    assert [area.name for area in areas if area.shape.geom_type != "Polygon"] == []
    overlaps = [(a.name, b.name) for a, b in combinations(areas, 2) if (outline(a) & outline(b)).area > 1e-9]
    assert overlaps == []


@pytest.mark.parametrize("name", SETS)
def test_no_sliver_or_hole_of_sea_lies_between_neighbours(name):
    whole = shapely.union_all([outline(area) for area in bundled_set(name).areas], grid_size=1e-6)
    cracks = whole.buffer(0.02, join_style="mitre").buffer(-0.021, join_style="mitre") - whole
    points = [part.representative_point() for part in shapely.get_parts(cracks) if part.area > 1e-9]
    assert [point.wkt for point in points if not is_land(point.y, point.x)] == []


def test_the_uk_areas_reach_every_coast_of_britain_and_ireland():
    left_out, *_ = sea_left_out("uk-shipping", -15, 48.5, 4, 60, 1 / 30)
    assert left_out.sum() <= 2  # the Thames above Gravesend


def test_the_metareas_hold_all_the_ocean_and_no_great_lake():
    left_out, held, _, _ = sea_left_out("metareas", -180, -90, 180, 90, 0.2)
    assert not (ndimage.binary_dilation(held) & left_out).any()
    assert 0.002 < left_out.sum() / held.sum() < 0.003


@pytest.mark.parametrize(("name", "places"), [("uk-shipping", UK_PLACES), ("metareas", WORLD_PLACES)])
def test_known_places_lie_in_their_areas(name, places):
    found = [(place, holder(name, lat, lon)) for place, lat, lon, _ in places]
    prefix = "METAREA " if name == "metareas" else ""
    assert found == [(place, area and prefix + area) for place, _, _, area in places]


@pytest.mark.parametrize(("name", "lat", "lon", "area"), OCEAN_PLACES)
def test_high_seas_areas_hold_their_waters(name, lat, lon, area):
    assert holder(name, lat, lon) == area


@pytest.mark.parametrize("name", SETS)
def test_a_set_survives_export(name, tmp_path):
    areas, path = bundled_set(name).areas, tmp_path / "set.geojson"
    path.write_text(areas_geojson(areas), encoding="utf-8")
    for before, after in zip(areas, read_areas(path), strict=True):
        assert after.name == before.name
        assert (outline(before) ^ outline(after)).area < 1e-3 * before.shape.area


def test_the_irish_buoys_lie_in_their_areas(data):
    with (data / "measured" / "irish_buoys_202512.csv").open() as file:
        buoys = {row["name"]: (float(row["lat"]), float(row["lon"])) for row in csv.DictReader(file)}
    expected = {"M2": "Irish Sea", "M3": "Shannon", "M5": "Fastnet", "M6": None}
    buoys.pop("M4", None)  # moored on the line between Rockall and Malin
    assert len(buoys) >= 3
    assert {name: holder("uk-shipping", *at) for name, at in buoys.items()} == {name: expected[name] for name in buoys}


def test_an_independent_drawing_puts_each_name_in_the_same_place(data):
    """That drawing is rough, and its neighbours overlap, so only most of each area's sea need agree."""
    ours = {area.name.lower().replace(" ", ""): area for area in bundled_set("uk-shipping").areas}
    for theirs in read_areas(data / "areas" / "uk_shipping_forecast_areas.geojson"):
        lat, lon = theirs.sea_points(10e3)
        assert shapely.contains_xy(ours.pop(theirs.name.lower().replace(" ", "")).shape, lon, lat).mean() > 0.5
    assert not ours


@pytest.mark.parametrize(
    ("grid", "name"),
    [
        (box(-80, 20, 30, 75), "uk-shipping"),
        (box(280, 20, 390, 75), "uk-shipping"),
        (box(-30, 42, 15, 68), "uk-shipping"),  # all but Trafalgar, which then shows as having no data
        (box(150, -60, 250, 5), "nz-high-seas"),
        (Grid(np.arange(0, 360, 2.5), np.linspace(-90, 90, 73)), "metareas"),
    ],
)
def test_a_chart_that_covers_a_set_is_offered_all_of_it(grid, name):
    assert fitting_set(grid) == bundled_set(name)


def test_a_small_chart_is_offered_the_areas_on_it_in_their_order():
    offer = fitting_set(box(-6.5, 48.4, 3, 51.3))
    assert (offer.name, names(offer)) == ("uk-shipping", ["Dover", "Wight", "Portland", "Plymouth", "Lundy"])


@pytest.mark.parametrize(
    ("bounds", "name", "offered"),
    [
        ((-10, 30, 37, 46), "metareas", ["METAREA II (part)", "METAREA III"]),  # not just Biscay and Trafalgar
        ((10, 53, 31, 66), "metareas", ["METAREA I (part)"]),
        ((170, 10, 195, 28), "metareas", ["METAREA XI (part)", "METAREA XII (part)"]),
        ((-95, 22, -84, 31), "us-high-seas", ["Tropical Atlantic (part)"]),
    ],
)
def test_other_waters(bounds, name, offered):
    offer = fitting_set(box(*bounds))
    assert (offer.name, names(offer)) == (name, offered)


def test_part_of_a_set_in_a_corner_gives_way_to_the_set_that_the_chart_is_of():
    assert fitting_set(box(-172, -26, 8, 56)).name == "us-high-seas"


def test_an_area_that_the_chart_cuts_through_is_not_lost():
    offer = fitting_set(box(140, -44, 240, 5))
    assert names(offer) == ["Islands", "Subtropic", "Forties (part)", "Pacific"]


def test_an_area_far_larger_than_the_chart_is_cut_at_its_edge():
    (part,) = fitting_set(box(175, -20, 185, -10)).areas
    assert part.name == "Islands (part)"
    assert part.shape.area == pytest.approx(100)
    assert part.holds(-15, 176) and part.holds(-15, -176) and not part.holds(-15, -174)


@pytest.mark.parametrize("pole", [90, -90])
def test_a_chart_round_a_pole(pole):
    axis = np.linspace(-2.4e6, 2.4e6, 49)
    grid = Grid(axis, axis, f"+proj=stere +lat_0={pole} +R=6371000")
    offer = fitting_set(grid)
    numerals = "XVII XVIII XIX XX XXI" if pole > 0 else "VI VII XIV XV"
    assert set(numerals.split()) <= {name.split()[1] for name in names(offer)}
    for area in offer.areas:
        assert grid.locate(*area.sea_points(100e3)).inside.mean() > (0.99 if "part" in area.name else 0.5)


@pytest.mark.parametrize("bounds", [(5, 18, 25, 28), (-92, 42, -78, 49)], ids=["Sahara", "Great Lakes"])
def test_a_chart_with_no_sea_is_offered_nothing(bounds):
    assert fitting_set(box(*bounds)) is None


def test_any_chart_with_sea_is_offered_areas_that_it_covers():
    random = np.random.default_rng(14)
    for _ in range(40):
        west, south, size = random.uniform(-180, 300), random.uniform(-70, 40), random.uniform(1, 45)
        grid = box(west, south, west + 2 * size, south + size)
        if (offer := fitting_set(grid)) is None:
            assert is_land(*grid.lat_lon).mean() > 0.9
            continue
        covers = [grid.locate(*area.sea_points(np.inf)).inside.mean() for area in offer.areas]
        assert np.mean(np.array(covers) > 0.45) > 0.75


def test_the_demo_is_offered_the_us_waters():
    offer = fitting_set(read_chart([ASSETS / "demo" / "storm_january_1996.nc"]).grid)
    assert (offer.name, names(offer)[0]) == ("us-high-seas", "North Atlantic (part)")
