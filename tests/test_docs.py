import re

import pytest

from tests.generated.docs import PAGES, SOURCES, page_text
from tests.support.builders import ROOT


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES)
def test_generated_page_is_current(page):
    assert (ROOT / "docs" / page).read_text("utf-8") == page_text(page), "run: make docs"


@pytest.mark.parametrize("source", SOURCES)
def test_computed_values_match_the_printed_ones(source):
    references = list(SOURCES[source]())
    assert references
    for reference in references:
        assert reference.computed == pytest.approx(reference.printed, rel=reference.tolerance), reference.quantity


def test_links_between_pages_lead_somewhere():
    pages = [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]
    links = [(page, link) for page in pages for link in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text("utf-8"))]
    assert links
    assert [link for page, link in links if not (page.parent / link).exists()] == []
