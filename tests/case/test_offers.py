"""What an arrival is offered as, and the case once it is taken."""

import random
from dataclasses import replace

import numpy as np
import pytest

from isotach.core.analysis.corrections import Correction
from isotach.core.analysis.sketch import Front
from isotach.core.case.arrivals.copies import weather_files
from isotach.core.case.arrivals.reach import grid_reach, picture_reach
from isotach.core.case.demo import demo_case
from isotach.core.case.model import Camera, TerrainSource, with_value
from isotach.core.data.reading import NotPressure
from isotach.core.errors import ChoiceNeeded, IsotachError
from isotach.core.geo.places import Place
from isotach.core.marine.desk import Overrule
from support import feed, files
from support.feed import PACIFIC, WEST_HALF, at, grib, table
from support.marine import box

AREAS = (box("West", 50, -45, 55, -35), box("East", 50, -22, 55, -14))


@pytest.fixture
def desk(tmp_path):
    desk = feed.Desk(tmp_path / "feed")
    desk.case = with_value(desk.case, "desk.areas", AREAS)
    return desk


@pytest.fixture
def gfs(desk):
    desk.put("00.grb", grib())
    desk.take()
    return desk


@pytest.fixture
def fax(desk, machine):
    """Receives one that is valid at an hour: four hours after it, unless another hour is given."""

    def receive(name, hour, received=None, **facts):
        valid = None if hour is None else at(hour)
        desk.put(name, machine.fax(time=valid, **facts), (hour or 0) + 4 if received is None else received)

    return receive


def test_a_newer_run_takes_the_old_ones_place_and_all_else_is_kept(gfs, tmp_path):
    kept = {
        "desk.policy.office": "Valentia", "desk.actual": True, "method": "gradient", "interval": 2.0,
        "probe": Place(52, -20), "terrain": TerrainSource((files.hill_file(tmp_path / "hill.tif"),)),
        "look.chart_camera": Camera(52, -20, 900), "look.desk_camera": Camera(53, -30, 700), "look.at_desk": True,
        "look.focus": "terrain", "look.projection": "mercator", "inflow_from": "chart",
    }  # fmt: skip
    edits = {
        "corrections": (Correction(time=at(0)),) * 2, "fronts": (Front(((50, -20), (52, -22)), time=at(0)),),
        "desk.overrules": (Overrule("West", at(24), 20),), "desk.issued": at(3), "look.time": at(24),
    }  # fmt: skip
    for path, value in (kept | edits).items():
        gfs.case = with_value(gfs.case, path, value)
    expected = gfs.case
    gfs.put("06.grb", grib(6))
    offer = gfs.take()
    assert offer.title == "NCEP GFS, 01/06Z run, for 1 Feb 2020 06:00 to 3 Feb 06:00 UTC"
    assert offer.effect == (
        "It replaces NCEP GFS, 01/00Z run. Your 2 corrections, 1 front and time of issue will be dropped. "
        "Your 1 overrule will be marked as outdated."
    )
    changes = {"corrections": (), "fronts": (), "desk.overrules.0.outdated": True, "desk.issued": None}
    for path, value in (changes | {"look.time": at(30), "chart": gfs.case.chart}).items():
        expected = with_value(expected, path, value)
    assert (gfs.case, gfs.names, offer.cautions) == (expected, ["06.grb"], ())


def test_an_offer_is_not_taken_into_a_case_that_it_was_not_made_for(gfs):
    gfs.put("06.grb", grib(6))
    offer = gfs.offer()
    gfs.case = replace(gfs.case, corrections=(Correction(),))
    with pytest.raises(IsotachError, match="nothing was taken"):
        gfs.take(offer)


