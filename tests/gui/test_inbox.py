"""The watched folder in the window. Its clock is wound by hand."""

import os
import threading

import pytest
from PySide6.QtCore import Qt

from isotach.core.case.arrivals import tray
from isotach.core.case.arrivals.copies import copy_of
from isotach.core.case.arrivals.items import examine
from isotach.core.case.arrivals.tray import PATIENCE
from isotach.core.case.model import Case, ChartSource
from isotach.core.case.store import load_case, save_case
from isotach.core.errors import ChoiceNeeded
from isotach.core.files import make_folder
from isotach.core.readers.reports import read_reports
from isotach.core.readers.source import file_stamp
from isotach.ui import dialogs
from isotach.ui.canvas.export import export_drawing
from support.driver import CONTROL, wait_until
from support.feed import Feed, at, grib, let_arrive, table
from support.marine import box

SMALL = {"size": (900, 600)}


@pytest.fixture
def feed(tmp_path):
    return Feed(tmp_path / "R&D <b>")


def watch(user, answers, feed):
    answers.append(feed.folder)
    user.window.commands.named["watch"].trigger()
    return user.window.inbox


def press(user, name):
    user.press(name)
    wait_until(lambda: not (user.window.inbox.busy or user.session.busy), "the watch never came to rest")


def test_a_new_run_is_offered_and_one_click_and_one_undo_step_take_it(launch, answers, feed, monkeypatch, tmp_path):
    threads = set()
    monkeypatch.setattr(tray, "examine", lambda path: threads.add(threading.current_thread()) or examine(path))
    user = launch(feed.put("latest.grb", grib()), **SMALL)
    user.session.edit("desk.areas", (box(),))
    inbox = watch(user, answers, feed)
    let_arrive(user)
    assert (inbox.isVisible(), inbox.status, inbox.cautions) == (False, "Watching R&D <b>", ())

    feed.put("latest.grb", grib(6)[:300])  # over the file that is open
    let_arrive(user)
    user.key(Qt.Key.Key_Right)
    assert (user.scene.chart.chart.run, user.case.look.time, user.window.banner.text) == (at(0), at(24), "")
    feed.put("latest.grb", grib(6))
    let_arrive(user)
    user.window.banner.tell("Another message.")
    assert inbox.text.startswith("New: NCEP GFS, 01/06Z run, for 1 Feb 2020 06:00")
    assert inbox.cautions == ("New data have arrived and have not been taken: NCEP GFS, 01/06Z run.",)
    asked = []
    monkeypatch.setattr(dialogs, "ask", lambda _, text, __: asked.append(text))
    user.key(Qt.Key.Key_W)
    user.press("Issue")
    assert inbox.cautions[0] in asked[0]
    before = user.case
    press(user, "Take")
    assert (user.scene.chart.chart.run, user.case.desk, inbox.isVisible()) == (at(6), before.desk, False)
    assert threads
    assert threading.main_thread() not in threads

    user.key(Qt.Key.Key_Z, CONTROL)
    let_arrive(user)
    assert (user.case, user.scene.chart.chart.run, len(inbox.offers)) == (before, at(0), 1)
    press(user, "Add")
    assert len(user.scene.chart.chart.others) == 1
    answers.append(tmp_path / "work.isotach")
    user.key(Qt.Key.Key_S, CONTROL)
    assert not user.window.documents.unsaved
    assert all((path.parent / ".saved").exists() for path in load_case(tmp_path / "work.isotach").chart.files)


