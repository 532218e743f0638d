"""Make the manual's pictures by working the window: ISOTACH_TEST_DATA=... python scripts/screenshots.py"""

import os
import sys
import tempfile
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[1]
HOME = tempfile.TemporaryDirectory()
os.environ.update(QT_QPA_PLATFORM="offscreen", ISOTACH_HOME=HOME.name)
sys.path.insert(0, str(PROJECT / "tests"))

from PIL import Image, ImageQt
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from isotach.core.analysis.sketch import Mark
from isotach.ui.documents import remember
from isotach.ui.guide import run_guide
from isotach.ui.layers.picture import on_screen
from isotach.ui.tools.georef import change_layout
from support import pictures
from support.driver import Driver


def save(user: Driver, name: str) -> None:
    for _ in range(2):
        QTest.qWait(300)
        user.settle()
    image = ImageQt.fromqimage(user.window.grab().toImage()).convert("RGB")
    image.quantize(256, Image.Quantize.FASTOCTREE).save(PROJECT / "docs" / "images" / f"{name}.png", optimize=True)


def demo(user: Driver) -> None:
    run_guide(user.window)
    for name in ("chart", "meteogram", "warnings", "terrain"):
        user.press("Next")
        user.window.guide.hide()
        save(user, name)
        user.window.guide.show()
    user.press("Next")


def read_radiofax(user: Driver) -> None:
    user.drop(Path(os.environ["ISOTACH_TEST_DATA"]) / "charts/opc_ne_atlantic_20220907_00z.gif")
    save(user, "fax-read")


def radiofax(user: Driver) -> None:
    remember(read_pictures=False)
    user.drop(Path(os.environ["ISOTACH_TEST_DATA"]) / pictures.FAX)
    change_layout(user.session, "", ties=pictures.FAX_TIES)
    save(user, "fax-placed")
    change_layout(user.session, "", crop=pictures.FAX_CROP)
    user.key(Qt.Key.Key_I)
    for pressure, pixel in pictures.FAX_ISOBARS:
        user.type("look.pen.pressure", str(pressure))
        user.click(on_screen(user.scene.picture, user.canvas.view, pixel))
    ground = user.scene.picture.placement.to_ground
    user.session.edit("sketches.0.marks", tuple(Mark(*map(float, ground(at)), hpa) for hpa, at in pictures.FAX_LOWS))
    user.wheel((44, -22), 2)
    save(user, "fax-traced")


if __name__ == "__main__":
    application = QApplication([])
    driver = Driver()
    demo(driver)
    read_radiofax(driver)
    radiofax(driver)
    driver.session.close()
