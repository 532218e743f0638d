import csv
import json
import os
import subprocess
import sys

import numpy as np
import pytest
import rasterio
import xarray

from isotach.app import qt_check
from isotach.app.commands import COMMANDS
from isotach.core.case.opening import DEMO_CHART
from support import files


@pytest.fixture
def chart(tmp_path):
    return files.chart_file(tmp_path / "chart.nc")


def as_json(result):
    status, out, err = result
    assert status == 0, err
    return json.loads(out)


def test_overlay_gives_the_worked_case(run):
    words = [
        "overlay",
        "--lat",
        -55,
        "--interval",
        5,
        "--spacing",
        200,
        "--reach",
        500,
        "--cyclonic",
        "--air-sea",
        -2,
        "--json",
    ]
    result = as_json(run(*words))
    wanted = {
        "geostrophic_ms": 16.7,
        "straight_ms": 12.3,
        "tendency_ms": 0,
        "q": 1.108,
        "speed_ms": 11.1,
        "inflow_deg": 14.2,
    }
    assert {key: result[key] for key in wanted} == pytest.approx(wanted, rel=0.004)
    assert as_json(run(*words, "--tendency-difference", -1))["tendency_ms"] == pytest.approx(-2.058, rel=1e-3)


def test_probe(run, chart):
    result = as_json(
        run("probe", chart, "--at=55,-22", "--time", "2020-02-01T07:00+01:00", "--method", "model", "--json")
    )
    wanted = {
        "time": "2020-02-01T06:00:00Z",
        "pressure_hpa": 985,
        "speed_ms": 10,
        "direction_deg": 270,
        "beaufort": 5,
        "method": "model",
        "flags": [],
    }
    assert result.items() >= wanted.items()
    status, out, err = run("probe", chart, "--at", "53,-1", "--method", "overlay")
    assert (status, "over_land" in out, "This is land" in err) == (0, True, True)


def test_wind_keeps_the_grid_and_agrees_with_probe(run, chart, tmp_path):
    assert run("wind", chart, "--method", "bijvoet", "--air-sea", -3, "--out", tmp_path / "wind.nc")[0] == 0
    probed = as_json(run("probe", chart, "--at=50,-25", "--method", "bijvoet", "--air-sea", -3, "--json"))
    with xarray.open_dataset(tmp_path / "wind.nc") as written, xarray.open_dataset(chart) as given:
        xarray.testing.assert_allclose(written.msl, given.msl)
        point = written.isel(time=0).sel(latitude=50, longitude=-25)
        assert float(np.hypot(point.u10, point.v10)) == pytest.approx(probed["speed_ms"], rel=1e-3)


def test_trajectory(run, chart, tmp_path):
    words = ["--from=50,-25", "--from", "60,-25", "--hours", -9, "--time", "2020-02-01T06", "--method", "model"]
    status, _, err = run("trajectory", chart, *words, "--out", tmp_path / "p.geojson")
    first, _ = json.loads((tmp_path / "p.geojson").read_text())["features"]
    assert (status, first["geometry"]["type"], first["properties"]["hours"]) == (0, "LineString", -6)
    assert first["geometry"]["coordinates"][-1] == pytest.approx([-25 - 216 / 71.7, 50], rel=1e-3)
    assert "stops after 6.0 h" in err


def test_terrain_points_and_directions_from_true_north(run, tmp_path):
    far_east = files.geotiff(
        tmp_path / "flat.tif", np.full((50, 50), 90, "f4"), origin=(800_000, 7_000_000)
    )  # the grid is 5 degrees off
    (tmp_path / "points.csv").write_text("name,lat,lon\n=A1,62.98,14.97\n")
    status, out, _ = run(
        "terrain",
        far_east,
        "--model",
        "mass2d",
        "--speed",
        7,
        "--direction",
        200,
        "--points",
        tmp_path / "points.csv",
        "--out",
        tmp_path / "w.tif",
    )
    (row,) = csv.DictReader(out.splitlines())
    assert (status, row["name"], float(row["speed_ms"]), float(row["direction_deg"])) == (
        0,
        "'=A1",
        7,
        pytest.approx(200, abs=0.1),
    )
    with rasterio.open(tmp_path / "w.tif") as written, rasterio.open(far_east) as given:
        assert (written.crs, tuple(written.bounds)) == (given.crs, pytest.approx(tuple(given.bounds), abs=0.01))
        assert written.read(2) == pytest.approx(200, abs=0.1)


