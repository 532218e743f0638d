import pypdfium2
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from isotach.core.marine.log import read_log
from isotach.ui.layers.ocean import handles_on_show
from support.desk import desk_tab, export, news_of
from support.driver import CONTROL
from support.ocean import read_back


@pytest.fixture
def user(launch):
    """On the demo's storm."""
    user = launch()
    user.key(Qt.Key.Key_W)
    desk_tab(user, "Ocean")
    return user


def text_of(user):
    return user.find("ocean-text").toPlainText()


def test_a_zone_is_dragged_with_its_text_following_and_the_edit_is_flagged_when_the_wind_changes(user):
    user.cell("systems", 0, 4)
    assert any(user.canvas.view.holds(at) for *_, at in handles_on_show(user.scene, user.canvas.view))
    user.cell("systems", 0, 4, twice=True)
    before, picture, seen = text_of(user), user.picture(), set()
    shown = handles_on_show(user.scene, user.canvas.view)
    at = next(at for _, zone, _, at in shown if zone.level == 34)
    user.drag(at, at + 20 - 50j, meanwhile=lambda: seen.add(text_of(user)))
    after = text_of(user)
    assert (len(seen) > 1, after != before, user.picture() != picture) == (True, True, True)
    assert [each.level for each in read_back(after) if each not in read_back(before)] == [34]
    user.key(Qt.Key.Key_Z, CONTROL)
    assert (text_of(user), user.case.desk.systems) == (before, ())
    user.key(Qt.Key.Key_Z, CONTROL | Qt.KeyboardModifier.ShiftModifier)
    assert text_of(user) == after
    user.choose("method", "Best")
    assert "Look again at what you edited" in user.window.desk.cautions.text()


def test_a_system_is_chosen_on_the_map_one_is_dropped_another_rewritten_and_the_rest_issued(user, answers, tmp_path):
    told = next(each.told for each in user.window.desk.ocean.briefing.entries[1:] if each.told.system.stages[0].winds)
    points = told.system.stages[0].winds[0].points
    user.key(Qt.Key.Key_Z)
    user.click((float(points.lat[points.knots.argmax()]), float(points.lon[points.knots.argmax()])))
    assert text_of(user) == told.text
    systems = user.cell("systems", 1, 0)
    count = systems.rowCount()
    user.press("Drop")
    assert systems.item(1, 1).text().startswith("dropped")
    assert "overruled" in user.window.desk.cautions.text()
    ocean = user.window.desk.ocean
    own = [line for each in ocean.briefing.entries if each.draft for line in each.told.notices]
    assert own and all(line in " ".join(ocean.to_confirm(ocean.briefing.drafts)) for line in own)
    user.cell("systems", 0, 0)
    user.type("ocean-text", "My words")
    user.key(Qt.Key.Key_Z, CONTROL)
    assert ("knots" in text_of(user), len(user.case.desk.systems)) == (True, 1)
    user.type("ocean-text", "My words")
    assert news_of(user).startswith("Nothing has been issued yet. New: Ocean system A")
    answers += ["Issue", tmp_path / "ocean.xml", tmp_path / "ocean.pdf"]
    user.press("Issue")
    for name in ("Save…", "Briefing PDF…"):
        export(user, name)
    logged = read_log().warnings
    assert (len(logged), logged[0].text.strip()) == (count - 1, "Ocean system A\nMy words")
    assert not user.find("Issue").isEnabled()
    assert news_of(user).endswith(f"no change. {len(logged)} in force, unchanged.")
    assert [each.title for each in read_log().bulletins] == ["EXERCISE: Open-ocean summary"]
    assert "<status>Exercise" in (tmp_path / "ocean.xml").read_text()
    pages = pypdfium2.PdfDocument(tmp_path / "ocean.pdf")
    assert "Mywords" in "".join(word for page in pages for word in page.get_textpage().get_text_range().split())
    export(user, "Copy as NAVTEX")
    assert "MY WORDS" in QApplication.clipboard().text()
    desk_tab(user, "Draft")
    assert user.find("board")
