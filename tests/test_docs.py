"""The manual points at what is there."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def read(path):
    return path.read_text(encoding="utf-8")


def anchors(page):
    headings = re.findall(r"^#+ (.+)", read(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_within_the_project_resolves(page):
    for link in re.findall(r'(?:\]\(|src=")(?!https?:)([\w./#-]*[.#][\w./#-]+)[)"]', read(page)):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


@pytest.mark.parametrize("page", [".env.example", "docs/operating.md"])
def test_every_setting_is_listed_and_no_other(page):
    variable = r"\b(?:KIJUN|TELEGRAM|SSL_CERT)_[A-Z_]+|\b[A-Z]+_PROXY"
    settings = re.findall(f'"({variable})"', read(ROOT / "bot/settings.py"))
    assert set(re.findall(variable, read(ROOT / page))) == set(settings)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_path_in_the_source_is_there(page):
    paths = re.findall(r"`((?:bot|criteria|tests|training)/[\w./]+)`", read(page))
    assert [path for path in paths if not (ROOT / path).exists()] == []