def test_the_watch_is_taken_up_again_at_the_start_and_tells_of_trouble(launch, answers, feed, tmp_path):
    first = launch(tmp_path / feed.put("../mine.grb", grib()).name, **SMALL)
    watch(first, answers, feed)
    feed.put("old.grb", grib(-6))
    let_arrive(first)
    assert "It is OLDER than" in first.window.inbox.text
    assert first.find("Take it anyway")
    assert not first.window.inbox.cautions
    press(first, "Dismiss the offer")
    assert first.window.close()

    feed.put("06.grb", grib(6))
    for suffix in (".png", ".pdf"):  # as another program would leave them
        export_drawing(tmp_path / f"map{suffix}", (200, 200), lambda painter: painter.drawLine(0, 0, 99, 99))
        feed.put(f"map{suffix}", tmp_path / f"map{suffix}")
    feed.put("page.grb", b"<html>404</html>")
    user = launch(**SMALL)
    inbox = user.window.inbox
    assert (inbox.status, inbox.busy) == ("Watching R&D <b>", False)
    let_arrive(user, PATIENCE)
    assert [offer.name for offer in inbox.offers] == ["NCEP GFS, 01/06Z run"]
    assert not inbox.offers[0].passed_over
    assert "Not taken: page.grb: " in inbox.text
    assert "more" not in inbox.text
    press(user, "Dismiss the note")
    assert "page.grb" not in inbox.text

    feed.put("12.grb", grib(12)[:60])
    let_arrive(user, PATIENCE)
    assert "12.grb broke off" in inbox.cautions[-1]
    press(user, "Dismiss the note")
    assert "broke off" not in inbox.cautions[-1]

    feed.folder.rename(tmp_path / "pocket")
    let_arrive(user)
    assert (inbox.status, len(inbox.cautions)) == ("Cannot reach R&D <b>", 1)
    press(user, "Stop watching")
    assert (inbox.folder, inbox.isVisible()) == (None, False)


def test_a_run_that_was_taken_into_discarded_work_is_offered_again(launch, answers, feed, tmp_path):
    first = launch(feed.put("latest.grb", grib()), **SMALL)
    watch(first, answers, feed)
    let_arrive(first)
    answers.append(tmp_path / "work.isotach")
    first.key(Qt.Key.Key_S, CONTROL)
    feed.put("latest.grb", grib(6))
    let_arrive(first)
    press(first, "Take")
    answers.append("Discard it")
    assert first.window.close()

    user = launch(**SMALL)
    for _ in ("at the start", "on going back to the saved case"):
        let_arrive(user)
        assert (user.scene.chart.chart.run, len(user.window.inbox.cautions)) == (at(0), 1)
        press(user, "Take")
        answers.append("Discard it")
        user.drop(tmp_path / "work.isotach")


def test_old_copies_stay_while_the_work_of_a_crash_reads_them(launch, answers, feed, home, tmp_path):
    kept, spent = (copy_of(path := feed.put(f"{run}.grb", grib(run)), file_stamp(path)) for run in (0, 6))
    save_case(Case(chart=ChartSource((kept,))), make_folder(home / "autosave") / "crashed.isotach")
    for each in (kept, spent):
        os.utime(each.parent, (0, 0))
    user = launch(tmp_path / feed.put("../mine.grb", grib()).name, **SMALL)
    watch(user, answers, feed)
    let_arrive(user)
    assert (kept.exists(), spent.exists()) == (True, False)


def test_a_question_is_asked_as_at_a_drop_and_an_offer_outlasts_its_cancelling(
    launch, answers, feed, machine, tmp_path
):
    user = launch(tmp_path / feed.put("../mine.grb", grib()).name, **SMALL)
    inbox = watch(user, answers, feed)
    with pytest.raises(ChoiceNeeded):
        read_reports(feed.put("obs.csv", table(0).replace(b" (kt)", b"")))
    feed.put("fax.png", machine.fax(time=at(24)))
    feed.put("hourly.csv", table(1))
    let_arrive(user)
    assert "1 more to take" in inbox.text
    press(user, "Show the next")
    answers.append(lambda dialog: dialog.reject())
    press(user, "Take it anyway")
    assert (len(inbox.offers), user.case.reports) == (3, ())
    press(user, "Show the next")
    press(user, "Take")
    assert (user.case.sketch.time, user.case.chart.files[0].name) == (at(24), "mine.grb")
    assert machine.calls == {"place": 1, "survey": 1}


def test_a_file_that_was_written_over_before_the_watch_began_is_not_swapped_in_silence(launch, answers, feed):
    user = launch(feed.put("latest.grb", grib()), **SMALL)
    feed.put("latest.grb", grib(6))
    watch(user, answers, feed)
    let_arrive(user)
    assert (user.scene.chart.chart.run, user.window.banner.text) == (
        at(6),
        "latest.grb has changed since it was opened.",
    )
