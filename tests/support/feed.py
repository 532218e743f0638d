"""A folder that data arrive in, and a clock that is wound by hand."""

import os
from datetime import timedelta
from functools import cache

import numpy as np

from isotach.core.case.arrivals.taking import copies_of, taken
from isotach.core.case.arrivals.tray import PATIENCE, STILL, Tray
from isotach.core.case.arrivals.weighing import weigh
from isotach.core.case.model import Case
from isotach.core.case.workspace import Workspace
from support import files
from support.driver import wait_until
from support.fields import START

ATLANTIC, PACIFIC, WEST_HALF = (40, 70, -50, 0), (20, 50, 140, 190), (40, 70, -50, -25)
ALL = ("msl", "10u", "10v")


def at(hours):
    return START + timedelta(hours=hours)


@cache
def _message(name, run, step, region, centre):
    lat, lon = np.linspace(*region[:2], 7), np.linspace(*region[2:], 11)
    keys = {"centre": centre, "generatingProcessIdentifier": 96, **files.lat_lon_keys(lat, lon)}
    keys |= {"dataDate": int(f"{at(run):%Y%m%d}"), "dataTime": 100 * at(run).hour}
    if name == "gh":
        keys = {"typeOfLevel": "isobaricInhPa", "level": 500, **keys}
    base, slope = {"msl": (101000 + 10 * run, 60), "gh": (5500, 5), "swh": (3, 0), "2t": (280, 0)}.get(name, (8, 0))
    return files.grib_message(lambda lat, _: base - slope * (lat - 50), keys, name=name, hour=step)


def grib(run=0, steps=(0, 24, 48), names=ALL, region=ATLANTIC, centre=7):
    """A run that starts so many hours after `START`: the GFS's, or with centre 98 ECMWF's."""
    return b"".join(_message(name, run, step, region, centre) for step in steps for name in names)


def table(hour, knots=20):
    rows = (f"S{n},{50 + n},{-30 + 2 * n},{at(hour):%Y-%m-%dT%H:%MZ},{knots},270\n" for n in range(3))
    return ("name,lat,lon,time,wind speed (kt),wind direction\n" + "".join(rows)).encode()


class Feed:
    def __init__(self, folder):
        self.folder, self.now, self._written = folder, 0.0, 0
        folder.mkdir(exist_ok=True)

    def put(self, name, content, received=None):
        """Each file is dated later than the last, or at the hour `received`."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.read_bytes())
        self._written += 1
        date = at(24 * 400).timestamp() + self._written if received is None else at(received).timestamp()
        os.utime(path, (date, date))
        return path


class Desk(Feed):
    """Watches it with no window."""

    def __init__(self, folder):
        super().__init__(folder)
        self.case, self.workspace, self.complaints = Case(), Workspace(), []
        self.restart()

    def restart(self, **options):
        self.tray = Tray(self.folder, clock=lambda: self.now, **options)

    def look(self, after=0.0):
        self.now += after
        self.news = self.tray.look()
        self.complaints += self.news.complaints
        return self.look() if self.news.pause == 0 else self.news

    def offers(self, wait=STILL):
        self.look()
        self.weighed = weigh(self.look(wait).waiting, self.case, self.workspace)
        return self.weighed.offers

    def offer(self):
        (offer,) = self.offers()
        return offer

    def much_later(self):
        return self.offers(PATIENCE)

    def take(self, offer=None, answers=None):
        offer = offer or self.offer()
        self.case = taken(self.case, offer, copies_of(offer), self.workspace, answers)
        self.tray.note_taken(offer.items, offer.leaving)
        self.tray.put_away((*offer.items, *offer.passed_over))
        return offer

    @property
    def chart(self):
        return self.workspace.chart(self.case.chart)

    @property
    def names(self):
        """Of the files that are open."""
        sources = (*(each.picture for each in self.case.sketches), *self.case.reports)
        return sorted(
            path.name
            for path in (*(self.case.chart.files if self.case.chart else ()), *(each.file for each in sources))
        )


def let_arrive(user, seconds=STILL):
    """Have the window's watch look twice, with so much time between."""
    inbox = user.window.inbox
    for passed in (0, seconds):
        wait_until(lambda: not inbox.busy, "the watch never came to rest")
        inbox.clock = (lambda now: lambda: now)(inbox.clock() + passed * 1.001)
        inbox.look()
    wait_until(lambda: not inbox.busy, "the watch never came to rest")
    user.settle()


def send_at_random(feed, dice):
    """One thing that a feed does: a run or a part of one, reports, half a file, rubbish, or a deletion."""
    name, run = dice.choice(["latest.grb", "a.grb", "b.grb", "c/d.grb", "e.grb.part"]), dice.choice([-6, 0, 6, 12])
    steps, names = dice.choice([(0, 24, 48), (0, 24, 48), (0,), (24,)]), dice.choice([ALL, ALL, ALL[:1], ALL[1:2]])
    whole = grib(run, steps, names, dice.choice([ATLANTIC] * 4 + [PACIFIC, WEST_HALF]), dice.choice([7, 7, 7, 98]))
    content = dice.choice([whole] * 6 + [whole[:-9], table(run), table(run + 24), b"<html>404</html>", None])
    if content:
        feed.put(name, content)
    else:
        (feed.folder / name).unlink(missing_ok=True)
