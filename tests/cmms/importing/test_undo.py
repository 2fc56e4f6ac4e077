import pytest

from calculations.models import StaleMark, Stream
from calculations.refit.runs import refit_stale_groups
from cmms.accounts.models import User
from cmms.importing.undo import edited_since, undo
from cmms.records.deletion import InUse
from directories.models import Element, Equipment, Group, Location
from repaircards.models import Card, WorkOrder
from tests import plant
from tests.cmms.importing.loading import loaded
from tests.repaircards.crew import TIMES, act, planned

pytestmark = pytest.mark.django_db
LOG = "equipment,kind,started_at,element\nA,failure,2021-01-01,belt\nA,failure,2021-03-01,belt"


def counts():
    return [model.objects.count() for model in (Group, Equipment, Element, Card, Stream)]


def test_everything_goes_with_what_was_computed_from_it_and_can_come_again():
    batch = loaded("cards", LOG, create_missing=True)
    refit_stale_groups()
    assert counts() == [1, 1, 1, 2, 1]
    undo(batch, None)
    assert counts() == [0] * 5
    assert Card.history.filter(history_type="-").count() == 2
    with pytest.raises(InUse, match="only once"):
        undo(batch, None)
    assert loaded("cards", LOG, create_missing=True).report.added == 2


def test_cards_that_were_there_stay_and_the_plan_is_refitted():
    own = plant.card("failure", 366, "belt", plant.unit("A"))
    batch = loaded("cards", LOG)
    StaleMark.objects.all().delete()
    undo(batch, None)
    assert list(Card.objects.all()) == [own]
    assert StaleMark.objects.filter(group=plant.group()).exists()


def test_later_records_block_it_by_name():
    batch = loaded("cards", LOG, create_missing=True)
    later = loaded("cards", "equipment,kind,started_at\nA,repair,2021-05-01")
    order = Equipment.objects.get().orders.create(title="Mend", kind="failure", card=Card.objects.last())
    with pytest.raises(InUse, match="1 card, 1 work order"):
        undo(batch, None)
    assert Card.objects.count() == 3
    order.delete(), undo(later, None), undo(batch, None)
    assert counts() == [0] * 5


def test_changes_and_their_side_effects_are_taken_back():
    unit = plant.unit(maker="Acme")
    order = unit.orders.create(title="Seal", kind="repair", due_on=plant.day(800).date())
    batch = loaded(
        "equipment", "serial,maker,location,retired_on\nP-1,Bolt,hall,2021-01-01", create_missing=True
    )
    assert unit.orders.get().status == "cancelled"
    Equipment.objects.update(name="Edited since")
    undo(batch, None)
    assert Equipment.objects.values_list("maker", "location", "retired_on", "name").get() == (
        *("Acme", None, None, "Edited since"),
    )
    assert unit.orders.get().status == order.status
    assert not Location.objects.exists()


def test_a_value_that_was_changed_again_is_not_overwritten():
    plant.unit(maker="Acme")
    batch = loaded("equipment", "serial,group,maker\nP-1,PUMP,Bolt\nP-2,PUMP,")
    Equipment.objects.filter(serial="P-1").update(maker="Crank")
    with pytest.raises(InUse, match="“maker” of P-1"):
        undo(batch, None)
    assert Equipment.objects.count() == 2


def test_edits_that_would_be_lost_are_counted():
    batch = loaded("cards", LOG, create_missing=True)
    assert edited_since(batch) == 0
    Card.objects.first().save()
    assert edited_since(batch) == 1


def test_a_persons_locations_are_imported_and_taken_back(person):
    north, _south = (Location.objects.create(code=code) for code in ("north", "south"))
    north.people.add(planner := person("planner"))
    batch = loaded("people", "username,role,limited_to\nplanner,planner,south\nann,viewer,north; south")
    assert [each.code for each in planner.locations.all()] == ["south"]
    assert User.objects.get(username="ann").locations.count() == 2
    undo(batch, None)
    assert list(planner.locations.all()) == [north]
    assert not User.objects.filter(username="ann").exists()


@pytest.fixture
def repaired(api):
    """An order whose card costs its labour, 100."""
    order, client = planned(), api("planner")
    client.post("/api/v1/labour/", {"order": order.pk, "person": "planner", "hours": 2, "rate": 50})
    act(client, order, "close-out", **TIMES)
    return order


def timesheet(order, rate):
    return loaded("labour", f"Order,Person,Date,Hours,Rate\n{order.pk},planner,2021-03-01,1,{rate}")


def test_a_cards_cost_follows_its_labour_after_an_undo_too(repaired):
    wrong = timesheet(repaired, 50)
    assert Card.objects.get().cost == 150
    assert str(repaired.labour.get(hours=1).worked_on) == "2021-03-01"
    undo(wrong, None)
    assert Card.objects.get().cost == 100
    timesheet(repaired, 80)
    assert Card.objects.get().cost == 180


def test_comments_on_imported_orders_block_it():
    plant.unit()
    batch = loaded("work-orders", "title,equipment,kind\nMend,P-1,repair")
    WorkOrder.objects.get().comments.create(text="Needs heat")
    with pytest.raises(InUse, match="1 comment"):
        undo(batch, None)
