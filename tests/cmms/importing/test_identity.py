from collections import Counter

import pytest
from django.db import transaction
from hypothesis import given, settings
from hypothesis import strategies as st

from repaircards.models import Card
from tests import plant
from tests.cmms.importing.loading import loaded, notes

pytestmark = pytest.mark.django_db


def log(*rows):
    """Each row is a day of January 2021, a cost and a reference."""
    lines = (f"\nP-1,failure,2021-01-{day:02},{cost},{reference}" for day, cost, reference in rows)
    return "equipment,kind,started_at,cost,reference" + "".join(lines)


def stored():
    return sorted(Card.objects.values_list("started_at__day", "cost", "reference"))


rows = st.lists(st.tuples(st.integers(1, 3), st.integers(1, 2), st.just("")), min_size=1, max_size=6)


@settings(max_examples=15)
@given(rows, rows)
def test_overlapping_files_give_their_union_with_true_repeats_kept(first, second):
    with transaction.atomic():
        plant.unit()
        for each in (first, second, first):
            loaded("cards", log(*each))
        assert Counter(stored()) == Counter(first) | Counter(second)
        transaction.set_rollback(True)


def test_a_card_that_was_typed_in_is_not_added_again():
    plant.card("failure", 366, cost=5, description="Leak,\r\nat the  shaft", completed=False)
    text = 'equipment,kind,started_at,description,reference\np-1,Failure,2021-01-01,"leak, at the shaft",WO-1'
    assert loaded("cards", text).report.present == 1


def test_a_row_without_a_reference_does_not_take_the_card_of_a_row_with_one():
    plant.unit()
    loaded("cards", log((1, 5, "A")))
    assert loaded("cards", log((1, 5, ""))).report.added == 0
    loaded("cards", log((1, 5, ""), (1, 5, "a"), (1, 5, "B")))
    assert stored() == [(1, 5, ""), (1, 5, "A"), (1, 5, "B")]


@pytest.mark.parametrize("reference", ["", "A"])
def test_a_corrected_card_still_answers_to_its_row(reference):
    plant.unit()
    loaded("cards", log((1, 5, reference)))
    card = Card.objects.get()
    card.cost, card.started_at = 6, plant.day(385)
    card.save()
    assert loaded("cards", log((1, 5, reference))).report.summary == "0 added, 1 already there"


def test_a_card_corrected_to_read_like_another_leaves_that_one_its_row():
    plant.unit()
    loaded("cards", log((1, 5, ""), (1, 6, "")))
    card = Card.objects.get(cost=5)
    card.cost = 6
    card.save()
    assert loaded("cards", log((1, 6, ""), (1, 5, ""))).report.summary == "0 added, 2 already there"


@pytest.mark.parametrize(
    ("choice", "expected", "summary"),
    [
        ("keep", [(1, 5, "A"), (2, 5, "A")], "0 added, 1 already there, 1 different"),
        ("update", [(1, 9, "A"), (2, 5, "A")], "0 added, 1 updated, 1 already there"),
        ("add", [(1, 5, "A"), (1, 9, "A"), (2, 5, "A")], "1 added, 1 already there"),
    ],
)
def test_a_known_reference_with_other_content_is_never_passed_over(choice, expected, summary):
    plant.unit()
    loaded("cards", log((2, 5, "A"), (1, 5, "A")))
    batch = loaded("cards", log((1, 9, "A"), (2, 5, "A")), if_different=choice)
    assert stored() == expected
    assert batch.report.summary.startswith(summary)
    assert batch.rejected_file.exists() == (choice == "keep")
    if choice != "add":
        assert "cost: “5.00” → “9" in batch.report.changes[0]["message"]


def test_a_new_card_at_the_moment_of_a_stored_one_earns_a_warning():
    plant.unit()
    assert "may repeat" not in notes(loaded("cards", log((1, 5, ""), (1, 6, ""))))
    assert "may repeat" in notes(loaded("cards", log((1, 7, ""))))


def test_a_row_that_validation_tidies_is_found_again():
    plant.unit()
    text = "equipment,kind,started_at,finished_at,completed\nP-1,repair,2021-01-01,2021-01-02,no"
    assert [loaded("cards", text).report.added for _ in range(2)] == [1, 0]


def test_a_work_order_keeps_its_number_and_a_taken_number_is_reported():
    orders = plant.unit().orders
    loaded("work-orders", "id,title,equipment,kind,status\n40,Seal,P-1,repair,cancelled")
    assert orders.values_list("pk", "status").get() == (40, "cancelled")
    assert orders.create(title="Next", kind="repair").pk > 40
    text = "id,title,equipment,kind\n40,Belt,P-1,repair"
    assert loaded("work-orders", text).report.different == 1
    assert [loaded("work-orders", text, if_different="add").report.added for _ in range(2)] == [1, 0]
    assert orders.get(pk=40).title == "Seal"
