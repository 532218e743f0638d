"""A watched folder: which files come forward, and when."""

import bz2
import gzip
import json
import os
import random
import shutil
import threading
import time
from pathlib import Path

import pytest

from isotach.core.case.arrivals import copies, folder, items, tray
from isotach.core.case.arrivals.ledger import Ledger
from isotach.core.case.arrivals.taking import copies_of
from isotach.core.case.arrivals.tray import PATIENCE, STILL
from isotach.core.case.model import Case, ChartSource
from isotach.core.case.store import save_case
from isotach.core.errors import FileError
from isotach.core.export.netcdf import write_netcdf
from isotach.core.files import write_text
from isotach.core.readers.source import scratch_folder
from support import feed, files
from support.feed import at, grib, table


@pytest.fixture
def desk(tmp_path):
    return feed.Desk(tmp_path / "feed")


def waiting(news):
    return [item.path.name for item in news.waiting]


def test_a_file_is_not_touched_until_it_has_lain_still(desk, monkeypatch):
    examined = []
    monkeypatch.setattr(tray, "examine", lambda path: examined.append(path.stat().st_size) or items.examine(path))
    for steps in (1, 2, 3):
        desk.put("gfs.grb", grib(steps=range(steps)))
        assert desk.look(STILL).coming == desk.look(STILL - 1).coming == ("gfs.grb",)
    assert waiting(desk.look(1)) == waiting(desk.look(1000)) == ["gfs.grb"]
    assert examined == [len(grib(steps=range(3)))]


def _whole(kind, scratch, machine):
    makers = {
        "gfs.grb": grib,
        "gfs.grb.gz": lambda: gzip.compress(grib(steps=range(12)), 0),
        "classic.nc": lambda: files.netcdf(scratch, files.chart_variables(), format="NETCDF3_CLASSIC").read_bytes(),
        "hdf.nc": lambda: files.chart_file(scratch).read_bytes(),
        "obs.csv": lambda: table(0),
    }
    return makers[kind]() if kind in makers else machine.fax(kind).read_bytes()


@pytest.mark.parametrize(
    "name", ["gfs.grb", "gfs.grb.gz", "classic.nc", "hdf.nc", "obs.csv", "fax.png", "fax.jpg", "fax.gif", "fax.tif"]
)
def test_half_a_file_is_never_offered_while_its_writer_pauses(desk, tmp_path, machine, name):
    whole = _whole(name, tmp_path / "scratch", machine)
    desk.restart(reads=lambda: False)
    for share in (0.01, 0.3, 0.6, 0.98):
        desk.put(name, whole[: int(share * len(whole))])
        assert not desk.offers(PATIENCE - 1), share
    desk.put(name, whole)
    assert desk.offer().items[0].stamp[0] == len(whole)
    assert not desk.complaints


def test_a_download_that_broke_off_is_named_once_and_offered_when_it_is_resumed(desk):
    desk.put("gfs.grb", grib()[:-50])
    assert not desk.much_later() + desk.much_later()
    (complaint,) = desk.complaints
    assert complaint.startswith("gfs.grb: it is cut off")
    desk.put("gfs.grb", grib())
    assert desk.look().withdrawn == (complaint,)
    assert desk.offer().items[0].times == (at(0), at(24), at(48))


def test_a_grib_that_was_cut_between_two_messages_is_offered_again_as_it_grows(desk):
    desk.put("gfs.grb", grib(steps=(0,)))
    desk.take()
    desk.put("gfs.grb", grib())
    assert desk.take().title.startswith("More of NCEP GFS, 01/00Z run")
    assert (desk.chart.times, desk.names) == ((at(0), at(24), at(48)), ["gfs.grb"])


def test_a_table_that_lacks_its_last_line_end_is_offered_in_the_end(desk):
    desk.put("obs.csv", table(0).rstrip())
    assert not desk.offers()
    assert desk.much_later()[0].title.startswith("3 reports")


def test_an_empty_file_is_named_and_rubbish_is_not_said_to_be_arriving(desk):
    desk.put("gfs.grb", b"")
    desk.put("page.grb", b"<html>404</html>")
    desk.offers()
    assert desk.news.coming == ("gfs.grb",)
    desk.much_later()
    assert desk.complaints[0] == "gfs.grb: the file is empty."


