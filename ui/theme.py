"""Colours.

Every ramp changes steadily in lightness, so that it reads in grey and without telling red from green, and it stops
while the ink still shows on it. The wind's is cool below gale force and warm from there on.
"""

from dataclasses import dataclass, replace

from PySide6.QtGui import QColor, QPalette

from isotach.core.units import format_distance, format_speed


@dataclass(frozen=True)
class Theme:
    dark: bool
    sea: str
    land: str
    coast: str
    no_data: str
    graticule: str
    ink: str
    faint: str
    paper: str
    isobar: str
    low: str
    high: str
    accent: str
    path: str
    station: str
    caution: str
    caution_paper: str
    gale_edge: str
    sure: str  # of what a machine has read
    doubtful: str
    lit: str
    beaufort: tuple[str, ...]  # forces 0 to 12
    amount_ramp: tuple[str, ...]  # for whatever is no wind speed
    signed_ramp: tuple[str, ...]
    speed_unit: str = "kt"
    distance_unit: str = "km"
    is_printed: bool = False  # and so may be seen in grey

    def speed(self, metres_per_second: float) -> str:
        return format_speed(metres_per_second, self.speed_unit)

    def speeds(self, low: float, high: float) -> str:
        return f"{self.speed(low).split()[0]}–{self.speed(high)}"

    def distance(self, metres: float) -> str:
        return format_distance(metres, self.distance_unit)

    def ink_on(self, ground: QColor | str) -> str:
        """For text on a colour of any ramp."""
        return max((LIGHT.ink, DARK.ink), key=lambda ink: contrast(ink, ground))

    def for_paper(self) -> "Theme":
        """Light, in the same units."""
        return replace(LIGHT, speed_unit=self.speed_unit, distance_unit=self.distance_unit, is_printed=True)


CLEAR = "#00000000"
LIGHT = Theme(
    dark=False, sea="#f4f9fd", land="#e2d8c3", coast="#574f3d", no_data="#e3e6e9", graticule="#b4c0c9", ink="#0b1118",
    faint="#6b7680", paper="#ffffff", isobar="#1c2530", low="#b3121c", high="#124c9c", accent="#0b63c4",
    path="#7a1fa2", station="#00493f",
    caution="#7a4700", caution_paper="#fff1d0", gale_edge="#8a2a00", sure="#00705a", doubtful="#c9348f",
    lit="#ffd400",
    beaufort=("#fdfeff", "#e9f7f9", "#dcf4d3", "#b9f1d3", "#aae6e4", "#a4d9ee", "#9fccf6", "#a3bcf5",
              "#e49e48", "#f27f5d", "#eb6885", "#cc62ad", "#9565d1"),
    amount_ramp=("#f0f8fa", "#d3ebf3", "#b9dceb", "#a1cee3", "#89bfda", "#72b1d2", "#5ba2c9", "#4293c1", "#2385b8"),
    signed_ramp=("#358ada", "#62a9e4", "#94c7ef", "#cae3f6", "#f8f8f8", "#f8f8f8", "#f9d9c9", "#f4b295", "#ed886b",
                 "#df5c50"),
)  # fmt: skip
DARK = Theme(
    dark=True, sea="#121a23", land="#565248", coast="#cfc9b3", no_data="#22272d", graticule="#33424f", ink="#f2f5f8",
    faint="#94a0ab", paper="#18212b", isobar="#f2f5f8", low="#ff8a80", high="#8cc3ff", accent="#58a6ff",
    path="#e2a8ff", station="#7fe6d3",
    caution="#ffd68a", caution_paper="#463413", gale_edge="#ffc16b", sure="#7dedc4", doubtful="#f06fbb",
    lit="#d9b300",
    beaufort=("#161a20", "#0e2a3e", "#12322e", "#13452d", "#024b48", "#005161", "#255782", "#425b9c",
              "#9d6214", "#bf592d", "#d7515b", "#d65b90", "#ac72e3"),
    amount_ramp=("#171c22", "#192936", "#1d3648", "#22445a", "#26526c", "#2a617d", "#2e708f", "#3280a1", "#3790b3"),
    signed_ramp=("#2883ca", "#23679e", "#204c71", "#1e3244", "#1b1c1d", "#1b1c1d", "#442a21", "#6f3b29", "#9c4c31",
                 "#c95f3c"),
)  # fmt: skip


def contrast(one: QColor | str, other: QColor | str) -> float:
    """WCAG's ratio, from 1 to 21. Lines need 3, and text 4.5."""
    dimmer, brighter = sorted(_luminance(QColor(each)) + 0.05 for each in (one, other))
    return brighter / dimmer


def _luminance(ink: QColor) -> float:
    parts = (0.2126, ink.redF()), (0.7152, ink.greenF()), (0.0722, ink.blueF())
    return sum(share * (part / 12.92 if part < 0.04045 else ((part + 0.055) / 1.055) ** 2.4) for share, part in parts)


def mixed(one: str, other: str, share: float) -> str:
    """With that share of the other. A share outside 0 to 1 carries the change on."""
    first, second = QColor(one), QColor(other)
    parts = (part(first) + share * (part(second) - part(first)) for part in (QColor.red, QColor.green, QColor.blue))
    return "#" + "".join(f"{min(max(round(part), 0), 255):02x}" for part in parts)


def colour(name: str, alpha: float | None = None) -> QColor:
    result = QColor(name)
    if alpha is not None:
        result.setAlphaF(alpha)
    return result


def widget_palette(theme: Theme) -> QPalette:
    window, button = ("#202a35", "#2c3845") if theme.dark else ("#f3f4f6", "#f8f9fa")
    palette = QPalette(QColor(button), QColor(window))
    role = QPalette.ColorRole
    for roles, name in (
        ((role.WindowText, role.Text, role.ButtonText, role.ToolTipText), theme.ink),
        ((role.ToolTipBase, role.HighlightedText), theme.paper),
        ((role.Base,), "#394858" if theme.dark else theme.paper),  # or an empty tick box cannot be seen
        ((role.Highlight, role.Link, role.Accent), theme.accent),
        ((role.AlternateBase,), window),
        ((role.PlaceholderText,), theme.faint),
    ):
        for each in roles:
            palette.setColor(each, QColor(name))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.faint))
    return palette
