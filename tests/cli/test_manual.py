import re
from pathlib import Path

from isotach.app.commands import COMMANDS
from isotach.core.synoptic.methods import METHODS
from isotach.core.terrain.models import MODELS

DOCS = Path(__file__).parents[2] / "docs"


def test_the_scripting_examples_print_what_the_page_says(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    examples, names = re.findall(r"```python\n(.*?)```", (DOCS / "scripting.md").read_text("utf-8"), re.DOTALL), {}
    assert len(examples) > 3
    for example in examples:
        exec(example, names)
        assert capsys.readouterr().out.splitlines() == re.findall(r"# prints (.*)", example)


def test_every_public_name_exists():
    rows = re.findall(r"^\| `(isotach\.[\w.]+)` \| (.*?) \|", (DOCS / "scripting.md").read_text("utf-8"), re.MULTILINE)
    assert len(rows) > 8
    for module, names in rows:
        for name in re.findall(r"`(\w+)", names):
            assert hasattr(__import__(module, fromlist=[name]), name)


def test_every_command_method_and_model_is_in_the_manual():
    for page, names in (("commands", COMMANDS), ("methods", METHODS), ("terrain", MODELS)):
        text = (DOCS / f"{page}.md").read_text("utf-8")
        assert [name for name in names if f"`{name}" not in text] == []