def test_a_packed_file_leaves_nothing_unpacked_behind_until_it_is_taken(desk):
    scratch = scratch_folder().parent
    before = set(scratch.iterdir())
    desk.put("icon.grib2.bz2", bz2.compress(grib()))
    offer = desk.offer()
    assert set(scratch.iterdir()) == before
    desk.take(offer)
    assert desk.chart.field("msl", 2).mean() == pytest.approx(100700)


def test_a_file_that_was_copied_is_known_again_until_it_changes(desk):
    path = desk.put("obs.csv", table(0))
    desk.take()
    assert copies.as_open(desk.case, path) == desk.case.reports[0].file != path
    desk.put("obs.csv", table(1))
    assert copies.as_open(desk.case, path) == path


def test_a_damaged_message_is_told_in_the_offer(desk):
    first = grib(steps=(0,))
    desk.put("gfs.grb", first[:-4] + b"\0\0\0\0" + grib(steps=(24,)))
    assert not desk.offers()
    assert "gfs.grb has 1 damaged message, left out." in desk.much_later()[0].cautions


@pytest.mark.parametrize(
    "name", ["gfs.grb.part", "gfs.grb.crdownload", "gfs.TMP", ".gfs.grb.Xy12Zq", ".rsync-partial/gfs.grb", "~$gfs.grb"]
)
def test_a_file_under_a_downloaders_name_waits_until_it_is_renamed(desk, name):
    path = desk.put(name, grib())
    assert not desk.much_later()
    path.rename(desk.folder / "gfs.grb")
    assert desk.offer().items[0].path.name == "gfs.grb"
    assert not desk.complaints


def test_a_file_waits_while_its_downloader_keeps_a_record_beside_it(desk):
    desk.put("gfs.grb", grib(steps=(0,)))
    record = desk.put("gfs.grb.aria2", b"\0\1")
    assert not desk.much_later()
    record.unlink()
    assert desk.offer()


def test_what_is_only_moved_fetched_again_or_linked_is_not_new(desk):
    path = desk.put("gfs.grb", grib())
    (desk.folder / "latest.grb").symlink_to(path)
    desk.tray.put_away((*(offer := desk.offer()).items, *offer.passed_over))
    desk.put("gfs.grb", grib())
    assert not desk.offers()
    (desk.folder / "latest.grb").unlink()
    (desk.folder / "old").mkdir()
    path.rename(desk.folder / "old" / "gfs.grb")
    assert not desk.offers()


def test_a_file_that_is_open_already_is_not_offered(desk, tmp_path):
    desk.case = Case(chart=ChartSource((files.write(tmp_path / "mine.grb", grib()),)))
    desk.put("gfs.grb", grib())
    assert not desk.offers()
    assert len(desk.weighed.open_already) == 1


def test_folders_within_are_watched_but_no_link_is_followed_round(desk):
    desk.put("gfs.20200201/00/atmos/gfs.grb", grib())
    (desk.folder / "loop").symlink_to(desk.folder)
    assert len(desk.offer().items) == 1


def test_sidecars_and_isotachs_own_files_are_passed_by_in_silence(desk, tmp_path, machine, monkeypatch):
    monkeypatch.setenv("ISOTACH_HOME", str(desk.folder / "home"))
    desk.put("fax.png", machine.fax())
    desk.put("fax.png.aux.xml", b"<PAMDataset/>")
    desk.put("gfs.grb.idx", b"1:0:d=2020020100:PRMSL")
    write_text(desk.folder / "exported.csv", table(0).decode())
    save_case(Case(), tmp_path / "work.isotach")
    desk.put("work.isotach", tmp_path / "work.isotach")
    chart = desk.workspace.chart(ChartSource((files.chart_file(tmp_path / "low.nc"),)))
    write_netcdf(tmp_path / "wind.nc", chart.grid, chart.times, lambda index: {"msl": chart.field("msl", index)}, {})
    desk.put("wind.nc", tmp_path / "wind.nc")
    (offer,) = desk.much_later()
    assert [path.name for path in sorted(copies_of(offer)[0].parent.iterdir())] == ["fax.png", "fax.png.aux.xml"]
    assert desk.much_later()[0].items == offer.items
    assert not desk.complaints


