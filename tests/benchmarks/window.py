"""The window: python tests/benchmarks/window.py [--cpu] [--scale 2] [PART...]"""

import argparse
import gc
import os
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial

from timing import DATA, FOLDER, in_new_process, processor_time, resident_mb, row, seconds, storm, versus

# isort: split
import numpy as np
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from isotach.core.case.model import Case
from isotach.core.terrain.models import MODELS
from support import files
from support.driver import LEFT, Driver, pixel

FIRST_MAP = """
from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtWidgets import QApplication
from isotach.app.main import main

class Watcher(QObject):
    def eventFilter(self, canvas, event):
        if event.type() == QEvent.Type.Paint and canvas.session.scene.chart:
            QTimer.singleShot(0, lambda: QApplication.exit(0))
        return False

def until_the_map(application, run=QApplication.exec):
    (window,) = (each for each in application.topLevelWidgets() if hasattr(each, "canvas"))
    window.canvas.installEventFilter(Watcher(window))
    return run()

QApplication.exec = until_the_map
assert main() == 0
"""
LAT, LON = np.arange(20, 75.1, 0.25), np.arange(-80, 20.1, 0.25)


def atlantic(path, hours):
    keys = files.lat_lon_keys(LAT, LON)
    values = (storm(LAT[:, None], LON, hour) for hour in hours)
    return files.write(
        path, *(files.grib_message(each, keys, hour=hour) for each, hour in zip(values, hours, strict=True))
    )


def matplotlib_redraw(wind):
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    figure = Figure((16, 10), 100)
    canvas, axes = FigureCanvasAgg(figure), figure.add_axes((0, 0, 1, 1))

    def draw(run):
        axes.clear()
        axes.contourf(LON, LAT, wind.speed, 12)
        axes.clabel(axes.contour(LON, LAT, storm(LAT[:, None], LON, run) / 100, np.arange(940, 1060, 4)))
        axes.barbs(LON[::12], LAT[::11], wind.vector.real[::11, ::12] * 2, wind.vector.imag[::11, ::12] * 2)
        canvas.draw()

    return draw


def rest(milliseconds):
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def step(user, index):
    user.session.edit("look.time", user.scene.times[index % len(user.scene.times)])
    user.settle()


def sized(user):
    """With the map at its full size, whatever panels open."""
    user.canvas.setFixedSize(1600, 1000)
    user.window.resize(2200, 1250)
    rest(300)
    return user


@contextmanager
def north_atlantic():
    path = FOLDER / "atlantic.grb"
    user = sized(Driver([path if path.exists() else atlantic(path, range(0, 120, 3))]))
    yield user
    user.session.close()
    user.window.hide()


def frame_row(name, act):
    taken = seconds(act, 60)
    row(name, taken, f"{1 / taken:.0f} a second")


def start():
    row("`isotach --help`", seconds(lambda _: subprocess.run([sys.executable, "-m", "isotach.app", "-h"], stdout=-1)))
    row("From starting to the first map", seconds(lambda _: in_new_process(FIRST_MAP)))


def frames():
    """A frame is a mouse event and all that follows from it, in the panels too."""
    with north_atlantic() as user:
        canvas, session = user.canvas, user.session

        def drag(name, key):
            session.edit("sheet", None)
            user.key(key)
            QTest.mousePress(canvas, LEFT, pos=pixel(690 + 500j))
            user.settle()
            frame_row(
                name, lambda run: (QTest.mouseMove(canvas, pixel(700 + 500j + 4 * run)), QApplication.processEvents())
            )
            QTest.mouseRelease(canvas, LEFT)
            user.settle()

        for moving in (True, False):
            session.show_layers({"particles": moving})
            drag(f"Dragging the overlay{' among particles' * moving}, a frame", Qt.Key.Key_O)
        drag("Panning, a frame", Qt.Key.Key_V)
        frame_row(
            "Zooming, a frame", lambda run: (canvas.zoom(1.02 if run % 2 else 0.99), QApplication.processEvents())
        )
        session.edit("look.chart_camera", None)
        session.show_layers({"particles": True})
        rest(300)
        canvas.particles.follow(user.scene, canvas.view)
        canvas.particles.points, canvas.particles._life = canvas.particles._born(5000), np.full(5000, 99.0)
        frame_row("A frame with 5,000 particles", lambda _: canvas.animate())


