"""Driving the system's Chromium."""

import os
import shutil

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from tests.shared import unavailable

DESKTOP = {"width": 1360, "height": 800}
PHONE = {"width": 360, "height": 740}
PATIENCE = 60_000  # milliseconds; only a failing test waits this long


def find_chromium():
    # The headless shell has no browser window to start, and so is much quicker.
    usual = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    names = (os.environ.get("CMMS_TEST_CHROMIUM", ""), *usual)
    return next(filter(None, map(shutil.which, names)), None)


# Playwright's event loop forbids database calls while it runs, so it must end with the module.
@pytest.fixture(scope="module")
def chromium():
    if not (path := find_chromium()):
        unavailable("Chromium is not on PATH: install it, or set CMMS_TEST_CHROMIUM")
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


def sign_in(page, site, role):
    page.get_by_label("Username").fill(role)
    page.get_by_label("Password").fill(site.password)
    page.get_by_role("button", name="Sign in").click()


@pytest.fixture
def visit(chromium):
    """visit(site, "planner", PHONE) is a signed-in page. A script error on any page fails the test."""
    contexts, errors = [], []

    def page_of(site, role, size=DESKTOP, **options):
        contexts.append(chromium.new_context(base_url=site.url, viewport=size, **options))
        contexts[-1].set_default_timeout(PATIENCE)
        page = contexts[-1].new_page()
        page.on("pageerror", errors.append)
        page.on(
            "console",
            lambda message: "Content Security Policy" in message.text and errors.append(message.text),
        )
        page.goto("/")
        if role:
            sign_in(page, site, role)
            expect(page.locator("#content")).to_be_visible()
        return page

    yield page_of
    for context in contexts:
        context.close()
    assert not errors


def serious_violations(page):
    violations = Axe().run(page).response["violations"]
    serious = [each for each in violations if each["impact"] in ("serious", "critical")]
    return [(page.url, each["id"], each["nodes"][0]["html"]) for each in serious]


def scrolls_sideways(page):
    return page.evaluate("document.documentElement.scrollWidth > innerWidth")