def test_a_run_in_many_files_is_one_offer_and_its_later_steps_join_it(gfs):
    def send(step):
        for name in feed.ALL:
            gfs.put(f"06/{name}_{step}.grb", grib(6, (step,), (name,)))

    send(0)
    send(12)
    first = gfs.take()
    assert (first.title[-18:], first.files) == ("06:00 to 18:00 UTC", "6 files")
    assert first.effect == "Until it has all the times that a warning needs, they are taken from NCEP GFS, 01/00Z run."
    assert (gfs.chart.run, gfs.chart.times[-1], gfs.case.look.time) == (at(6), at(48), at(6))
    gfs.case = replace(gfs.case, corrections=(Correction(),))
    send(36)
    assert gfs.take().effect == "It joins the open chart. It replaces NCEP GFS, 01/00Z run."
    assert (gfs.chart.times, gfs.chart.others, len(gfs.case.corrections)) == ((at(6), at(18), at(42)), (), 1)


def test_a_run_that_begins_with_tomorrow_leaves_today_to_the_old_one(gfs):
    gfs.put("saildocs.grb", grib(24, (24, 48, 72)))
    gfs.take()
    assert gfs.case.look.time == at(24)
    assert (gfs.chart.run, gfs.chart.times[1:]) == (at(24), (at(24), at(48), at(72), at(96)))


def test_a_part_that_is_no_chart_waits_for_the_rest_of_its_run(gfs):
    gfs.put("u.grb", grib(6, names=("10u",)))
    assert not gfs.offers()
    assert [each.path.name for each in gfs.weighed.held] == ["u.grb"]
    gfs.put("v.grb", grib(6, names=("10v",)))
    assert gfs.offer().cautions == ("It has no pressure so far, which the open chart has.",)
    gfs.put("p.grb", grib(6, names=("msl",)))
    assert not gfs.take().cautions
    assert gfs.names == ["p.grb", "u.grb", "v.grb"]


def test_a_wave_models_file_joins_the_chart_and_gives_way_to_its_own_next_run(gfs):
    for run in (0, 24):
        gfs.put(f"waves{run}.grb", grib(run, names=("swh",), centre=98))
        assert gfs.take().effect.startswith("It joins the open chart.")
    assert (gfs.names, "swh" in gfs.chart.quantities) == (["00.grb", "waves24.grb"], True)


def test_tiles_of_one_run_are_one_chart(desk):
    desk.put("west.grb", grib(region=WEST_HALF))
    desk.put("east.grb", grib(region=(40, 70, -25, 0)))
    desk.put("pacific.grb", grib(region=PACIFIC))
    assert sorted(len(offer.items) for offer in desk.offers()) == [1, 2]


@pytest.mark.parametrize(
    ("content", "caution"),
    [
        ({"run": -6}, "It is OLDER than NCEP GFS, 01/00Z run, which is open."),
        ({"run": -6, "centre": 98}, "It is OLDER than NCEP GFS, 01/00Z run, which is open."),
        ({"run": 6, "region": PACIFIC}, "It covers none of the sea areas."),
        ({"run": 6, "region": WEST_HALF}, "It leaves out all or part of East, which the open chart covers."),
        ({"run": 6, "names": ("gh",)}, "It has only heights aloft, and the desk cannot warn from those."),
        ({"run": 6, "names": ("msl",)}, "It has no wind so far, which the open chart has."),
    ],
)
def test_what_would_be_a_step_back_says_so(gfs, content, caution):
    gfs.put("late.grb", grib(**content))
    assert gfs.offer().cautions == (caution,)


def test_another_region_is_told_without_areas_too_and_the_map_goes_there(gfs):
    gfs.case = with_value(with_value(gfs.case, "desk.areas", ()), "look.chart_camera", Camera(52, -20, 900))
    gfs.put("pacific.grb", grib(6, region=PACIFIC))
    assert gfs.take().cautions == ("It is of another region than the open chart.",)
    assert gfs.case.look.chart_camera is None


def test_a_late_run_does_not_hide_a_newer_one_that_waits(gfs):
    gfs.put("12.grb", grib(12))
    gfs.put("06.grb", grib(6))
    gfs.put("pacific.grb", grib(18, region=PACIFIC))
    offers = gfs.offers()
    assert [offer.items[0].path.name for offer in offers] == ["12.grb", "pacific.grb"]
    assert [each.path.name for each in offers[0].passed_over] == ["06.grb"]