def jumps():
    """Three times on at each jump, so that no field is shared with the last."""
    with north_atlantic() as user:
        row("A jump in time, with nothing read ahead", seconds(lambda run: step(user, 3 * run + 4), 11))
    with north_atlantic() as user:
        row("A step to the next time, with no pause to read ahead", seconds(lambda run: step(user, run + 2), 15))
    with north_atlantic() as user:
        rest(6000)
        row("A jump in time, after six seconds at rest", seconds(lambda run: step(user, 3 * run + 4), 11))


def redraw():
    with north_atlantic() as user:
        rest(6000)  # so that no wind is being worked out meanwhile
        steps, baseline = [], matplotlib_redraw(user.scene.wind)
        for index in range(1, 16):
            rest(400)
            steps.append([seconds(lambda _, index=index: step(user, index), 1)])
            rest(400)
            steps[-1].append(seconds(baseline, 1))
        ours, theirs = np.median(steps, axis=0)
        row("A step to the next time: the redraw alone", ours, versus(ours, "matplotlib", theirs))


def idle():
    with north_atlantic():
        before = resident_mb()
        rest(8000)
        print(f"| Memory before and after reading ahead | | {before:.0f} and {resident_mb():.0f} MB |")
        begun = time.process_time()
        rest(3000)
        print(f"| Idle | | {(time.process_time() - begun) / 3:.1%} of a core |")


def memory():
    with north_atlantic() as user:
        user.canvas.setFixedSize(500, 400)
        marks = []
        for count in range(1100):
            step(user, count)
            marks += [resident_mb()] * (count in (99, 1099))
        print(f"| Memory after 100 and 1,100 time steps | | {marks[0]:.0f} and {marks[1]:.0f} MB |")
        marks = []
        for count in range(60):
            user.drop(atlantic(FOLDER / f"{count}.grb", range(count, count + 3)))
            user.session.reset(Case())
            gc.collect()
            marks += [resident_mb()] * (count in (9, 59))
        print(f"| Memory after 10 and 60 files | | {marks[0]:.0f} and {marks[1]:.0f} MB |")


def steering():
    user = sized(Driver([DATA / "terrain/missoula_valley.tif"]))
    session = user.session
    session.show_layers({"particles": False})
    session.edit("extent.resolution", user.scene.terrain.domain.step * (np.prod(user.scene.grid.shape) / 512**2) ** 0.5)
    noon, night = (datetime(2020, 7, 1, hour, tzinfo=UTC) for hour in (19, 8))
    for model in MODELS:
        session.edit("flow", replace(session.case.flow, model=model, time=noon if model == "day" else night))
        user.settle()
        taken = seconds(lambda run: (session.edit("flow.direction", 11.0 * run), user.settle()), 9)
        row(f"Steering `{model}` on 512² cells, with the redraw", taken)
    session.close()


PARTS = {part.__name__: part for part in (start, frames, jumps, redraw, idle, memory, steering)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}; all but the last by default")
    parser.add_argument("--cpu", action="store_true", help="give processor time, for a machine that is in use")
    parser.add_argument("--scale", default="1", help="the screen's scaling")
    arguments = parser.parse_args()
    os.environ["QT_SCALE_FACTOR"] = arguments.scale
    if arguments.cpu:
        seconds = partial(seconds, clock=processor_time)
    if len(names := arguments.parts or list(PARTS)[:-1]) == 1:
        application = QApplication([])
        PARTS[names[0]]()
    else:  # each in a process of its own, so that none has the caches or the memory of another
        for name in names:
            subprocess.run(
                [sys.executable, __file__, name, "--scale", arguments.scale, *["--cpu"] * arguments.cpu], check=True
            )
