import pytest

from calculations.health.keywords import Matcher
from calculations.health.models import KeywordRule
from directories.models import Element, FailureType
from repaircards.models import Card, WorkOrder
from tests import plant

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("words", "text", "matches"),
    [
        ("tooth, teeth", "FIT 2 TEETH.", True),
        ("lip", "clip loose", False),
        ("hyd* hose*", "HOSES, hydraulic", True),
        ("hyd* hose*", "air hose", False),
        ("*lager", "Kugellager defekt", True),
        ("ТЕЧЬ, fuga aceite", "течь масла", True),
        ("válvula", "VALVULA rota", True),
        ("l/h", "L/H cyl", True),
        ("seal", "seal inspection", False),
        ("*, [a-z], (", "anything", False),
    ],
)
def test_rules_match_whole_words_in_any_case_and_order(words, text, matches):
    assert bool(Matcher([KeywordRule(words=words, unless="inspect*")]).rules_for(text)) == matches


def test_rules_fill_only_what_is_empty_and_create_elements_only_when_asked(health):
    leak, worn = (FailureType.objects.create(name=name) for name in ("Leak", "Worn"))
    KeywordRule.objects.create(name="general", words="hose, seal", element="Hydraulics")
    KeywordRule.objects.create(name="seals", words="seal", element="SEAL", rank=1)
    KeywordRule.objects.create(name="leaks", words="leak*", failure_type=leak)
    KeywordRule.objects.create(name="fans", words="hose", element="Duct", group=plant.group("FAN"), rank=0)
    cards = [
        plant.card("failure", 10, None, description="seal leaking"),
        plant.card("failure", 20, None, description="hose burst"),
        plant.card("repair", 30, None, description="leaky hose changed"),
        plant.card("failure", 40, "bearing", description="seal leak", failure_type=worn),
    ]
    plant.element("seal")
    assert health.preview("keywords")["refused"] == 2
    preview = health.preview("keywords", options={"create_elements": True})
    assert [(each["key"], each["is_new"], each["cards"]) for each in preview["assigned"]] == [
        *[("Hydraulics", True, 2), ("seal", False, 1), ("Leak", False, 1)]
    ]
    assert Element.objects.count() == 2
    assert health.fix("keywords", options={"create_elements": True}) == 3
    assert list(Card.objects.order_by("pk").values_list("element__code", "failure_type__name")) == [
        *[("seal", "Leak"), ("Hydraulics", None), ("Hydraulics", None), ("bearing", "Worn")]
    ]
    assert cards[0].history.first().history_change_reason == "Classified by keyword rules."


def test_a_rule_needs_a_word_and_something_to_propose(api):
    response = api("planner").post("/api/v1/keyword-rules/", {"name": "x", "words": " , *"})
    assert "words" in response.json()
    assert "element" in api("planner").post("/api/v1/keyword-rules/", {"name": "x", "words": "a"}).json()


def test_elements_and_types_are_set_on_the_cards_that_words_pick(health):
    accident = FailureType.objects.create(name="Hit", prevented_by="none")
    wear = FailureType.objects.create(name="Wear", prevented_by="overhaul")
    plant.cost(None, "overhaul")
    belt, other = (plant.card("failure", 10, None, description=text) for text in ("Belt off", "noise"))
    plant.card("failure", 30, None, failure_type=accident)
    plant.card("failure", 40, None, failure_type=wear)
    in_hand = plant.card("failure", 50, None, completed=False)
    WorkOrder.objects.create(title="Fix", equipment=plant.unit(), kind="failure", card=in_hand)
    assert health.cards("no-element") == health.cards("no-type") == [[belt.pk], [other.pk]]
    assert health.post("no-type", "preview").status_code == 400
    assert health.fix("no-element", q="BELT", options={"element": "Belts", "create_elements": True}) == 1
    assert health.fix("no-type", keys=[str(other.pk)], options={"failure_type": "hit"}) == 1
    assert (health.cards("no-element"), health.cards("no-type")) == ([], [[belt.pk]])


def test_a_small_job_booked_on_the_whole_unit_becomes_other_work(health):
    lamp = plant.card("repair", 10, None, description="lamp")
    assert health.cards("whole-unit-repairs") == []
    plant.element()
    assert health.post("whole-unit-repairs", "preview").status_code == 400
    health.fix("whole-unit-repairs", options={"renewed_nothing": True})
    assert Card.objects.get(pk=lamp.pk).kind == "other"


def test_missing_costs_and_finishes_count_only_where_no_cost_row_stands_in(health):
    plant.cost("bearing", failure_hours=3)
    plant.card("failure", 5, "bearing")
    plant.card("inspection", 6)
    plant.card("repair", 7, cost=-20)
    old, recent = plant.card("failure", 10, cost=0), plant.card("failure", plant.days_ago(0.1))
    assert health.cards("no-cost") == health.cards("no-finish") == [[old.pk], [recent.pk]]
    assert health.post("no-finish", "preview", options={"hours": "nan"}).status_code == 400
    assert health.fix("no-cost", options={"cost": 250.5}) == 2
    assert health.fix("no-finish", options={"hours": 6}) == 1
    old.refresh_from_db()
    assert (old.cost, old.hours_down) == (250.5, 6)
    assert "estimate" in old.history.first().history_change_reason


def test_units_with_no_dates_are_observed_from_the_first_card_of_their_group(health):
    early, late, _never = (plant.unit(serial, commissioned_on=None) for serial in "ABC")
    plant.unit("EMPTY", of="FAN", commissioned_on=None)
    plant.card("failure", 10, on=early)
    plant.card("failure", 300, on=late)
    assert health.preview("no-dates", options={"commissioned_on": "2020-06-01"})["refused"] == 1
    assert health.fix("no-dates") == 3
    assert {unit.observed_from for unit in plant.group().equipment.all()} == {plant.day(10).date()}
