"""Every page of the menu; with CMMS_TEST_EVERY_PAGE, also its tabs, one record and one form."""

import os
from itertools import cycle

import pytest

from tests.browsing import DESKTOP, PHONE, scrolls_sideways, serious_violations

pytestmark = pytest.mark.browser

# The same markup has the same faults, and checking it again would take most of the time. So like rows are
# dropped, and what is left is described: each element with its parent, and all that could give it a name.
DISTINCT_MARKUP = """() => {
    const kind = at => [
        at.tagName, ...["class", "type", "role"].map(name => at.getAttribute(name)),
        at.getAttributeNames().sort(), !at.textContent.trim(), at.labels?.length,
    ].join();
    const within = root => [...root.querySelectorAll(":not(svg *)")]
        .map(at => `${kind(at.parentElement)} > ${kind(at)}`);
    const rows = new Set();
    for (const row of document.querySelectorAll("tbody > tr")) {
        const markup = within(row).join();
        if (rows.has(markup)) row.remove();
        rows.add(markup);
    }
    return [...new Set(within(document.body))];
}"""
LOOKS = [(size, scheme) for size in (DESKTOP, PHONE) for scheme in ("light", "dark")]


def links(page, selector):
    return page.locator(selector).evaluate_all("links => links.map(link => link.getAttribute('href'))")


def test_no_page_has_a_serious_violation_or_overflows_a_phone(demo_site, visit):
    page = visit(demo_site, "admin")
    waiting, seen, problems = ["/", *links(page, "#menu a")], set(), []
    checked, looks = set(), cycle(LOOKS)
    while waiting:
        if (url := waiting.pop(0).split("?")[0]) in seen or not url:
            continue
        seen.add(url)
        page.set_viewport_size(PHONE)
        assert page.goto(url).ok, url
        problems += [(url, "scrolls sideways")] * scrolls_sideways(page)
        if os.environ.get("CMMS_TEST_EVERY_PAGE"):
            waiting += links(page, "#records .row-link")[:1] + links(page, ".tabs a")
            waiting += links(page, ".heading a[href$='/add/']")
        if new := set(page.evaluate(DISTINCT_MARKUP)) - checked:
            checked |= new
            size, scheme = next(looks)  # pages take turns, since all share one stylesheet
            page.emulate_media(color_scheme=scheme)
            page.set_viewport_size(size)
            problems += serious_violations(page)
    assert len(seen) > 30
    assert len(checked) > 200
    assert not problems
