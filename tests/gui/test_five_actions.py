"""From a file that has just come in to an issued warning and forecast, by mouse, in five actions."""

import pytest

from isotach.core.marine.log import read_log
from isotach.ui import dialogs
from support import files, marine

MOST_ACTIONS = 5


@pytest.fixture
def issue(launch, monkeypatch):
    """Starts on the demo, as a new user does. Every answer to a dialog counts as an action."""

    def work(path):
        user, questions = launch(), []
        with monkeypatch.context() as patch:
            patch.setattr(dialogs, "ask", lambda _parent, text, answers: questions.append(text) or answers[0])
            user.drop(path)
            for control in ("Warnings", "offered-areas", "issue"):
                user.press(control)
        assert user.actions + len(questions) <= MOST_ACTIONS
        assert user.window.size().toTuple() == (1366, 768)
        log, briefing = read_log(), user.window.desk.model.briefing
        (forecast,) = log.bulletins
        assert sorted(each.area.name for each in log.warnings) == sorted(
            each.area.name for each in briefing.outlooks if each.category
        )
        assert all(area.name in forecast.text for area in user.case.desk.areas)
        assert not user.find("issue").isEnabled()
        to_check = [name for name, task in user.window.desk.model.tasks.items() if task.to_do == "check"]
        news, cautions = user.window.desk.model.news, questions[-1].partition("⚠")[2]
        assert set(to_check) <= {name for names in news.to_check.values() for name in names}
        assert all(name in cautions for name in to_check)
        return log.warnings, forecast, questions[-1]

    return work


def test_a_grib_file(issue, tmp_path):
    keys = files.lat_lon_keys(files.LAT[::2], files.LON[::2] + 20)
    messages = (
        files.grib_message(lambda lat, lon, value=value: value + 0 * lat, keys, name=name, hour=hour)
        for hour in (0, 12, 24)
        for name, value in (("msl", 100000), ("10u", 19), ("10v", 0))
    )
    warnings, forecast, _ = issue(files.write(tmp_path / "run.grb", *messages))
    assert {each.category.name for each in warnings} == {"gale"}
    assert "gale 8" in forecast.text


def test_a_radiofax(issue, machine):
    warnings, forecast, question = issue(machine.fax(centre=(56, -6), steepness=2))
    assert warnings
    assert all("machine" in text.lower() for text in (question, forecast.full_text, warnings[0].full_text))


def test_a_real_grib_file(issue, data):
    warnings, forecast, _ = issue(data / marine.GRIB)
    assert {"Sole", "FitzRoy"} <= {each.area.name for each in warnings}
    assert "General synopsis" in forecast.text


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("name", "valid", "has_gales"),
    [
        ("opc_ne_atlantic_20230104_12z.gif", "04 12", True),
        ("dwd_rx_natlantic_europe_20230825_12z_fc60.png", "25 12", False),
    ],
)
def test_a_real_radiofax(issue, data, name, valid, has_gales):
    warnings, forecast, question = issue(data / "charts" / name)
    assert (bool(warnings), "machine" in question.lower(), f"{forecast.issued:%d %H}") == (has_gales, True, valid)
