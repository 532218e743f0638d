import json
import os
import shutil
import signal
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from isotach.core.case import store
from isotach.core.case.demo import demo_case
from isotach.core.case.history import History
from isotach.core.case.model import Case, with_value
from isotach.core.case.opening import with_files
from isotach.core.case.store import load_case, missing_files, relocated, save_case
from isotach.core.case.workspace import Workspace, at_time
from isotach.core.codec import map_paths, paths_in
from isotach.core.data.even_ground import wind_below
from isotach.core.errors import FileError
from isotach.core.preferences import Arrangement, Preferences, load_preferences
from isotach.core.terrain.models import MODELS
from isotach.core.terrain.settings import TerrainSettings
from isotach.core.units import wind_vector
from support import files
from support.cases import CASES, desk_case, full_case, fuller_case, read_case

SAMPLES = Path(__file__).parents[1] / "samples"


def test_everything_survives_saving(tmp_path):
    for case in (full_case(tmp_path), fuller_case(tmp_path), read_case(tmp_path), demo_case(), Case()):
        save_case(case, tmp_path / "work.isotach")
        assert load_case(tmp_path / "work.isotach") == case


@pytest.mark.parametrize("version", range(1, store.VERSION + 1))
def test_the_saved_sample_of_every_format_version_opens_whole(version):
    case = load_case(SAMPLES / f"format-{version}.isotach")
    assert map_paths(case, lambda path: Path(path.name)) == CASES[version](Path())


def test_the_saved_sample_of_read_pictures_opens_whole():
    case = load_case(SAMPLES / "format-2-read.isotach")
    assert map_paths(case, lambda path: Path(path.name)) == read_case(Path())


def test_the_saved_sample_of_a_case_left_at_the_desk_opens_whole():
    assert load_case(SAMPLES / "format-2-desk.isotach") == desk_case()


def test_a_case_finds_files_that_moved_with_it_and_asks_for_those_that_did_not(tmp_path):
    old = tmp_path / "old"
    old.mkdir()
    case = with_files(Case(), [files.chart_file(old / "a.nc"), files.hill_file(old / "b.tif")], Workspace())
    for folder in (old, tmp_path):
        save_case(case, folder / "work.isotach")
    new = old.rename(tmp_path / "new")
    assert paths_in(load_case(new / "work.isotach")) == [new / "a.nc", new / "b.tif"]
    stranded = load_case(tmp_path / "work.isotach")
    assert missing_files(stranded) == [old / "a.nc", old / "b.tif"]
    assert missing_files(relocated(stranded, old / "a.nc", new / "a.nc")) == []


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda text: text[:200], "damaged or cut off"),
        (lambda text: text.replace(f'"version": {store.VERSION}', '"version": 99'), "newer Isotach"),
        (lambda text: text.replace('"interval": 4.0', '"interval": -1'), "interval must be from"),
        (lambda text: text.replace('"pins": []', '"pins": [{"name": 7}]'), r"pins\[0\].name cannot be '7'"),
        (lambda text: text.replace('"pins"', '"pens"'), "pens is not known"),
        (lambda text: "[" * 100_000, "damaged"),
        (lambda text: "{}", "not an Isotach case"),
    ],
)
def test_a_damaged_case_says_what_is_wrong(tmp_path, damage, cause):
    (tmp_path / "bad.isotach").write_text(damage(store.case_text(Case(), tmp_path)))
    with pytest.raises(FileError, match=f"bad.isotach: .*{cause}"):
        load_case(tmp_path / "bad.isotach")


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=4), inner, max_size=3),
    max_leaves=4,
)


@given(st.data())
def test_any_one_wrong_value_is_refused_or_survives_saving(tmp_path_factory, data):
    path = tmp_path_factory.mktemp("fuzz") / "case.isotach"
    sample = data.draw(st.sampled_from(["format-1.isotach", "format-2-read.isotach"]))
    holder = document = json.loads((SAMPLES / sample).read_text())
    key = "case"
    while isinstance(holder[key], dict | list) and holder[key] and data.draw(st.integers(0, 9)):
        holder = holder[key]
        key = data.draw(st.sampled_from(list(holder) if isinstance(holder, dict) else range(len(holder))))
    holder[key] = data.draw(JSON)
    path.write_text(json.dumps(document))
    try:
        case = load_case(path)
    except FileError as refusal:
        assert str(refusal).startswith("case.isotach: ")
    else:
        save_case(case, path)
        assert load_case(path).pins == case.pins


