"""The manual's examples run and say what it shows, and its links and references are current."""

import re
import shlex
from pathlib import Path

import pytest

from tests.references import REFERENCES

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLE = re.compile(r"^ *```(console|python|output)\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
WITH_EXAMPLES = [page for page in PAGES if EXAMPLE.search(page.read_text("utf-8"))]


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.name)
def test_examples_run_in_order_in_an_empty_folder(page, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    variables, said = {}, ""
    for language, code in EXAMPLE.findall(page.read_text("utf-8")):
        if language == "python":
            exec(code, variables)
            continue
        if language == "output":  # of the commands just above; three dots stand for what is cut
            parts = (" ".join(part.split()) for part in code.split("..."))
            assert [part for part in parts if part not in " ".join(said.split())] == [], said
            continue
        said = ""
        for line in filter(str.strip, code.splitlines()):
            program, *words = shlex.split(line)
            run = command(*words)
            assert (program, run.status) == ("scenpick", 0), f"{line}\n{run.err}"
            said += run.out + run.err


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_command_can_be_pasted_into_command_prompt(page):
    """It has no comments, single quotes or continued lines, and its own special signs."""
    text = re.sub(r"(?s)\n## Mac\n.*?\n## ", "", page.read_text("utf-8"))
    blocks = re.findall(r"(?ms)^ *```(?:console|sh|text)\n(.*?)^ *```", text)
    pasted = [line for block in blocks for line in block.splitlines()]
    pasted += re.findall(r"`([^`\n]+)`", text)
    for line in filter(re.compile(r" *(scenpick|python|py|uv) ").match, pasted):
        unquoted = re.sub(r'"[^"]*"', "", line).replace(" && ", " ")
        assert not re.search(r"""[#'"$^&|<>~]|\\$""", unquoted), line


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


def test_the_manual_is_short():
    assert sum(len(page.read_text("utf-8").split()) for page in PAGES) <= 20_000


def test_the_files_that_hold_the_formulas_are_there():
    named = re.findall(r"`([\w/]+\.py)`", (ROOT / "docs/validation.md").read_text("utf-8"))
    assert len(named) > 15
    assert [name for name in named if not (ROOT / "python/scenpick" / name).is_file()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


@pytest.mark.parametrize("name", REFERENCES)
def test_the_generated_references_are_current(name):
    current = (ROOT / "docs" / name).read_text("utf-8") == REFERENCES[name]()
    assert current, "Run: python -m tests.references"
