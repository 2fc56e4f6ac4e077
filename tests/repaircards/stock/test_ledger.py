import threading
import time
from decimal import Decimal
from fractions import Fraction

import pytest
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.db import connection, transaction
from hypothesis import given, settings
from hypothesis import strategies as st

from cmms.notifications.models import Notice
from directories.models import Location
from directories.parts.models import ElementPart, Part
from repaircards.models import WorkOrder
from repaircards.orders.costs import roll_up
from repaircards.stock import ledger
from repaircards.stock.models import Movement
from tests import plant

pytestmark = pytest.mark.django_db
MOVEMENTS = "/api/v1/stock-movements/"


def part(code="SEAL", stock=0, **fields):
    made = Part.objects.create(code=code, **fields)
    if stock:
        move(made, "count", stock)
    return made


def move(of, kind, quantity, **fields):
    return ledger.post(Movement(part=of, kind=kind, quantity=quantity, **fields))


def on_hand(of):
    return Part.objects.get(pk=of.pk).on_hand


def order(**fields):
    fields = {"equipment": plant.unit(), "element": plant.element(), "kind": "repair", **fields}
    return WorkOrder.objects.create(title="Change the seal", **fields)


@settings(max_examples=15)
@given(st.lists(st.tuples(st.sampled_from(Movement.Kind.values), st.integers(1, 9)), max_size=12))
def test_the_stock_is_the_exact_sum_of_its_ledger_and_never_negative(steps):
    with transaction.atomic():
        oil, expected = part(), Fraction(0)
        for kind, tenths in steps:
            quantity = Fraction(tenths, 10)
            after = {"count": quantity, "issue": expected - quantity}.get(kind, expected + quantity)
            if after < 0:
                with pytest.raises(ValidationError, match="not enough"):
                    move(oil, kind, tenths / 10)
            else:
                move(oil, kind, tenths / 10)
                expected = after
        assert on_hand(oil) == float(expected)
        assert sum(Fraction(str(each.change)) for each in oil.movements.all()) == expected
        transaction.set_rollback(True)


@pytest.mark.django_db(transaction=True)
def test_of_people_issuing_the_last_part_at_once_only_one_gets_it(api, monkeypatch):
    seal, clients = part(stock=1), [api("technician") for _ in range(4)]
    start, statuses, price = threading.Barrier(len(clients)), [], ledger._price
    # A pause between reading the stock and writing it, in which the others would read it too.
    monkeypatch.setattr(ledger, "_price", lambda movement: (time.sleep(0.3), price(movement)))

    def take(client):
        start.wait()
        statuses.append(client.post(MOVEMENTS, {"part": "SEAL", "kind": "issue", "quantity": 1}).status_code)
        connection.close()

    threads = [threading.Thread(target=take, args=[client]) for client in clients]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(statuses) == [201, 400, 400, 400]
    assert [each.balance for each in seal.movements.all()] == [0, 1]


def test_a_movement_cannot_be_changed_or_deleted(api):
    movement, client = part(stock=5).movements.get(), api("admin")
    assert client.patch(f"{MOVEMENTS}{movement.pk}/", {"quantity": 50}).status_code == 405
    assert client.delete(f"{MOVEMENTS}{movement.pk}/").status_code in (403, 405)
    movement.balance = 9
    for attempt in (movement.save, movement.delete):
        with pytest.raises(ValidationError, match="never changed"):
            attempt()
    assert on_hand(movement.part) == 5


@pytest.mark.parametrize("quantity", [0, -1, 0.0001, 1e10, "nan", "inf", "many"])
def test_an_impossible_quantity_is_refused_by_name(api, quantity):
    part(stock=5)
    response = api("planner").post(MOVEMENTS, {"part": "SEAL", "kind": "issue", "quantity": quantity})
    assert (response.status_code, list(response.json())) == (400, ["quantity"])


def test_technicians_issue_but_do_not_count_or_touch_closed_orders(api):
    part(stock=5)
    issue, client = {"part": "seal", "kind": "issue", "quantity": 1}, api("technician")
    assert client.post(MOVEMENTS, issue).json()["person"] == "technician"
    assert "planner" in client.post(MOVEMENTS, issue | {"kind": "count"}).json()["kind"][0]
    assert api("viewer").post(MOVEMENTS, issue).status_code == 403
    late = issue | {"order": order(status="closed").pk}
    assert "closed" in client.post(MOVEMENTS, late).json()["order"][0]
    assert api("planner").post(MOVEMENTS, late).status_code == 201
    assert api("planner").post(MOVEMENTS, issue | {"order": order(status="cancelled").pk}).status_code == 400


