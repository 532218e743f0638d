"""The time line as an animation."""

import errno
import weakref

import numpy as np
import pytest
from PIL import Image, ImageSequence

from isotach.core.errors import Cancelled, FileError
from isotach.core.export.animation import write_animation
from isotach.ui.theme import LIGHT
from support import files

SMALL = "--size=480x320"


@pytest.fixture
def chart(tmp_path):
    return files.chart_file(tmp_path / "chart.nc", hours=(0, 6, 12, 18, 24))


def frames_of(path):
    with Image.open(path) as film:
        return [(np.asarray(each.convert("RGB"), int), each.info["duration"]) for each in ImageSequence.Iterator(film)]


def test_the_frames_are_the_stills_of_the_chosen_times_and_the_last_one_stays(run, chart, tmp_path):
    span = "--time=2020-02-01T05:00", "--until=2020-02-01T18:00", "--every=2", "--fps=4"
    size = "--size=640x320"  # every time's keys fit on one line, so that a still has the film's margins
    assert run("render", chart, size, *span, "--dark", "--out", tmp_path / "loop.webp")[0] == 0
    frames = frames_of(tmp_path / "loop.webp")
    assert [duration for _, duration in frames] == [250, 1750]
    for (frame, _), hour in zip(frames, ("06", "18"), strict=True):
        run("render", chart, size, f"--time=2020-02-01T{hour}:00", "--dark", "--out", tmp_path / "still.png")
        assert np.abs(frame - np.asarray(Image.open(tmp_path / "still.png").convert("RGB"))).mean() < 0.2


def test_the_valid_time_is_on_every_frame_even_with_the_caption_off(run, tmp_path):
    variables = files.chart_variables()
    variables["msl"][1][1] = variables["msl"][1][0]
    path = files.netcdf(tmp_path / "still.nc", variables)
    assert run("render", path, SMALL, "--method=model", "--hide=caption", "--out", tmp_path / "loop.gif")[0] == 0
    (first, _), (second, _) = frames_of(tmp_path / "loop.gif")
    assert 0 < (first != second).any(axis=2).mean() < 0.01


def test_a_narrow_film_has_the_whole_legend(run, tmp_path):
    chart = files.chart_file(tmp_path / "chart.nc", wind=(5.0, 0.0))
    assert run("render", chart, "--size=240x180", "--method=model", "--out", tmp_path / "loop.webp")[0] == 0
    frame = frames_of(tmp_path / "loop.webp")[0][0]
    assert frame.shape[:2] == (180, 240) and (frame == list(bytes.fromhex(LIGHT.beaufort[12][1:]))).all(axis=2).any()


def test_a_longer_caption_at_one_time_does_not_move_the_map(run, tmp_path):
    variables = files.chart_variables(hours=(0, 6, 12))
    variables["msl"][1][1:] = variables["msl"][1][0]
    chart = files.netcdf(tmp_path / "still.nc", variables)
    ship = files.write(tmp_path / "ship.csv", b"time,lat,lon,speed_ms\n2020-02-01T00:00Z,10,-25,5\n")
    assert run("render", chart, ship, SMALL, "--method=model", "--out", tmp_path / "loop.webp")[0] == 0
    (first, _), (second, _), _ = frames_of(tmp_path / "loop.webp")
    assert (first[:45] != second[:45]).any(axis=2).mean() > 0.05
    assert np.abs(first[70:270] - second[70:270]).max() <= 8  # Qt shades faint lines a little differently at times


def test_a_gif_has_one_palette_that_keeps_the_colour_of_a_brief_storm(tmp_path):
    y, x = np.mgrid[:90, :120]
    ground = np.dstack([x + 100, y + 100, (x + y) // 2 + 80]).astype(np.uint8)
    pictures = [ground.copy() for _ in range(6)]
    for index, picture in enumerate(pictures):
        picture[:10, 10 * index : 10 * index + 10] = 20
    pictures[3][40:52, 40:52] = (156, 58, 144)
    pictures[2][40, 40] = (151, 100, 215)
    write_animation(tmp_path / "loop.gif", map(Image.fromarray, pictures), 2, kept=["#9764d7"])
    frames = [frame for frame, _ in frames_of(tmp_path / "loop.gif")]
    assert all((frame[60:] == frames[0][60:]).all() for frame in frames) and (frames[4][10:] == frames[0][10:]).all()
    assert tuple(frames[2][40, 40]) == (151, 100, 215)
    assert tuple(frames[3][45, 45]) == (156, 58, 144) and np.abs(np.subtract(frames, pictures)).mean() < 2.5


@pytest.mark.parametrize("name", ["loop.gif", "loop.webp"])
def test_frames_are_not_kept_in_memory(tmp_path, name):
    made, alive = [], []

    def frames():
        for shade in range(20):
            frame = Image.new("RGB", (40, 30), (shade * 10, 0, 0))
            made.append(weakref.ref(frame))
            yield frame

    write_animation(tmp_path / name, frames(), 2, lambda _: alive.append(sum(each() is not None for each in made)))
    assert max(alive) <= 1 and len(frames_of(tmp_path / name)) == 20


@pytest.mark.parametrize("name", ["loop.gif", "loop.webp"])
@pytest.mark.parametrize(
    ("fault", "raised"), [(Cancelled(), Cancelled), (OSError(errno.ENOSPC, "No space"), FileError)]
)
def test_cancelling_or_a_full_disk_leaves_the_old_file_and_nothing_else(tmp_path, name, fault, raised):
    def progress(share):
        if share > 0:
            raise fault

    path = files.write(tmp_path / name, b"old")
    with pytest.raises(raised):
        write_animation(path, (Image.new("RGB", (8, 8), shade) for shade in ("red", "blue")), 2, progress)
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"old"]


def test_a_time_that_cannot_be_read_is_named_and_nothing_is_written(run, chart, tmp_path, monkeypatch):
    from isotach.core.data.chart import Chart

    def field(self, quantity, index, read=Chart.field):
        if index == 3:
            raise FileError(chart, "it is damaged")
        return read(self, quantity, index)

    monkeypatch.setattr(Chart, "field", field)
    status, _, err = run("render", chart, SMALL, "--method=model", "--out", tmp_path / "loop.gif")
    assert status and "2020-02-01T18:00:00Z cannot be drawn: chart.nc: it is damaged" in err
    assert not list(tmp_path.glob("*.gif"))


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("--out=loop.gif", "--until=2020-02-01T03:00"), "gives 1 of the 5"),
        (("--out=loop.gif", "--every=0"), "from 1 to"),
        (("--out=loop.gif", "--fps=99"), "from 0.2 to 25"),
        (("--out=map.png", "--fps=2"), "--fps is for an animation"),
        (("--out=loop.mp4",), ".gif, .webp"),
    ],
)
def test_a_choice_that_gives_no_animation_is_refused(run, chart, tmp_path, monkeypatch, words, cause):
    monkeypatch.chdir(tmp_path)
    status, _, err = run("render", chart, SMALL, *words)
    assert status and cause in err


def test_one_time_and_a_steady_terrain_wind_have_nothing_to_animate(run, tmp_path):
    lone, hill = files.chart_file(tmp_path / "lone.nc", hours=(0,)), files.hill_file(tmp_path / "hill.tif", 30)
    for path, cause in ((lone, "one time only"), (hill, "steady")):
        assert cause in run("render", path, SMALL, "--out", tmp_path / "loop.gif")[2]
