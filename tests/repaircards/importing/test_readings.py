import pytest
from django.core.exceptions import ValidationError
from django.db import transaction
from hypothesis import given, settings
from hypothesis import strategies as st

from cmms.importing.undo import undo
from repaircards.meters.actions import record_reading
from repaircards.meters.models import Reading
from tests import plant
from tests.cmms.importing.loading import load, loaded

pytestmark = pytest.mark.django_db
readings = st.lists(
    st.tuples(st.integers(1, 12), st.integers(-1, 9)), max_size=7, unique_by=lambda each: each[0]
)


def table(rows):
    return "equipment,read_at,value" + "".join(f"\nP-1,{plant.day(day)},{value}" for day, value in rows)


def enter_one_by_one(rows):
    for day, value in sorted(rows):
        try:
            record_reading(Reading(equipment=plant.unit(), read_at=plant.day(day), value=value))
        except ValidationError:
            continue


def outcome(stored, enter):
    with transaction.atomic():
        plant.unit(), enter_one_by_one(stored), enter()
        kept = list(Reading.objects.values_list("read_at", "value"))
        transaction.set_rollback(True)
    return kept


@settings(max_examples=12)
@given(readings, readings)
def test_an_import_keeps_the_readings_that_the_form_would(stored, new):
    new = [(day + 0.5, value) for day, value in new]  # at a stored time, a row would update that reading
    imported = outcome(stored, lambda: load("readings", table(new), skip_bad_rows=True))
    assert imported == outcome(stored, lambda: enter_one_by_one(new))


def test_plain_readings_in_any_order_take_few_queries(django_assert_max_num_queries):
    plant.unit()
    text = table((day, day) for day in range(300, 0, -1))
    with django_assert_max_num_queries(30):
        assert loaded("readings", text).report.added == 300
    with django_assert_max_num_queries(30):
        assert loaded("readings", text).report.present == 300
    report = loaded("readings", text.replace(",300", ",301")).report
    assert (report.updated, report.present) == (1, 299)


def test_a_rollover_that_a_later_reading_needs_cannot_be_undone():
    plant.unit(), enter_one_by_one([(1, 990)])
    batch = loaded(
        "readings", f"equipment,read_at,value,event,counted_to\nP-1,{plant.day(2)},5,Rollover,1000"
    )
    enter_one_by_one([(3, 20)])
    with pytest.raises(ValidationError, match="unexplained"):
        undo(batch, None)
    assert Reading.objects.count() == 3