def test_of_two_models_that_are_open_each_gives_way_to_its_own(gfs):
    gfs.put("ec00.grb", grib(centre=98))
    gfs.take(gfs.offer().beside)
    gfs.case = with_value(gfs.case, "chart.options.chart_model", "ECMWF")
    gfs.put("06.grb", grib(6))
    assert gfs.take().effect == "It replaces NCEP GFS, 01/00Z run. Still open beside it: ECMWF, 01/00Z run."
    assert (gfs.names, gfs.chart.version.model) == (["06.grb", "ec00.grb"], "ECMWF")


def test_a_runs_first_step_does_not_end_a_newer_model_that_is_open_beside_it(gfs):
    gfs.put("ec12.grb", grib(12, centre=98))
    gfs.take(gfs.offer().beside)
    gfs.put("06.grb", grib(6, steps=(0,)))
    gfs.take()
    assert "ec12.grb" in gfs.names


@pytest.mark.parametrize("steps", [(0,), (24, 48)])
def test_a_part_of_another_models_run_says_that_it_leaves_the_warning_period_bare(gfs, steps):
    gfs.put("ec06.grb", grib(6, steps, centre=98))
    assert gfs.offer().cautions == ("It lacks part of the warning period, which the open chart has.",)


def test_a_choice_that_the_new_run_does_not_offer_is_let_go(desk):
    desk.put("00.grb", grib(names=("msl", "gh")))
    desk.take()
    desk.case = with_value(desk.case, "chart.options.level", 500.0)
    desk.put("06.grb", grib(6, names=("msl", "gh")))
    desk.take()
    assert desk.chart.level == 500
    desk.put("12.grb", grib(12))
    desk.take()
    assert desk.chart.level is None


def test_files_that_state_no_run_are_sorted_by_their_times(desk, tmp_path):
    def send(name, hours):
        desk.put(name, files.chart_file(tmp_path / "scratch.nc", hours=hours))
        return desk.take()

    send("a.nc", (0, 6))
    assert send("step.nc", (12,)).effect == "It joins the open chart."
    assert send("b.nc", (6, 12, 18)).effect == "It replaces the chart for 1 Feb 2020 00:00 to 12:00 UTC."
    assert send("old.nc", (0, 12)).is_late


def test_a_question_is_asked_once_and_its_answer_holds_for_the_next_file(desk, tmp_path):
    def send(name, hours):
        variables = files.chart_variables(hours=hours)
        variables["field7"] = (*variables.pop("msl")[:2], {})
        desk.put(name, files.netcdf(tmp_path / "scratch.nc", variables))

    send("a.nc", (0, 6))
    assert desk.offer().cautions[0].startswith("You will be asked about a.nc: no variable says")
    with pytest.raises(ChoiceNeeded):
        desk.take()
    desk.take(answers={"variable": "field7"})
    send("b.nc", (6, 12))
    assert not desk.take().cautions
    assert desk.chart.has_isobars


def test_an_open_chart_whose_file_has_gone_is_replaced_too(gfs):
    gfs.case.chart.files[0].unlink()
    gfs.put("06.grb", grib(6))
    assert (gfs.take().effect, gfs.names) == ("It replaces 00.grb.", ["06.grb"])


def test_a_fax_is_read_before_it_is_offered_and_not_again(desk, fax, machine):
    fax("wefax_20200201_041502_8038100_ok.png", 0)
    assert desk.take().title == "A picture for 1 Feb 2020 00:00 UTC"
    (sketch,) = desk.case.sketches
    assert (sketch.time, sketch.pending, sketch.machine_read) == (at(0), False, True)
    assert machine.calls == {"place": 1, "survey": 1}


def test_a_new_analysis_ends_the_old_one_but_not_the_forecasts_that_are_still_to_come(desk, fax):
    fax("a00.png", 0)
    fax("f06.png", 6, received=4)
    fax("f24.png", 24, received=5)
    assert desk.take().name == "3 pictures for 1 Feb 2020 00:00 to 2 Feb 00:00 UTC"
    fronts = [Front(((50, -20), (52, -22)), time=at(hour)) for hour in (0, 24)]
    desk.case = replace(desk.case, fronts=tuple(fronts))
    fax("a06.png", 6)
    assert desk.take().effect == (
        "It replaces 2 pictures for 1 Feb 2020 00:00 to 06:00 UTC. "
        "Still open beside it: the picture for 2 Feb 2020 00:00 UTC. Your 1 front will be dropped."
    )
    fax("f24b.png", 24, received=11)
    fax("f48.png", 48, received=12)
    desk.take()
    assert desk.names == ["a06.png", "f24b.png", "f48.png"]


