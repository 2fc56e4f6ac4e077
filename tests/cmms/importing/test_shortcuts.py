"""The quick paths, against Django's own."""

import datetime as dt
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from cmms.importing.pipeline.shortcuts import FieldCheck, Mould
from repaircards.models import Card
from tests import plant
from tests.cmms.importing.loading import loaded

pytestmark = pytest.mark.django_db
GOOD = {"kind": "failure", "started_at": dt.datetime(2021, 1, 1, tzinfo=dt.UTC), "cost": Decimal("1.5")}


def test_a_moulded_record_is_the_one_that_the_model_makes():
    mould, values = Mould(Card, {"completed": True}), GOOD | {"equipment": plant.unit()}
    mould(values | {"element": plant.element(), "description": "leaves no trace"})
    ours, theirs = mould(values), Card(completed=True, **values)
    assert vars(ours) | {"_state": None} == vars(theirs) | {"_state": None}
    assert (ours.equipment, ours.element, ours._state.adding) == (theirs.equipment, None, True)


@pytest.mark.parametrize(
    "wrong",
    [
        {"kind": ""},
        {"kind": "mishap"},
        {"started_at": None},
        {"finished_at": dt.datetime(1800, 1, 1, tzinfo=dt.UTC)},
        {"cost": Decimal("1e13")},
        {"cost": Decimal("0.001")},
        {"reference": "x" * 101},
    ],
)
def test_a_field_is_refused_as_the_model_would(wrong):
    check = FieldCheck(Card, {"equipment", "element", "failure_type"})
    check(Card(**GOOD))
    with pytest.raises(ValidationError) as refusal:
        check(Card(**GOOD | wrong))
    assert list(refusal.value.message_dict) == list(wrong)


def test_the_orm_finds_what_was_inserted_in_bulk():
    plant.unit()
    text = "a\\N\tb\nc %s"
    head = "equipment,kind,started_at,cost,description"
    loaded("cards", f'{head}\nP-1,failure,2021-01-01T01:00:00.25+01:00,1e3,"{text}"')
    moment = dt.datetime(2021, 1, 1, 0, 0, 0, 250_000, tzinfo=dt.UTC)
    card = Card.objects.get(started_at=moment, finished_at=None, cost=1000, description=text, remedy="")
    assert plant.card("repair", 400).pk > card.pk