def test_rubbish_is_named_with_its_cause_and_its_like_does_not_nag(desk, tmp_path):
    desk.put("gfs_00.grb", b"<html><title>404 Not Found</title></html>")
    desk.put("noise.bin", bytes(range(256)) * 9)
    desk.put("hill.tif", files.hill_file(tmp_path / "hill.tif", size=10))
    assert not desk.much_later()
    assert [each.split(":")[0] for each in desk.complaints] == ["gfs_00.grb", "noise.bin", "hill.tif"]
    assert "web page" in desk.complaints[0]
    assert "terrain" in desk.complaints[2]
    desk.put("gfs_06.grb", b"<html><title>404 Not Found</title></html>")
    desk.much_later()
    desk.restart()
    desk.much_later()
    assert len(desk.complaints) == 3


def test_a_reader_that_fails_unexpectedly_stops_nothing(desk, monkeypatch):
    monkeypatch.setattr(items, "read_reports", lambda *_: 1 / 0)
    desk.put("obs.csv", table(0))
    desk.put("gfs.grb", grib())
    assert len(desk.much_later()) == 1
    assert desk.complaints == ["obs.csv: it could not be examined (division by zero)."]


def test_a_log_that_passes_for_a_table_is_offered_no_more_once_it_is_dismissed(desk):
    line = b"2024-01-01 12:00:01 connected to server\n2024-01-01 12:00:02 got 3 files\n"
    desk.put("log.txt", line)
    desk.tray.put_away(desk.offer().items, declined=True)
    desk.put("log.txt", 2 * line)
    assert not desk.much_later()


def test_what_came_or_waited_while_the_program_was_closed_is_offered(desk):
    desk.put("00.grb", grib())
    desk.take()
    desk.put("obs.csv", table(0))
    desk.offers()
    desk.put("06.grb", grib(6))
    desk.case = Case()
    desk.restart()
    assert [offer.items[0].path.name for offer in desk.offers()] == ["06.grb", "obs.csv"]
    assert len(desk.news.waiting) == 2
    desk.restart(afresh=True)
    desk.offers()
    assert len(desk.news.waiting) == 3


def test_of_what_was_taken_only_the_last_that_is_no_longer_open_is_offered_again(desk):
    for name, content in (("00.grb", grib()), ("06.grb", grib(6)), ("obs.csv", table(6))):
        without_reports = desk.case
        desk.put(name, content)
        desk.take()

    def offered_in(case):
        desk.tray.save()
        desk.restart()
        desk.case = case
        desk.tray.turn_to(copies.weather_files(case))
        return [offer.files for offer in desk.offers()]

    assert (offered_in(desk.case), offered_in(without_reports)) == ([], ["obs.csv"])
    desk.tray.put_away(desk.offer().items, declined=True)
    assert (offered_in(Case()), len(desk.news.waiting)) == (["06.grb"], 1)


def test_the_saved_sample_of_a_ledger_opens(home):
    home.mkdir()
    shutil.copy(Path(__file__).parents[1] / "samples/watched-1.json", home / "watched.json")
    ledger, stamp = Ledger(Path("feed")), (1840, 1580529600000000000)
    ledger.load()
    assert (ledger.has("gfs/00.grb", stamp), ledger.content_of("gfs/00.grb")) == (True, "1840:5f1c")
    ledger.forget_taken(but=())
    assert (ledger.has("gfs/00.grb", stamp), ledger.has("page.html", (16, 0))) == (False, True)


@pytest.mark.parametrize("content", [b"", b"[]", b'{"version": 1, "folder": FOLDER, "files": [["a", 1e999, 2, 3]]}'])
def test_a_damaged_ledger_only_brings_the_offers_back(desk, home, content):
    home.mkdir()
    (home / "watched.json").write_bytes(content.replace(b"FOLDER", json.dumps(str(desk.folder)).encode()))
    desk.put("gfs.grb", grib())
    assert desk.offer()


def test_of_a_great_many_old_files_only_the_newest_are_opened(desk, monkeypatch):
    monkeypatch.setattr(tray, "ALWAYS_EXAMINED", 3)
    for day in range(500):
        desk.put(f"old/{day}.grb", b"never read", received=-24 * (day + 5))
    for run in (-12, -6, 0):
        desk.put(f"gfs{run}.grb", grib(run), received=run + 4)
    (offer,) = desk.much_later()
    assert (offer.name, offer.effect) == ("NCEP GFS, 01/00Z run", "It passes over 2 older runs in the folder.")
    assert not desk.complaints


def test_the_pause_grows_with_the_cost_of_listing(desk, monkeypatch):
    assert desk.look().pause == 2
    monkeypatch.setattr(time, "thread_time", lambda: 0.04)
    assert desk.look().pause == 20


