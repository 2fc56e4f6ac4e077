import pytest
from playwright.sync_api import expect

from tests.browsing import PHONE, scrolls_sideways, serious_violations

pytestmark = pytest.mark.browser

TIMES = (612, 688, 731, 790, 842, 905, 961, 1012, 1030, 1055, 1081, 1124, 1170, 1262, 1415)
# Title: the table, what is chosen, what is typed, the conclusion, and what applying it does.
STUDIES = {
    "What stops what": (
        "unit,loss_per_hour\nC-101,120\n",
        {},
        {"Units that must not all stop": "P-111\nP-112", "Loss per hour while all": "500"},
        "The reserve is not independent",
        "the cost of a failure goes from",
    ),
    "Load sharing": (
        "unit,fuel_rate,lower: vibration\nDG-101,0.2,2\nDG-102,0.24,7\nDG-103,0.21,3\n",
        {},
        {"Total load": "2 3.5 3", "Rated load of a unit": "2", "Price of a tonne": "900"},
        "Repair DG-102 first",
        "Open a work order",
    ),
    "Accelerated life test": (
        "time,failed\n" + "".join(f"{10 * time},1\n" for time in TIMES),
        {"Group": "CAP", "Element": "cooling-fan"},
        {"Time at which the stress": "10000", "Units on test": "40", "Failures at which": "30"},
        "In a new test, raise the stress at",
        "set the expected life",
    ),
    "Capacitor bank wear": (
        "reactive_load\n" + "".join(f"{60 + 100 * (sample // 12 % 2)}\n" for sample in range(288)),
        {"Bank": "K-101", "Its contactors": "contactors"},
        {"Minutes between rows": "5", "Steps in the bank": "4", "Size of a step": "50"},
        "the contactors reach their rated cycles on",
        "Renew the contactors",
    ),
}


def test_each_study_goes_from_input_to_print_and_into_the_plan(demo_site, visit):
    page = visit(demo_site, "planner", PHONE)
    for title, (table, chosen, typed, conclusion, change) in STUDIES.items():
        page.goto("/studies/")
        page.get_by_role("link", name=title, exact=True).first.click()
        file = {"name": "table.csv", "mimeType": "text/csv", "buffer": table.encode()}
        page.get_by_label("Table", exact=True).set_input_files(file)
        for label, key in chosen.items():
            page.get_by_label(label, exact=True).select_option(key)
        for label, text in typed.items():
            page.get_by_label(label).fill(text)
        page.get_by_role("button", name="Run and save").click()
        expect(page.locator("#conclusion")).to_contain_text(conclusion)
        expect(page.locator(".chart img").first).to_be_visible()
        assert not scrolls_sideways(page)
        with page.expect_download() as printed:
            page.get_by_role("link", name="Print").click()
        assert printed.value.path().read_bytes().startswith(b"%PDF")
        expect(page.locator("#apply")).to_contain_text(change)
        page.get_by_role("button", name="Apply").click()
        expect(page.locator("#applied")).to_contain_text(change)
        expect(page.locator("#apply")).to_contain_text("Nothing to apply")
    assert not serious_violations(page)
