"""Seconds from tapping "Report failure" to seeing the new date, in Chromium on the demo plant."""

import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

from benchmarks.markdown import heading, row
from tests.browsing import find_chromium
from tests.processes import Program

PUMPS = [f"P-{number}" for number in range(101, 113)]
PAUSE_SECONDS = 3  # so that each report meets an idle worker, and not the levelling after the last


def seconds_to_new_date(page: Page, serial: str) -> tuple[float, float] | None:
    """To save the card and show the next page, and in all. None if the job is issued, and so cannot move."""
    time.sleep(PAUSE_SECONDS)
    page.goto(f"/equipment/?serial={serial}")
    page.locator(".row-link").click()
    unit_page = page.url
    job = page.locator("#next-work li", has_text="Mechanical seal")
    if "Issued" in job.inner_text():
        return None
    due = job.locator("time")
    before = due.inner_text()
    page.goto(f"/report/?equipment={serial}")
    page.get_by_label("What broke").select_option(label="Mechanical seal")
    started = time.perf_counter()
    page.get_by_role("button", name="Report failure").click()
    page.wait_for_url(lambda url: "/report/" not in url)
    saved = time.perf_counter()
    if page.url != unit_page:
        page.goto(unit_page)
    expect(due).not_to_have_text(before, timeout=30_000)
    return saved - started, time.perf_counter() - started


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        Program(Path(folder)).serving("demo") as site,
        sync_playwright() as playwright,
    ):
        page = playwright.chromium.launch(executable_path=find_chromium()).new_page(base_url=site.url)
        page.goto("/")
        page.get_by_label("Username").fill("technician")
        page.get_by_label("Password").fill(site.password)
        page.get_by_role("button", name="Sign in").click()
        trials = [seconds_to_new_date(page, serial) for serial in PUMPS]
    saves, totals = zip(*filter(None, trials), strict=True)
    heading("Failures reported", "Median, s", "Slowest, s", "Median as a multiple of saving alone")
    median = statistics.median(totals)
    row(len(totals), f"{median:.2f}", f"{max(totals):.2f}", f"{median / statistics.median(saves):.1f}")


if __name__ == "__main__":
    main()
