"""The manual's links, pictures, commands and snippets work as written."""

import json
import re
import shlex
import shutil
from collections import Counter
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest

import merge_gui.files
import solvers
import solvers.studies
from merge_gui.cli.commands import COMMANDS
from merge_gui.cli.main import main
from merge_gui.locations import MANUAL, RESOURCES
from merge_gui.views.shell.manual.pages import FRONT_PAGE, read_contents, read_sections
from tests.data import ROOT
from tests.manual import PAGES, PICTURES, code_blocks, targets, tokens

README = ROOT / "README.md"
ALL_PAGES = [README, *PAGES]


def name(page):
    return page.relative_to(ROOT).as_posix()


def for_each_page_with(language):
    pages = [page for page in PAGES if code_blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=name)


def commands(page):
    lines = "".join(code_blocks(page, "sh")).replace("\\\n", " ").splitlines()
    return [words for line in lines if (words := shlex.split(line, comments=True))]


def inline_code(page):
    return [each.content for each in tokens(page) if each.type == "code_inline"]


def local_links(page):
    """Each link or picture that stays in the project: as written, its file, and its anchor."""
    for target in targets(page):
        parts = urlsplit(target)
        if parts.scheme not in ("http", "https"):
            path = (page.parent / parts.path).resolve() if parts.path else page.resolve()
            yield target, path, unquote(parts.fragment)


@pytest.fixture
def with_the_examples(tmp_path, monkeypatch):
    """Work in an empty folder that has what `mergepoint examples` copies, and nothing else."""
    for folder in filter(Path.is_dir, RESOURCES.iterdir()):
        shutil.copytree(folder, tmp_path / "resources" / folder.name)
    monkeypatch.chdir(tmp_path)


def test_links_and_pictures_lead_to_shipped_files_and_to_headings():
    anchors = {page.resolve(): {each.anchor for each in read_sections(page)} for page in ALL_PAGES}
    shipped = {path.resolve() for path in (*PAGES, *PICTURES)}
    broken = []
    for page in ALL_PAGES:
        for target, path, anchor in local_links(page):
            found = path.is_file() if page == README else path in shipped
            if not found or (anchor and anchor not in anchors[path]):
                broken.append(f"{name(page)}: {target}")
    assert broken == []


def test_every_page_is_in_the_contents_once():
    listed = [page for part in read_contents() for page in part.pages]
    assert sorted([FRONT_PAGE, *listed]) == PAGES


def test_every_picture_is_shown_and_described():
    shown = {path for page in ALL_PAGES for _, path, _ in local_links(page)}
    assert [
        path.name for path in (MANUAL / "images").iterdir() if path.resolve() not in shown
    ] == []
    pictures = [each for page in ALL_PAGES for each in tokens(page) if each.type == "image"]
    assert [each.attrs["src"] for each in pictures if not each.content] == []


def test_every_page_has_one_title_and_no_two_headings_alike():
    for page in PAGES:
        title, *sections = read_sections(page)
        assert title.level == 1, name(page)
        assert all(each.level > 1 for each in sections), name(page)
        counts = Counter(each.anchor for each in (title, *sections))
        assert [anchor for anchor, count in counts.items() if count > 1] == [], name(page)


def test_the_files_that_are_named_exist():
    sources = [
        path.as_posix()
        for folder in ("merge_gui", "solvers", "tests", "docs")
        for path in (ROOT / folder).rglob("*.py")
    ]

    def is_missing(code):
        if re.fullmatch(r"[\w/]+\.py", code):
            return not any(source.endswith(f"/{code}") for source in sources)
        is_a_path = re.fullmatch(r"(merge_gui|solvers|tests|resources)/[\w/.-]*", code)
        return is_a_path and not (ROOT / code).exists()

    missing = [
        (name(page), code) for page in ALL_PAGES for code in inline_code(page) if is_missing(code)
    ]
    assert missing == []


def test_every_command_and_public_name_is_documented():
    assert {words[1] for page in PAGES for words in commands(page)} == set(COMMANDS)
    python_api = (MANUAL / "reference" / "python-api.md").read_text(encoding="utf-8")
    words = set(re.findall(r"\w+", python_api))
    assert {*solvers.__all__, *solvers.studies.__all__, *merge_gui.files.__all__} <= words


@for_each_page_with("sh")
def test_the_commands_succeed(page, with_the_examples, qapp):
    for program, *arguments in commands(page):
        assert program == "mergepoint"
        assert main(arguments) == 0, arguments


@for_each_page_with("python")
def test_the_snippets_keep_their_own_assertions(page, with_the_examples):
    program = "\n".join(code_blocks(page, "python"))
    assert "assert" in program
    exec(compile(program, page, "exec"), {"__name__": __name__})


@for_each_page_with("json")
def test_the_json_is_well_formed(page):
    assert all(json.loads(block) for block in code_blocks(page, "json"))


def test_the_documented_scenario_solves(tmp_path):
    example = code_blocks(MANUAL / "reference" / "file-formats.md", "json")[0]
    (tmp_path / "example.json").write_text(example, encoding="utf-8")
    opened = merge_gui.files.open_scenario(tmp_path / "example.json")
    assert (opened.notes, solvers.solve(opened.scenario).status) == ((), "optimal")
