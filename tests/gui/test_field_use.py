import errno
import json
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox

from isotach.app.log import record_fault
from isotach.core.case.store import load_case
from isotach.core.codec import paths_in
from isotach.core.marine.area_sets import EXAMPLE_AREAS
from isotach.ui.help import MANUAL
from support import files
from support.driver import CONTROL


def test_help_works_offline_and_its_links_lead_somewhere(launch):
    user = launch()
    user.key(Qt.Key.Key_F1)
    pages = user.window.commands.help.pages
    assert "Gale warnings" in pages.toPlainText()
    user.window.commands.named["shortcuts"].trigger()
    assert "Ctrl+Z" in pages.toPlainText()
    for page in (*MANUAL.glob("*.md"), Path(__file__).parents[2] / "README.md"):
        links = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
        assert [link for link in links if not (page.parent / link).exists()] == []


def test_a_packed_case_opens_without_its_sources(launch, answers, tmp_path, home):
    (tmp_path / "here").mkdir()
    chart = files.chart_file(tmp_path / "here/météo.nc")
    user = launch(chart)
    user.key(Qt.Key.Key_O)
    user.click((52, -25))
    answers.append(tmp_path / "shift.zip")
    user.window.commands.named["pack"].trigger()
    user.settle()
    chart.unlink()
    other = launch(tmp_path / "shift.zip")
    assert other.scene.measurement.wind == user.scene.measurement.wind
    assert (other.window.documents.path, paths_in(other.case)[0].is_relative_to(home)) == (None, True)
    assert replace(other.case.work, chart=None) == replace(user.case.work, chart=None)


@pytest.mark.parametrize(("command", "suffix"), [("export-map", ".png"), ("pack", ".zip"), ("export-wind", ".nc")])
def test_no_export_writes_over_what_is_open(launch, answers, tmp_path, command, suffix):
    inputs = [files.chart_file(tmp_path / "chart.nc"), Path(shutil.copy(EXAMPLE_AREAS, tmp_path))]
    user, before = launch(*inputs), [path.read_bytes() for path in inputs]
    for path in inputs:
        (link := tmp_path / (path.name + suffix)).symlink_to(path)
        answers.append(link)
        user.window.commands.named[command].trigger()
        user.settle()
        assert user.window.banner.text.startswith(f"{link.name}: it is one of the inputs")
    assert [path.read_bytes() for path in inputs] == before
    answers.append(earlier := files.write(tmp_path / f"earlier{suffix}", b"old"))
    user.window.commands.named[command].trigger()
    user.settle()
    assert earlier.stat().st_size > 1000


def test_the_window_asks_which_property_names_the_areas(launch, answers, tmp_path):
    geometry = {"type": "LineString", "coordinates": [[-70, 36], [-70, 38], [-67, 38], [-70, 36]]}
    (tmp_path / "a.json").write_text(json.dumps({"properties": {"en": "Bank", "fr": "Banc"}, "geometry": geometry}))

    def choose(dialog):
        box = dialog.findChild(QComboBox)
        assert [box.itemText(row) for row in range(box.count())] == ["Bank (en)", "Banc (fr)"]
        for key in (Qt.Key.Key_End, Qt.Key.Key_Return):
            QTest.keyClick(box, key)

    user = launch()
    answers.append(choose)
    user.drop(tmp_path / "a.json")
    assert [area.name for area in user.case.desk.areas] == ["Banc"]


def test_a_read_only_folder_loses_nothing(launch, answers, tmp_path, monkeypatch):
    user, touch = launch(), Path.touch
    user.key(Qt.Key.Key_O)
    user.click((38, -68))

    def refuse(path, **options):  # permissions do not bind an administrator, so they are played here
        if path.parent.name == "locked":
            raise PermissionError(errno.EACCES, "Permission denied")
        touch(path, **options)

    monkeypatch.setattr(Path, "touch", refuse)
    answers += [tmp_path / "locked/work.isotach", tmp_path / "work.isotach"]
    user.key(Qt.Key.Key_S, CONTROL)
    assert "Permission denied" in user.window.banner.text
    user.press("Save elsewhere…")
    assert load_case(tmp_path / "work.isotach") == user.case


def test_an_unexpected_error_is_told_logged_and_leaves_the_work(launch, home):
    user = launch()
    user.key(Qt.Key.Key_O)
    user.click((38, -68))
    user.window.report_fault(record_fault(ZeroDivisionError("oops")))
    assert ("Your work is safe" in user.window.banner.text, "oops" in (home / "isotach.log").read_text()) == (
        True,
        True,
    )
    assert [load_case(path).sheet for path in home.rglob("*.isotach")] == [user.case.sheet]


@pytest.mark.parametrize("system", ["linux", "darwin", "win32"])
def test_the_launcher(run, tmp_path, monkeypatch, system):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", system)
        path = Path(run("launcher", "--folder", tmp_path)[1].strip())
    assert "-m isotach.app" in path.read_text()
    if system == sys.platform:
        assert subprocess.check_output([sys.executable, "-m", "isotach.app", "--version"], text=True).startswith(
            "isotach"
        )


def test_the_windows_launcher_names_its_code_page_before_any_other_letter(run, tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        patch.setattr(sys, "executable", "/Łukasz 風 100%/python.exe")
        run("launcher", "--folder", tmp_path)
    first, *_, start, end = (tmp_path / "Isotach.cmd").read_bytes().split(b"\r\n")
    assert (first, end) == (b"@chcp 65001 >nul", b"")
    assert "Łukasz 風 100%%" in start.decode()


def test_every_panel_follows_the_theme(launch):
    user = launch()
    for theme, is_dark in (("dark", True), ("light", False)):
        user.window.commands.named[f"theme:{theme}"].trigger()
        user.settle()
        for dock in user.window.docks:
            picture = dock.grab().toImage()
            assert (picture.pixelColor(4, picture.height() - 9).lightness() < 128) == is_dark


def test_a_link_in_the_manual_opens_its_page_with_its_picture(launch):
    window = launch().window.commands.help
    window.show_page()
    window.pages.anchorClicked.emit(QUrl("warnings.md"))
    assert "NAVTEX" in window.pages.toPlainText()
    assert window.pages.loadResource(2, QUrl("images/warnings.png")).width() > 500