def test_info(run, chart, tmp_path):
    facts = as_json(run("info", chart, "--json"))
    assert (facts["kind"], facts["rows"], facts["west_deg"], list(facts["variables"])) == (
        "chart",
        31,
        -50,
        ["msl", "u10", "v10"],
    )
    assert as_json(run("info", files.hill_file(tmp_path / "hill.tif"), "--json"))["height_m"] == {
        "min": 200,
        "max": 349,
    }


@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?xml")])
def test_render_needs_no_display(tmp_path, suffix, start):
    bare = {name: value for name, value in os.environ.items() if name not in ("DISPLAY", "QT_QPA_PLATFORM")}
    subprocess.run(
        [sys.executable, "-m", "isotach.app", "render", "--out", f"map.{suffix}"], cwd=tmp_path, env=bare, check=True
    )
    picture = (tmp_path / f"map.{suffix}").read_bytes()
    assert picture.startswith(start)
    assert len(picture) > 100_000


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"hello\n",
        bytes(range(256)) * 9,
        b"GRIB\0\0\0\2" + bytes(40),
        b"\x89HDF\r\n" + bytes(99),
        b"PK\3\4x",
        b"II*\0" + bytes(50),
    ],
    ids=range(7),
)
@pytest.mark.parametrize("words", [["info"], ["probe", "--at=1,2"], ["terrain", "--speed=1", "--direction=1"]])
def test_a_broken_file_gets_one_sentence(run, tmp_path, content, words):
    status, out, err = run(*words, files.write(tmp_path / "broken.dat", content))
    assert (status, out, err.count("\n")) == (1, "", 1)
    assert err.startswith("isotach: broken.dat: ")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["probe", DEMO_CHART, "--at=0,0"], "outside the chart"),
        (["probe", DEMO_CHART, "--at=21,-139"], "no data at"),
        (["probe", DEMO_CHART, "--at=95,0"], "not LAT,LON"),
        (["probe", DEMO_CHART, "--at=40,-70", "--time", "2001-01-01"], "outside the data"),
        (["probe", DEMO_CHART, "--at=40,-70", "--air-sea", "nan"], "not a number"),
        (["probe", "nowhere.grb", "--at=40,-70"], "no such file"),
        (["wind", DEMO_CHART, "--out", "no/such/folder.nc"], "cannot be written"),
        (["terrain", DEMO_CHART, "--speed=1", "--direction=1"], "not a terrain file"),
        (["overlay", "--lat=0", "--interval=4", "--spacing=100"], "equator"),
        (["overlay", "--lat=50", "--interval=4", "--spacing=0"], "spacing must be from"),
        (["overlay", "--lat=50", "--interval=4", "--spacing=90", "--reach=400"], "--cyclonic"),
        (["prob"], "neither a file nor a command"),
    ],
)
def test_bad_requests(run, words, cause):
    status, out, err = run(*words)
    assert (status > 0, out) == (True, "")
    assert cause in err


def test_an_input_is_never_written_over(run, chart):
    assert "one of the inputs" in run("wind", chart, "--out", chart)[2]


def test_help_imports_nothing_heavy():
    script = (
        "import sys\nfrom isotach.app.main import main\ntry: main(['--help'])\nfinally: "
        "print({'numpy', 'PySide6'} & set(sys.modules))"
    )
    out = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert all(name in out for name in COMMANDS)
    assert out.endswith("set()\n")


@pytest.mark.skipif(sys.platform != "linux", reason="the checks are for Linux")
def test_a_missing_display_or_library_comes_with_its_remedy(run, monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    assert "no display" in run()[2]
    monkeypatch.setenv("DISPLAY", ":987")
    monkeypatch.setitem(qt_check.DEBIAN_X11_PACKAGES, "libnot-there.so.0", "libnot-there0")
    status, _, err = run()
    assert (status, "sudo apt install" in err, "libnot-there0" in err) == (1, True, True)


def test_the_window_starts_without_the_slow_libraries():
    code = "import sys, isotach.ui.window; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], check=True, capture_output=True, text=True).stdout.split()
    assert "scipy.ndimage" in loaded
    assert not {"xarray", "pyqtgraph", "scipy.optimize", "scipy.interpolate", "eccodes", "rasterio"} & set(loaded)
