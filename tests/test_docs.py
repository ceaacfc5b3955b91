"""The manual's public names exist, and its links lead somewhere."""

import importlib
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SOURCE_FOLDERS = ("solver", "pages", "tests", "benchmarks")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_public_name_can_be_imported():
    manual = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(solver[\w.]+)` \| (.*?) \|", manual, re.MULTILINE)
    assert rows
    for module, names in rows:
        assert set(re.findall(r"`(\w+)`", names)) <= set(dir(importlib.import_module(module)))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_within_the_project_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or anchor in anchors(target)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_source_files_that_the_manual_names_exist(page):
    sources = [path.as_posix() for top in SOURCE_FOLDERS for path in (ROOT / top).rglob("*")]
    named = re.findall(r"`([\w/]+\.py|(?:solver|pages|tests)/[\w/.]+)`", page.read_text(encoding="utf-8"))
    missing = [name for name in named if not any(one.endswith(f"/{name.rstrip('/')}") for one in sources)]
    assert [name for name in missing if not (ROOT / name).exists()] == []
