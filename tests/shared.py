"""Public data and worked answers, which live beside the checkout and are never committed."""

import csv
import json
import os
from pathlib import Path

import pytest

SHARED = Path(os.environ.get("CMMS_TEST_SHARED") or Path(__file__).resolve().parents[2] / "shared")


def unavailable(reason):
    """Skip and say why; in CI, where everything must run, fail."""
    if os.environ.get("CMMS_TEST_REQUIRE_ALL"):
        pytest.fail(reason)
    pytest.skip(reason)


def shared_file(name):
    path = SHARED / name
    if not path.exists():
        unavailable(f"{name} is not in the shared folder beside the checkout (see CMMS_TEST_SHARED)")
    return path


def shared_rows(name):
    with shared_file(f"data/{name}").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def reference_cases(calculator):
    cases = json.loads(shared_file("reference-cases.json").read_text())
    return [case for case in cases if case["calculator"] == calculator]