def test_of_the_analyses_that_wait_only_the_newest_is_offered(desk, fax):
    for hour in (0, 12, 6):
        fax(f"a{hour}.png", hour, received=14 + (hour == 6))
    assert desk.take().effect == "It passes over 2 older pictures in the folder."
    assert (desk.names, desk.offers()) == (["a12.png"], ())


def test_one_half_of_an_ocean_does_not_replace_the_other(desk, fax):
    fax("west.png", 0, centre=(55, -50))
    fax("east.png", 0, centre=(55, -10))
    desk.take()
    fax("east06.png", 6, centre=(55, -10))
    assert not desk.take().cautions
    assert desk.names == ["east06.png", "west.png"]


@pytest.mark.parametrize(
    ("facts", "caution", "stays"),
    [
        ({"hour": -6, "received": 5}, "It is OLDER than all that is open.", True),
        ({"hour": 6, "centre": (35, 160)}, "It covers none of the sea areas.", True),
        ({"hour": None}, "It may be older than what it replaces.", False),
        ({"hour": 0, "doubtful": 3, "share": 0.4}, "Less of it is sure than of the open one: 40% against 100%.", False),
        (
            {"hour": 6, "unplaced": IsotachError("No coast was found.")},
            "It gives no wind yet: it could not be pl",
            True,
        ),
    ],
)
def test_a_fax_that_would_be_a_step_back_says_so(desk, fax, facts, caution, stays):
    fax("open.png", 0)
    desk.take()
    fax("late.png", **facts)
    assert desk.take().cautions[0].startswith(caution)
    assert ("open.png" in desk.names) == stays


@pytest.mark.parametrize("received", [28, 12], ids=["an analysis", "a later forecast"])
def test_an_old_forecast_fax_is_late_for_a_time_that_has_a_newer_one(desk, fax, received):
    fax("open.png", 24, received)
    desk.take()
    fax("old.png", 24, received=5)
    offer = desk.offer()
    assert (offer.is_late, offer.cautions) == (True, ("It is OLDER than the picture that is open for its time.",))


def test_an_old_forecast_fax_is_not_taken_along_with_new_ones(desk, fax):
    fax("open.png", 24)
    desk.take()
    fax("old.png", 24, received=5)
    fax("f48.png", 48, received=29)
    desk.take(desk.offers()[0])
    assert desk.names == ["f48.png", "open.png"]


def test_a_fax_without_a_time_is_known_by_when_it_came(desk, fax):
    fax("wefax.png", None, received=15)
    assert desk.offer().title == "A picture received 1 Feb 15:00 UTC, whose valid time is not known"


def test_a_fax_of_the_upper_air_is_named_and_not_offered(desk, fax):
    fax("500.png", 0, unread=NotPressure("It is no chart of sea-level pressure: its title says that it shows 500 hPa."))
    assert not desk.much_later()
    assert desk.complaints == ["500.png: it is no chart of sea-level pressure: its title says that it shows 500 hPa."]


def test_a_fax_lies_over_a_run_that_is_still_valid_and_replaces_one_that_has_run_out(gfs, fax):
    gfs.case = replace(gfs.case, corrections=(Correction(),))
    fax("f96.png", 96, received=5)
    fax("a06.png", 6)
    assert gfs.take().effect == "Still open beside it: NCEP GFS, 01/00Z run."
    assert (gfs.names, len(gfs.case.corrections)) == (["00.grb", "a06.png", "f96.png"], 1)
    assert gfs.workspace.beside(gfs.case)
    fax("a54.png", 54)
    gfs.take()
    assert (gfs.names, gfs.case.corrections) == (["a54.png", "f96.png"], ())


