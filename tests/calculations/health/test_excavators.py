"""A real log of free text: Hodkiewicz and Ho (2016)."""

from decimal import Decimal

import pytest
from django.core.management import call_command
from django.db.models import Sum

from calculations.health.models import KeywordRule
from repaircards.models import Card
from tests.shared import shared_file

pytestmark = [pytest.mark.django_db, pytest.mark.any_database]
COLUMNS = {
    "equipment": "Asset",
    "started_at": "BscStartDate",
    "description": "OriginalShorttext",
    "cost": "Cost",
}


def test_the_excavator_log_is_cleaned_without_losing_money_or_years(health):
    path = shared_file("data/excavators/excavators.csv")
    maps = [f"--map={field}={column}" for field, column in COLUMNS.items()]
    call_command(
        "import", "cards", str(path), *maps, "--set=kind=failure", "--set=group=EXC", "--create-missing"
    )
    rows = set(path.read_text().splitlines()[1:])

    assert [finding["subject"] for finding in health.findings("silent-units")] == ["A", "B", "D", "E"]
    assert health.fix("gaps") == 0  # the only gap lies before one stray card
    health.fix("duplicates")
    assert len(rows) - 15 < Card.objects.count() <= len(rows)
    total = Card.objects.aggregate(total=Sum("cost"))["total"]
    assert total == pytest.approx(sum(Decimal(row.rpartition(",")[2]) for row in rows), rel=Decimal("1e-4"))

    KeywordRule.objects.create(name="Bucket", words="bucket, tooth, teeth", element="Bucket")
    assert health.fix("keywords", options={"create_elements": True}) > 400
    assert health.fix("breakdowns") > 50
    assert Card.objects.aggregate(total=Sum("cost"))["total"] == pytest.approx(total)
