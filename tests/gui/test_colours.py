"""The colours, by numbers: ink shows on all of them, and they read in grey and with each kind of colour blindness."""

from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from PySide6.QtGui import QColor

from isotach.core.units import GALE_FORCE, KNOT, beaufort
from isotach.ui.map.speed_scale import speed_scale
from isotach.ui.theme import DARK, LIGHT, contrast

# Viénot, Brettel and Mollon's projections of linear RGB (1999).
EYES = {
    "normal": np.eye(3),
    "protan": np.array([[0.11238, 0.88762, 0], [0.11238, 0.88762, 0], [0.00401, -0.00401, 1]]),
    "deutan": np.array([[0.29275, 0.70725, 0], [0.29275, 0.70725, 0], [-0.02234, 0.02234, 1]]),
}
TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])


@pytest.fixture(params=[LIGHT, DARK], ids=["light", "dark"])
def theme(request):
    return request.param


@cache
def lab(ink, eye="normal"):
    rgb = np.array(QColor(ink).getRgbF()[:3])
    linear = np.where(rgb < 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    xyz = TO_XYZ @ np.clip(EYES[eye] @ linear, 0, 1) / TO_XYZ.sum(axis=1)
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116)
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def apart(one, other, eye="normal"):
    """CIE76: about 2 can just be seen."""
    return np.linalg.norm(lab(one, eye) - lab(other, eye))


def grounds(theme):
    return *speed_scale(theme, True).inks, *theme.amount_ramp, *theme.signed_ramp, theme.land, theme.no_data, theme.sea


def test_contrast_has_the_published_values():
    assert [contrast("black", "white"), contrast("white", "#767676")] == pytest.approx([21, 4.54], abs=0.01)


def test_lines_and_lettering_show_on_every_colour(theme):
    for ground in grounds(theme):
        assert min(contrast(theme.ink, ground), contrast(theme.isobar, ground)) >= 3, ground
        assert contrast(theme.ink_on(ground), ground) >= 4, ground
        assert max(contrast(theme.station, ground), contrast(theme.paper, ground)) >= 2.8, ground  # a cased outline
    for lettering in (theme.ink, theme.isobar, theme.low, theme.high, theme.station, theme.path, theme.sure):
        assert contrast(lettering, theme.paper) >= 4.5, lettering  # on its halo
    assert contrast(theme.coast, theme.land) >= 4.5
    assert min(contrast(theme.gale_edge, ink) for ink in theme.beaufort[GALE_FORCE - 1 : GALE_FORCE + 1]) >= 3


def test_the_ramps_keep_their_order_in_grey_with_the_largest_step_at_the_gale(theme):
    def steps(inks):
        return np.diff([lab(ink)[0] for ink in inks]) * (1 if theme.dark else -1)

    assert steps(theme.beaufort).min() > 2 and steps(theme.beaufort).argmax() == GALE_FORCE - 1
    assert steps(speed_scale(theme, True).inks).min() > 0
    assert steps(theme.amount_ramp).min() > 5


@pytest.mark.parametrize("eye", EYES)
def test_the_forces_and_the_land_are_told_apart_by_every_eye(theme, eye):
    assert min(apart(*pair, eye) for pair in pairwise(theme.beaufort)) > 3
    cool, warm = theme.beaufort[:GALE_FORCE], theme.beaufort[GALE_FORCE:]
    assert min(apart(one, other, eye) for one in cool for other in warm) > 15
    assert min(apart(theme.land, ink, eye) for ink in (*theme.beaufort, *theme.amount_ramp)) > 6


def test_the_light_forces_stand_well_apart_in_the_dark():
    assert min(apart(*pair) for pair in pairwise(DARK.beaufort[:GALE_FORCE])) > 12


def test_the_fine_scale_is_the_charts_with_each_light_force_in_three(theme):
    fine, plain = speed_scale(theme, True), speed_scale(theme, False)
    speeds = np.arange(0.05, 70, 0.3) * KNOT
    for speed, band, force in zip(speeds, *(np.digitize(speeds, each.edges) for each in (fine, plain)), strict=True):
        assert force == beaufort(speed) and plain.inks[force] == theme.beaufort[force]
        assert min(theme.beaufort, key=lambda ink: apart(ink, fine.inks[band])) == theme.beaufort[force]
    two, ten = np.digitize([2 * KNOT, 10 * KNOT], fine.edges)
    assert ten - two >= 7 and apart(fine.inks[two], fine.inks[ten]) > 20