def test_a_full_disk_leaves_the_old_case_whole(tmp_path, monkeypatch):
    path = tmp_path / "work.isotach"
    save_case(demo_case(), path)

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(FileError, match="No space left"):
        save_case(Case(), path)
    assert load_case(path) == demo_case()
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_a_kill_in_the_middle_of_a_save_leaves_a_whole_case(tmp_path):
    path = tmp_path / "work.isotach"
    script = (
        "import sys\nfrom isotach.core.case.store import save_case\nfrom isotach.core.case.model import Case, Pin\n"
        "while True: save_case(Case(pins=(Pin('x' * 5000),) * 300), sys.argv[1])"
    )
    with subprocess.Popen([sys.executable, "-c", script, path]) as saver:
        deadline = time.monotonic() + 60
        while time.monotonic() < deadline:  # freeze it until it is caught with a partial file
            saver.send_signal(signal.SIGSTOP)
            time.sleep(0.002)
            if path.exists() and list(tmp_path.glob(".*partial*")):
                break
            saver.send_signal(signal.SIGCONT)
            time.sleep(0.01)
        saver.kill()
    assert list(tmp_path.glob(".*partial*"))
    assert len(load_case(path).pins) == 300


def test_a_gesture_is_one_step_and_looking_is_none():
    history = History(Case())
    history.begin("Steer")
    for speed in (1, 2, 3):
        history.change(with_value(history.case, "flow.speed", speed), "")
    history.end()
    history.change(with_value(history.case, "look.projection", "mercator"), "Look")
    assert history.undo_label == "Steer"
    history.undo()
    assert (history.case.work, history.case.look.projection, history.undo_label) == (Case(), "mercator", None)
    history.redo()
    assert history.case.flow.speed == 3


def test_the_saved_sample_of_arrangements_and_a_watched_folder_opens_whole(home):
    home.mkdir()
    shutil.copy(SAMPLES / "preferences-2.json", home / "preferences.json")
    arrangements = Arrangement("warnings", "AAAA/w==", "Probe"), Arrangement("terrain", "AAAA/g==", "Terrain")
    assert load_preferences() == Preferences(read_pictures=False, arrangements=arrangements, watched_folder="feed")


def test_a_bad_preference_resets_itself_alone(home):
    home.mkdir()
    (home / "preferences.json").write_text('{"theme": "purple", "speed_unit": "m/s", "recent": 4}')
    assert load_preferences() == Preferences(speed_unit="m/s")
    (home / "preferences.json").write_bytes(b"\xff\x00{")
    assert load_preferences() == Preferences()


@pytest.mark.parametrize("model", MODELS)
def test_steering_solves_nothing(tmp_path, monkeypatch, model):
    workspace, solves = Workspace(), []
    real = MODELS[model]
    monkeypatch.setitem(MODELS, model, replace(real, solve=lambda *given: solves.append(1) or real.solve(*given)))
    case = with_files(Case(), [files.hill_file(tmp_path / "hill.tif", 60)], workspace)
    winds = [
        workspace.terrain_scene(replace(case, flow=TerrainSettings(model, speed, 40 * speed))).wind
        for speed in (2, 5, 8)
    ]
    assert len(solves) == 1
    assert abs(winds[0].vector.mean() - winds[2].vector.mean()) > 0.3


def test_the_incoming_wind_follows_the_chart_through_time(tmp_path):
    workspace = Workspace()
    chart = files.chart_file(tmp_path / "chart.nc", lon=files.LON + 25, centre=(50, 2), hours=(0, 24))
    case = replace(
        with_files(Case(method="best"), [chart, files.hill_file(tmp_path / "hill.tif", 60)], workspace),
        inflow_from="chart",
    )
    weather, place = workspace.weather(case), workspace.domain(case).grid.centre
    for when in weather.chart.times:
        for model, method in (("mass2d", "gradient"), ("potential", "geostrophic")):
            given = workspace.terrain_scene(with_value(at_time(case, when), "flow.model", model)).settings
            aloft = weather.wind_at(*place, when, method).vector
            wind = aloft if model == "potential" else wind_below(aloft, place[0], given.roughness, given.height)
            within = 1e-6 if model == "potential" else 1e-3
            assert wind_vector(given.speed, given.direction) == pytest.approx(wind, rel=within)
