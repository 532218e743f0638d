"""The sea and the land's cover in the window."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox

from isotach.core.data.flags import Flag
from support import coasts, files
from support.driver import pixel


def choosing(text):
    def work(dialog):
        box = dialog.findChild(QComboBox)
        box.setCurrentIndex(box.findText(text, Qt.MatchFlag.MatchContains))
        QTest.keyClick(dialog, Qt.Key.Key_Return)

    return work


def test_the_land_is_grained_under_the_wind_and_the_wind_can_be_given_for_the_sea(launch, tmp_path):
    user = launch(coasts.shore_file(tmp_path / "shore.tif"), synchronous=True)
    user.session.show_layers({"barbs": False, "graticule": False})
    picture = user.picture()

    def specks(lon):
        """The share of the pixels about a place that are much darker than the rest."""
        corner = user.spot((40.25, lon)) - 20 - 20j
        lightness = [picture.pixelColor(pixel(corner + complex(*step))).lightness() for step in np.ndindex(40, 40)]
        return np.mean(lightness < np.median(lightness) - 15)

    assert specks(-9.13) == 0 and specks(-8.72) > 0.15
    given = user.case.flow.speed
    assert user.scene.wind.at(40.25, -9.2).speed > 1.2 * given
    user.choose("flow.given_over", "Open sea")
    assert abs(user.scene.wind.at(40.25, -9.2).speed / given - 1) < 0.02


def test_a_cover_comes_by_drop_or_by_button_and_a_doubtful_one_is_asked_about(launch, answers, tmp_path):
    user = launch(files.hill_file(tmp_path / "hill.tif", 60), synchronous=True)
    terrain = user.case.terrain
    user.drop(coasts.halves(tmp_path / "worldcover.tif", 30, 10))
    assert user.case.terrain == terrain and user.scene.wind.flags[30, -2] & Flag.IN_CANOPY
    user.press("Land cover")
    user.type("cover.options.tree_height", "6")
    assert not (user.scene.wind.flags & Flag.IN_CANOPY).any()
    user.press("Remove")
    assert user.scene.terrain.domain.cover is None
    answers += [[coasts.halves(tmp_path / "a.tif", 11, 41)], choosing("NLCD")]
    user.press("Open cover…")
    assert user.case.terrain == terrain and user.scene.terrain.domain.lakes[0, 0]
