"""The manual's examples run as printed, and its links and flags exist."""

import re
import shlex
import shutil

import pytest

import patterngen
from patterngen.cli import main
from patterngen.cli.arguments import COMMANDS, parse
from patterngen.measure import scoring
from tests.outside import ROOT

PAGES = [ROOT / "README.md", ROOT / "sample_data/README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(language):
    return [
        pytest.param(code, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, code in enumerate(re.findall(rf"```{language}\n(.*?)```", text(page), re.S))
        if "patterngen" in code
    ]


def text(page):
    return page.read_text(encoding="utf-8")


@pytest.fixture
def in_a_clone(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "sample_data", tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(scoring, "JUDGES", dict(scoring.JUDGES))


@pytest.mark.parametrize("code", blocks("python"))
def test_python_prints_what_its_comments_say(code, in_a_clone, capsys):
    exec(code, {"__name__": "__main__"})
    assert capsys.readouterr().out.splitlines() == re.findall(r"^# (.*)", code, re.M)


@pytest.mark.parametrize("code", blocks("sh"))
def test_commands_succeed(code, in_a_clone):
    commands = [shlex.split(line, comments=True) for line in code.splitlines()]
    # FOLDER stands for the user's own copy of the public logs. A server would not end.
    lines = [words[1:] for words in commands if words and "FOLDER" not in words]
    assert lines
    assert [words for words in lines if parse(words).command and main(words) != 0] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text(page)):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            titles = re.findall(r"^#+ (.*)", text(file), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]


def test_the_reference_names_every_flag_and_public_name(capsys):
    for command in ([], *([name] for name in COMMANDS)):
        with pytest.raises(SystemExit):
            main([*command, "--help"])
    flags = set(re.findall(r"\[(--[a-z-]+)", capsys.readouterr().out)) - {"--version"}
    reference = text(ROOT / "docs/reference.md")
    assert len(flags) > 20
    assert [name for name in (*flags, *patterngen.__all__) if name not in reference] == []
