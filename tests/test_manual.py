"""The manual's snippets, run page by page in a folder that holds the demo.

A block with a title is written to that file. `sh` and `python` blocks are run. Any other `toml`
block is a part of a study, and is checked within the demo's.
"""

import re
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest

from tests.command import weldtoe
from weldtoe.study.reference import reference
from weldtoe.study.study import as_study

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="(.+?)")?( append)?\n(.*?)^```', re.M | re.S)


def read(path):
    return path.read_text(encoding="utf-8")


def snippets(page):
    return [block for block in BLOCK.findall(read(page)) if block[0] != "text"]


@pytest.mark.parametrize("page", list(filter(snippets, PAGES)), ids=lambda page: page.name)
def test_snippets(page, demo, tmp_path, monkeypatch, request):
    if ".plot(" in read(page):
        request.getfixturevalue("opengl")
    shutil.copytree(demo, tmp_path / "weldtoe-demo")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, title, append, text in snippets(page):
        if title:
            with Path(title).open("a" if append else "w", encoding="utf-8") as file:
                file.write(text)
        elif language == "python":
            exec(text, names)
        elif language == "toml":
            as_study(tomllib.loads(read(demo / "study.toml")) | tomllib.loads(text))
        else:
            for line in text.splitlines():
                outcome = weldtoe(*shlex.split(line, comments=True)[1:])
                assert outcome.exit_code == (3 if "exits with 3" in line else 0), outcome.output


def test_the_generated_pages_are_current():
    assert read(ROOT / "docs/study.md") == reference()
    assert read(ROOT / "docs/verification.md") == weldtoe("verify", "--markdown").output


def test_links_lead_somewhere():
    links = [(page, to) for page in PAGES for to in re.findall(r"\]\(([^)#]+)", read(page))]
    assert [to for page, to in links if not (page.parent / to).exists()] == []
    assert {f"docs/{page.name}" for page in PAGES[1:]} <= {to for _, to in links}