@pytest.mark.parametrize("leaves_its_mount_point", [False, True])
def test_a_stick_that_is_pulled_out_and_put_back_offers_only_what_is_new(desk, tmp_path, leaves_its_mount_point):
    desk.put("00.grb", grib())
    desk.take()
    desk.folder.rename(tmp_path / "pocket")
    if leaves_its_mount_point:
        desk.folder.mkdir()
    assert bool(desk.look().away) != leaves_its_mount_point
    assert desk.chart.field("msl", 2).size
    files.write(tmp_path / "pocket" / "06.grb", grib(6))
    (tmp_path / "pocket").replace(desk.folder)
    desk.offers()
    assert waiting(desk.news) == ["06.grb"]


def test_a_share_that_never_answers_is_given_up_and_asked_only_once(desk, monkeypatch):
    answer, asked = threading.Event(), []

    def hang(_):
        asked.append(1)
        desk.now += folder.ANSWER_WITHIN + 1
        answer.wait()
        return {}

    monkeypatch.setattr(folder, "listing", hang)
    assert desk.look().away == desk.look().away == "it does not answer"
    assert asked == [1]
    answer.set()
    assert not desk.look().away


def test_a_folder_too_large_to_watch_says_so(desk, monkeypatch):
    monkeypatch.setattr(folder, "MOST_ENTRIES", 1)
    desk.put("a", b"1")
    desk.put("b", b"1")
    assert "too many to watch" in desk.look().away


def test_the_feed_may_delete_or_write_over_what_was_taken(desk):
    path = desk.put("latest.grb", grib())
    desk.take()
    desk.put("latest.grb", grib(6)[:100])
    assert desk.chart.field("msl", 2).mean() == pytest.approx(100700)
    desk.put("latest.grb", grib(6))
    assert desk.offer().effect == "It replaces NCEP GFS, 01/00Z run."
    path.unlink()
    assert not desk.offers()
    assert desk.chart.run == at(0)


@pytest.mark.parametrize("fault", ["written again", "No such file", "No space"])
def test_a_file_that_cannot_be_copied_as_it_was_offered_is_not_taken(desk, home, monkeypatch, fault):
    path, offer = desk.put("gfs.grb", grib()), desk.offer()

    def fill(_, target):
        target.write_bytes(b"GRIB")
        raise OSError(28, "No space left on device")

    if fault == "No space":
        monkeypatch.setattr(shutil, "copyfile", fill)
    else:
        desk.put("gfs.grb", grib(6)[:100]) if fault == "written again" else path.unlink()
    with pytest.raises(FileError, match=f"gfs.grb: .*{fault}"):
        desk.take(offer)
    assert not [each for each in (home / "received").rglob("*") if each.is_file()]


def test_old_copies_are_deleted_unless_they_are_open_or_in_a_saved_case(desk, home):
    cases = []
    for run in (0, 6, 12, 18):
        desk.put(f"{run}.grb", grib(run))
        desk.take()
        cases.append(desk.case)
    copies.keep_for_good(cases[0])
    for case in (*cases[:2], cases[3]):
        os.utime(case.chart.files[0].parent, (0, 0))
    copies.clear_out(cases[3])
    assert sorted(path.name for path in (home / "received").rglob("*.grb")) == ["0.grb", "12.grb", "18.grb"]


@pytest.mark.parametrize("seed", range(3))
def test_in_whatever_order_steps_come_the_newest_run_ends_up_whole_and_in_the_lead(desk, seed):
    dice, leads = random.Random(seed), []
    order, pauses = dice.sample([(run, step) for run in (0, 6) for step in (0, 24, 48)], 6), dice.sample(range(5), 3)
    for count, (run, step) in enumerate(order):
        desk.put(f"t{run}z.f{step}", grib(run, (step,)))
        before = folder.listing(desk.folder)
        while (count in pauses or count == 5) and (timely := [each for each in desk.offers() if not each.is_late]):
            desk.take(timely[0])
            leads += filter(None, [desk.chart.run])  # one step of each run is read as a series, which has none
        assert folder.listing(desk.folder) == before
        assert len(os.listdir(desk.folder)) == count + 1  # noqa: PTH208
    assert leads == sorted(leads)
    assert (desk.chart.run, desk.chart.times[-3:]) == (at(6), (at(6), at(30), at(54)))
