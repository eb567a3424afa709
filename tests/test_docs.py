"""The manual's commands, snippets and links work as written."""

import re
import shlex
import shutil

import pytest

import merge_gui.files
import solvers
import solvers.studies
from merge_gui.cli.commands import COMMANDS
from merge_gui.cli.main import main
from tests.data import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def text(page):
    return (ROOT / "docs" / page).read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", text(page), re.DOTALL)


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "resources", tmp_path / "resources")
    monkeypatch.chdir(tmp_path)


def test_every_documented_command_succeeds(qapp):
    commands = [
        shlex.split(line)[1:]
        for page in PAGES
        for block in blocks(page, "sh")
        for line in block.splitlines()
    ]
    assert {words[0] for words in commands} == set(COMMANDS)
    assert [main(words) for words in commands] == [0] * len(commands)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name
)
def test_the_snippets_keep_their_own_assertions(page):
    program = "\n".join(blocks(page, "python"))
    assert "assert" in program
    exec(compile(program, page, "exec"), {"__name__": __name__})


def test_the_documented_scenario_solves(tmp_path):
    (tmp_path / "example.json").write_text(
        blocks("reference/file-formats.md", "json")[0], encoding="utf-8"
    )
    opened = merge_gui.files.open_scenario("example.json")
    assert (opened.notes, solvers.solve(opened.scenario).status) == ((), "optimal")


def test_every_public_name_is_documented():
    words = set(re.findall(r"\w+", text("reference/python-api.md")))
    assert {*solvers.__all__, *solvers.studies.__all__, *merge_gui.files.__all__} <= words


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_source_files_that_are_named_exist(page):
    sources = [
        path.as_posix()
        for folder in ("merge_gui", "solvers", "tests")
        for path in (ROOT / folder).rglob("*.py")
    ]
    named = re.findall(r"`([\w/]+\.py)`", text(page))
    assert [name for name in named if not any(s.endswith(f"/{name}") for s in sources)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text(page)):
        path = page.parent / target if target else page
        assert path.is_file(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", text(path), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings
            ]