def test_a_run_goes_beneath_the_faxes_that_are_still_valid(desk, fax):
    fax("a00.png", 0)
    fax("f24.png", 24, received=5)
    desk.take()
    desk.put("06.grb", grib(6))
    desk.take()
    assert desk.names == ["06.grb", "f24.png"]


def test_whoever_traces_by_hand_gets_the_picture_unread(desk, fax, machine):
    desk.restart(reads=lambda: False)
    fax("chart_20200201_06z.png", 6)
    assert desk.offer().title == "A picture for 1 Feb 2020 06:00 UTC, by its name"
    assert not machine.calls


def test_hourly_reports_join_for_a_day_and_a_rewritten_file_replaces_itself(gfs):
    gfs.case = replace(gfs.case, corrections=(Correction(),))
    look = gfs.case.look
    for name, hour in (("00.csv", 0), ("a/latest.csv", 1), ("b/latest.csv", 2), ("a/latest.csv", 24)):
        gfs.put(name, table(hour))
        offer = gfs.take()
    assert offer.effect == "They replace those for 1 Feb 2020 00:00 to 01:00 UTC. They join the rest."
    assert gfs.workspace.reports(gfs.case).times == (at(2), at(24))
    assert (gfs.case.look, len(gfs.case.corrections)) == (look.showing({"stations": True}), 1)
    gfs.put("a/latest.csv", table(23))
    assert gfs.offer().cautions == ("They are OLDER than those that are open.",)


def test_reports_from_long_before_the_chart_say_so(gfs):
    gfs.put("old.csv", table(-24))
    assert gfs.offer().cautions == ("They are OLDER than the open chart.",)


def test_reports_take_the_demos_place_and_the_map_moves_on_to_the_newest(desk):
    desk.case = demo_case()
    for hour in (0, 1):
        desk.put(f"{hour}.csv", table(hour))
        desk.take()
    assert (desk.case.look.time, desk.case.chart, desk.case.desk.issued) == (at(1), None, None)


def test_the_newest_sounding_replaces_the_open_one(desk):
    for name, knots in (("00.csv", 20), ("12.csv", 30)):
        rows = "".join(f"{height},{knots},270,{15 - height / 200}\n" for height in range(0, 2000, 200))
        desk.put(name, f"height (m),wind speed (kt),wind direction,temperature (C)\n{rows}".encode())
        offer = desk.take()
    assert (offer.effect, desk.case.sounding.file.name) == ("It replaces 00.csv.", "12.csv")


def _covered(desk):
    """The areas whose middles a chart or a picture holds."""
    lat, lon = np.transpose([area.centre for area in AREAS])
    reaches = [picture_reach(desk.workspace.picture(each.picture)) for each in desk.case.sketches]
    if desk.case.chart:
        reaches += [grid_reach(each.grid) for each in (desk.chart, *map(desk.chart.other, desk.chart.others))]
    return {at for reach in reaches for at in np.flatnonzero(reach.holds(lat, lon))}


def _newest_runs(desk):
    """The reader takes runs of one step each, equally far ahead, for a series, which has no run."""
    versions = (desk.chart.version, *desk.chart.others) if desk.case.chart else ()
    return {each.model: each.run for each in sorted((each for each in versions if each.run), key=lambda each: each.run)}


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.thorough) for seed in range(1, 8))])
def test_whatever_comes_an_offer_without_a_caution_is_never_a_step_back(desk, fax, seed):
    dice, taken = random.Random(seed), 0
    for count in range(25):
        if dice.random() < 0.12:
            fax(f"{count}.png", dice.choice([0, 6, 24, 72]), dice.choice([5, 11, 80]))
        else:
            feed.send_at_random(desk, dice)
        for offer in desk.offers()[:1] if dice.random() < 0.7 else ():
            if offer.cautions:
                desk.tray.put_away(offer.items)
                continue
            covered, runs, was_open = _covered(desk), _newest_runs(desk), set(weather_files(desk.case))
            desk.take(offer)
            assert _covered(desk) >= covered
            assert all(run >= runs.get(model, run) for model, run in _newest_runs(desk).items())
            assert was_open - set(weather_files(desk.case)) == {each.path for each in offer.leaving}
            assert desk.case.desk.areas == AREAS
            taken += 1
    assert taken