def test_an_order_pays_the_price_of_the_day_and_a_return_refunds_what_it_paid():
    card = plant.card("repair", 10, cost_is_rolled_up=True)
    seal, job = part(stock=1, unit_cost=100), order(card=card, status="completed")
    move(seal, "issue", 1, order=job)
    move(seal, "receipt", 5, unit_cost=Decimal("130.01"))
    move(seal, "issue", 2, order=job)
    card.refresh_from_db()
    assert card.cost == roll_up(job) == Decimal("360.02")
    with pytest.raises(ValidationError, match="only 3 pcs"):
        move(seal, "return", 4, order=job)
    refunds = [move(seal, "return", 1, order=job).value for _ in range(3)]
    card.refresh_from_db()
    assert (refunds[0], sum(refunds), card.cost, on_hand(seal)) == (
        Decimal("120.01"),
        Decimal("360.02"),
        None,
        6,
    )


def test_low_stock_is_announced_once_per_crossing(person):
    planner, _technician = person("planner"), person("technician")
    seal, heard = part(minimum_level=3), []
    steps = [("count", 1), ("receipt", 3), ("issue", 1), ("issue", 1), ("issue", 1), ("receipt", 1)]
    for kind, quantity in [*steps, ("issue", 1), ("receipt", 5), ("count", 2)]:
        move(seal, kind, quantity)
        heard.append(Notice.objects.filter(event="low_stock").count())
    assert heard == [0, 0, 0, 1, 1, 1, 1, 1, 2]
    assert {notice.person for notice in Notice.objects.all()} == {planner}


def test_the_reorder_list_rounds_up_to_whole_lots(api, browse):
    part("BELT", stock=1, minimum_level=8, order_quantity=6, unit_cost=10, supplier="=Acme")
    part("OIL", stock=0.1, minimum_level=0.4, order_quantity=0.1, supplier="Zed")
    part("FULL", stock=2, minimum_level=2)
    part("UNWATCHED")
    lines = api("viewer").get("/api/v1/parts/reorder/?format=json").json()["results"]
    assert [(each["code"], each["to_order"], each["order_cost"]) for each in lines] == [
        ("BELT", 12, 120),
        ("OIL", 0.3, None),
    ]
    client = browse("viewer")
    assert "leaves out 1 part with no price" in client.get("/parts/reorder/").text
    rows = client.get("/parts/reorder/?format=csv").content.decode("utf-8-sig").splitlines()
    assert len(rows) == 3
    assert not rows[1].startswith("=")
    assert api("viewer").get("/api/v1/parts/reorder/?format=doc").status_code == 400


def test_an_order_suggests_what_is_left_of_its_elements_parts(api, browse):
    belt, job = part("BELT", stock=9, unit_cost=5), order()
    ElementPart.objects.create(group=plant.group(), element=plant.element(), part=belt, quantity=3)
    ElementPart.objects.create(group=plant.group(), part=part("IMPELLER"))
    client, taken = (
        browse("technician"),
        {"part": "BELT", "kind": "issue", "quantity": 1, "submission": "tap"},
    )
    for _tap in range(2):
        assert client.post(f"/work-orders/{job.pk}/parts/", taken).status_code == 302
    parts = api("viewer").get(f"/api/v1/work-orders/{job.pk}/parts/").json()
    assert [(each["part"], each["quantity"], each["cost"]) for each in parts["used"]] == [("BELT", 1, 5)]
    assert [(each["part"], each["quantity"]) for each in parts["suggested"]] == [("BELT", 2)]
    assert "Take 2 pcs" in client.get(job.get_absolute_url()).text
    assert "8 pcs in stock" in client.post(f"/work-orders/{job.pk}/parts/", taken | {"quantity": 9}).text


def test_orders_at_other_locations_stay_hidden(api, browse, person):
    Location.objects.create(code="NORTH").people.add(person("technician"))
    job, client = order(), api("technician")
    move(part(stock=5), "issue", 1, order=job)
    assert [each["kind"] for each in client.get(MOVEMENTS).json()["results"]] == ["count"]
    assert client.get("/api/v1/parts/").json()["results"][0]["on_hand"] == 4
    issue = {"part": "SEAL", "kind": "issue", "quantity": 1}
    assert client.post(MOVEMENTS, issue | {"order": job.pk}).status_code == 400
    assert client.get(f"/api/v1/work-orders/{job.pk}/parts/").status_code == 404
    assert browse("technician").post(f"/work-orders/{job.pk}/parts/", issue).status_code == 404


def test_opening_stock_is_imported_through_the_ledger_and_only_once(tmp_path):
    seal, file = part(), tmp_path / "stock.csv"
    file.write_text("part,kind,quantity,moved_on\nSEAL,count,7,2024-03-01\nSEAL,issue,2,2024-03-02\n")
    for _time in range(2):
        call_command("import", "stock-movements", str(file))
    assert [each.balance for each in seal.movements.all()] == [5, 7]
