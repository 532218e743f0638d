"""The printed briefing, read back page by page."""

import json
import re

import numpy as np
import pypdfium2
import pytest

from isotach.core.marine.moments import key_moments
from isotach.ui.paper.pages import write_pages
from support import files, marine
from support.marine import at


def pages(path):
    """The words of each, and how far down its last line above the footer lies."""
    found = []
    for page in pypdfium2.PdfDocument(path):
        text = " ".join(page.get_textpage().get_text_range().split())
        inked = (np.asarray(page.render(0.3).to_pil().convert("L")) < 240).any(axis=1)
        body = inked[: int(0.92 * len(inked))]
        found.append((text, np.flatnonzero(body)[-1] / len(body)))
    return found


@pytest.mark.parametrize(
    ("knots", "moments"),
    [
        ((10, 20, 36, 50, 20), {0: "Now", 12: "Onset in Sea", 18: "Peak: force 10 in Sea"}),
        ((50, 36, 20, 20, 20), {0: "Now. Peak: force 10", 24: "End of the period"}),
        ((10, 20, 10, 10, 10), {0: "Now", 6: "Peak: force 5", 24: "End of the period"}),
        ((36,), {0: "Now. Peak"}),
    ],
)
def test_the_times_that_matter(knots, moments):
    briefing = marine.briefing(*[(270, each) for each in knots])
    found = key_moments(briefing, briefing.drafts)
    assert list(found) == [at(hour) for hour in moments]
    assert all(". ".join(found[at(hour)]).startswith(words) for hour, words in moments.items())


@pytest.mark.parametrize("count", [49, 52, 56, 60, 70, 108, 115])
def test_nothing_is_lost_and_no_page_is_nearly_empty(qapp, tmp_path, count):
    html = "".join(
        f"<h3>Head{line}</h3>" if line % 9 == 0 else f"<p>Line{line} {'of some length ' * 5}</p>"
        for line in range(count)
    )
    write_pages(tmp_path / "a.pdf", lambda _: html + "<p>End</p>", [], "Foot")
    found = pages(tmp_path / "a.pdf")
    assert re.findall(r"(?:Head|Line)(\d+)", " ".join(words for words, _ in found)) == [*map(str, range(count))]
    assert min(depth for _, depth in found) > 0.3
    assert not any(re.search(r"Head\d+ Foot", words) for words, _ in found)


def test_with_no_warnings_it_is_one_page(run, qapp, tmp_path):
    chart = files.chart_file(tmp_path / "calm.nc", hours=(0, 12, 24), wind=(5.0, 0.0))
    (areas := tmp_path / "a.json").write_text(
        json.dumps({"properties": {"name": "Sea"}, "geometry": marine.box().geometry})
    )
    assert run("warn", chart, "--areas", areas, "--method=model", "--format=pdf", "--out", tmp_path / "b.pdf")[0] == 0
    ((words, depth),) = pages(tmp_path / "b.pdf")
    assert ("Beaufort force" in words, "End of the period" in words, "Gale warning" in words, depth > 0.5) == (
        True,
        True,
        False,
        True,
    )


@pytest.mark.thorough
def test_a_storm_in_31_areas(run, qapp, data, tmp_path):
    command = (
        "warn",
        data / marine.GRIB,
        "--areas",
        data / marine.UK_AREAS,
        "--issued=2023-03-12T18:00",
        "--method=model",
    )
    text = run(*command)[1]
    run(*command, "--format=pdf", "--out", tmp_path / "b.pdf")
    found = pages(tmp_path / "b.pdf")
    paper = re.sub(r"\s|Isotach: marine[^·]{30,40}· page \d of \d", "", "".join(words for words, _ in found))
    lines = [line for line in text.splitlines() if line.endswith(".")]
    assert len(lines) > 25
    assert [line for line in lines if not 1 <= paper.count(re.sub(r"\s", "", line)) <= text.count(line) + 1] == []
    assert all(words in found[0][0] for words in ("Now", "Onset in", "Peak: force"))
    assert (len(found) <= 4, min(depth for _, depth in found) > 0.3) == (True, True)
