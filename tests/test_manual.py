"""The manual stays short, and its links lead somewhere."""

from pathlib import Path
import re
from urllib.parse import unquote

import pytest

ROOT = Path(__file__).parent.parent
MOST_WORDS = 15_000
COUNTED = [ROOT / "README.md", *ROOT.glob("docs/*.md")]
PAGES = [
    *ROOT.glob("README*.md"),
    ROOT / "CONTRIBUTING.md",
    *ROOT.glob("docs/**/*.md"),
    ROOT / "benchmarks/README.md",
    ROOT / "tests/reliability/README.md",
]


def prose(page):
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text("utf-8"))


def anchors(page):
    """Those that GitHub makes of a page's headings."""
    headings = re.findall(r"(?m)^#+ (.+)", prose(page))
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


def leads_somewhere(page, link):
    path, _, anchor = unquote(link).partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


def test_the_manual_is_short():
    assert sum(len(page.read_text("utf-8").split()) for page in COUNTED) <= MOST_WORDS


@pytest.mark.parametrize("page", sorted(str(p.relative_to(ROOT)) for p in PAGES))
def test_every_relative_link_leads_somewhere(page):
    links = re.findall(r'(?:\]\(|<img src=")(?!\w+:)([^)"\s]+)', prose(ROOT / page))
    assert [link for link in links if not leads_somewhere(ROOT / page, link)] == []
