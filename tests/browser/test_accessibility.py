"""Every page of the menu, and one record and one form of every type."""

import pytest

from tests.browsing import DESKTOP, PHONE, scrolls_sideways, serious_violations

pytestmark = pytest.mark.browser

PAGES_WITH_THEIR_MENU = 6  # each size in each colour scheme
# The same markup has the same faults, and checking it again would take most of the time.
DROP_REPEATS = """withoutMenu => {
    if (withoutMenu) document.querySelectorAll("#menu li").forEach(entry => entry.remove());
    const seen = new Set();
    for (const row of document.querySelectorAll("tbody > tr")) {
        const parts = [row, ...row.querySelectorAll("*")];
        const markup = parts.map(at => [at.tagName, at.getAttribute("class"), !at.textContent]).join();
        if (seen.has(markup)) row.remove();
        seen.add(markup);
    }
}"""


def links(page, selector):
    return page.locator(selector).evaluate_all("links => links.map(link => link.getAttribute('href'))")


def test_no_page_has_a_serious_violation_or_overflows_a_phone(demo_site, visit):
    page = visit(demo_site, "admin")
    waiting, seen, problems = ["/", *links(page, "#menu a")], set(), []
    while waiting:
        if (url := waiting.pop(0).split("?")[0]) in seen or not url:
            continue
        seen.add(url)
        page.set_viewport_size(PHONE)
        assert page.goto(url).ok, url
        problems += [(url, "scrolls sideways")] * scrolls_sideways(page)
        waiting += links(page, "#records .row-link")[:1] + links(page, ".tabs a")
        waiting += links(page, ".heading a[href$='/add/']")
        # Pages take turns, since all share one stylesheet and a check costs about half a second.
        page.emulate_media(color_scheme="dark" if len(seen) % 2 else "light")
        page.set_viewport_size(PHONE if len(seen) % 3 == 0 else DESKTOP)
        page.evaluate(DROP_REPEATS, len(seen) > PAGES_WITH_THEIR_MENU)
        problems += serious_violations(page)
    assert len(seen) > 30
    assert not problems
