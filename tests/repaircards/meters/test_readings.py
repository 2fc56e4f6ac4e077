import itertools

import pytest
from django.core.exceptions import ValidationError

from directories.models import Equipment
from repaircards.meters.latest import latest_readings
from repaircards.meters.models import Meter, Reading
from repaircards.meters.records import Readings
from repaircards.meters.usage import usage_of
from repaircards.models import WorkOrder
from repaircards.orders.models import JobTemplate
from tests import plant
from tests.plant import day, days_ago

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def unit(db):
    plant.group(clock="hours")
    return plant.unit()


@pytest.fixture
def vibration(unit):
    limits = {"lower_limit": 1, "upper_limit": 7}
    return Meter.objects.create(equipment=unit, name="Vibration", kind="condition", unit="mm/s", **limits)


def read(at, value, **fields):
    """As the importer does."""
    moment = day(at) if isinstance(at, int) else at
    reading = Reading(equipment=plant.unit(), read_at=moment, value=value, **fields)
    reading.full_clean()
    Readings().save(reading, None)
    return reading


def totals():
    return list(usage_of(plant.group(), "", day(999))[plant.unit().pk].values())


def test_three_fields_make_a_reading_and_a_drop_is_refused(api):
    client, body = api("technician"), {"equipment": "P-1", "read_at": "2021-01-01T08:00Z", "value": 500}
    assert client.post("/api/v1/readings/", body).status_code == 201
    refusal = client.post("/api/v1/readings/", body | {"read_at": "2021-02-01T08:00Z", "value": 499})
    assert "below 500 hours" in refusal.json()["value"][0]
    assert api("viewer").post("/api/v1/readings/", body).status_code == 403


@pytest.mark.parametrize(
    ("at", "value", "fields", "field"),
    [
        (15, 99, {}, "value"),
        (15, 201, {}, "value"),
        (5, 101, {}, "value"),
        (5, -1, {}, "value"),
        (30, float("nan"), {}, "value"),
        (20, 200, {}, "read_at"),
        (60_000, 300, {}, "read_at"),
        (30, 5, {"event": "rollover"}, "counted_to"),
        (30, 5, {"event": "replacement", "counted_to": 150}, "counted_to"),
        (30, 1200, {"event": "rollover", "counted_to": 1000}, "counted_to"),
        (30, 250, {"counted_to": 1000}, "counted_to"),
    ],
)
def test_impossible_readings_are_refused_by_field(at, value, fields, field):
    read(10, 100)
    read(20, 200)
    with pytest.raises(ValidationError) as refusal:
        read(at, value, **fields)
    assert list(refusal.value.error_dict) == [field]


def test_readings_may_come_in_any_order():
    for rows in itertools.permutations([(0, 0), (10, 100), (20, 100), (30, 400)]):
        Reading.objects.all().delete()
        for row in rows:
            read(*row)
        assert totals() == [0, 100, 100, 400]


def test_what_explains_a_drop_cannot_be_taken_away(api):
    read(30, 80)
    rollover = read(20, 50, event="rollover", counted_to=1000)
    read(10, 900)
    assert totals() == [900, 1050, 1080]
    client, url = api("planner"), f"/api/v1/readings/{rollover.pk}/"
    assert client.delete(url).status_code == 400
    for change in ({"disregarded": True}, {"read_at": day(40)}, {"event": "", "counted_to": None}):
        assert client.patch(url, change).status_code == 400
    assert client.patch(url, {"value": 60}).status_code == 200


@pytest.mark.parametrize("step", [1, -1])
def test_a_correction_sets_the_wrong_reading_aside_and_keeps_it(step):
    for at, value, event in [(0, 100, ""), (10, 320, ""), (20, 300, "correction")][::step]:
        read(at, value, event=event)
    assert totals() == [100, 300]
    assert Reading.objects.get(disregarded=True).value == 320


def test_a_correction_cannot_discard_a_whole_history():
    for number in range(1, 6):
        read(number, 100 * number)
    with pytest.raises(ValidationError):
        read(9, 6, event="correction")
    assert len(totals()) == 5


def test_a_likely_slip_is_pointed_out(browse):
    readings = [read(at, value) for at, value in [(0, 1000), (10, 1020), (20, 1050), (30, 1260)]]
    pages = [browse("technician").get(reading.get_absolute_url()).text for reading in readings[2:]]
    assert ["times the usual usage" in page for page in pages] == [False, True]


def test_a_limit_opens_one_order_per_crossing(vibration):
    vibration.template = JobTemplate.objects.create(
        name="Balance", instructions="Clean first.", priority="urgent"
    )
    vibration.save()
    values = [5, 7, 8, 9, 8.5, 6, 7.5, 0.5, 0.4]
    opened = [
        bool(read(days_ago(1 - n / 10), value, meter=vibration).order) for n, value in enumerate(values)
    ]
    assert opened == [False, False, True, False, False, False, True, True, False]
    order = WorkOrder.objects.last()
    assert (order.title, order.priority) == ("Vibration out of limits: 8 mm/s", "urgent")
    assert "its limit is 7 mm/s.\n\nClean first." in order.description


def test_old_readings_open_no_order_and_do_not_hide_the_next_one(vibration):
    for ago, value in [(40, 9), (30, 3), (20, 9)]:
        read(days_ago(ago), value, meter=vibration)
    read(days_ago(1), 3, meter=vibration)
    read(days_ago(2), 9, meter=vibration)  # already over
    assert not WorkOrder.objects.exists()
    Reading.objects.get(value=3, read_at__gt=days_ago(5)).delete()
    reading = read(days_ago(0), 9, meter=vibration)
    Readings().save(reading, None)
    assert WorkOrder.objects.get() == reading.order


def test_stale_meters_are_flagged_for_planners(vibration, browse, api):
    read(days_ago(36), 10)
    read(days_ago(34), 2, meter=vibration)
    plant.unit("P-2", retired_on=day(5).date())
    assert [(each.meter, each.stale) for each in latest_readings(Equipment.objects.all())] == [
        (None, True),
        (vibration, False),
    ]
    for url in ("/", "/schedule/"):
        assert "A meter of P-1 has no recent reading" in browse("planner").get(url).text
    assert "Stale" in browse("viewer").get("/readings/latest/").text
    first = api("viewer").get("/api/v1/readings/latest/").json()["results"][0]
    assert (first["meter"], first["value"], first["unit"], first["stale"]) == (None, 10, "hours", True)


def test_a_digit_too_many_is_refused_until_a_note_vouches_for_it(api):
    for ago, value in [(30, 1000), (20, 1100), (10, 1200)]:
        read(days_ago(ago), value)
    client, body = api("technician"), {"equipment": "P-1", "read_at": days_ago(1)}
    assert "note" in client.post("/api/v1/readings/", body | {"value": 13000}).json()["value"][0]
    assert client.post("/api/v1/readings/", body | {"value": 13000, "note": "Checked"}).status_code == 201


def test_a_standby_unit_may_run_a_few_days_unannounced():
    for ago, value in [(65, 100), (35, 101), (5, 102), (1, 190)]:
        read(days_ago(ago), value)
    assert Reading.objects.count() == 4


def test_an_hour_meter_cannot_outrun_the_clock(api):
    read(days_ago(31), 7310)
    body = {"equipment": "P-1", "read_at": days_ago(0), "value": 9999}
    assert (
        "more hours than have passed" in api("technician").post("/api/v1/readings/", body).json()["value"][0]
    )
