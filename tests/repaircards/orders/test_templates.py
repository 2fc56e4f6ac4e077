import pytest

from repaircards.models import WorkOrder
from repaircards.orders.models import JobTemplate
from repaircards.orders.templates import create_order, template_for
from tests import plant
from tests.repaircards.crew import broken

pytestmark = pytest.mark.django_db
COPIED = ("title", "description", "kind", "priority", "planned_hours", "planned_cost")


@pytest.fixture
def template(person):
    plant.unit()
    return JobTemplate.objects.create(
        name="Seal job",
        group=plant.group(),
        element=plant.element(),
        kind="repair",
        instructions="Drain first",
        priority="high",
        assignee=person("technician"),
        planned_hours=4,
        planned_cost=650,
        checklist="Locked out\n\nFlow | l/min | 4 | 8\nRun-out | mm | | 0.05",
    )


def by_function(template, **clients):
    create_order(template, equipment=plant.unit())


def by_form(template, browse, **clients):
    typed = {"equipment": "P-1", "template": template.name, "priority": "normal"}
    browse("planner").post("/work-orders/add/", typed)


def by_api(template, api, **clients):
    api("planner").post("/api/v1/work-orders/", {"equipment": "P-1", "template": template.name})


@pytest.mark.parametrize("add", [by_function, by_form, by_api])
def test_an_order_gets_every_field_of_its_template(add, template, browse, api):
    add(template, browse=browse, api=api)
    order = WorkOrder.objects.get()
    assert [getattr(order, name) for name in COPIED] == ["Seal job", "Drain first", "repair", "high", 4, 650]
    assert (order.element.code, order.assignee.username) == ("seal", "technician")
    assert list(order.checklist.values_list("text", "unit", "lowest", "highest")) == [
        ("Locked out", "", None, None),
        ("Flow", "l/min", 4, 8),
        ("Run-out", "mm", None, 0.05),
    ]


def test_given_fields_win_over_the_template(template):
    order = create_order(template, equipment=plant.unit(), title="Mine", assignee=None)
    assert (order.title, order.assignee, order.priority) == ("Mine", None, "high")


def test_someone_who_left_is_not_assigned(template):
    template.assignee.is_active = False
    assert create_order(template, equipment=plant.unit()).assignee is None


def test_work_is_not_assigned_to_someone_who_cannot_do_it(api, person):
    order = {
        "equipment": plant.unit().serial,
        "title": "x",
        "kind": "other",
        "assignee": person("viewer").key,
    }
    assert "cannot work on" in api("planner").post("/api/v1/work-orders/", order).json()["assignee"][0]


def test_the_most_specific_template_is_chosen(template):
    pumps, fans, seal = plant.group(), plant.group("FAN"), plant.element()
    for name, applies in {"loose": {}, "repairs": {"kind": "repair"}, "pumps": {"group": pumps}}.items():
        JobTemplate.objects.create(name=name, **applies)
    assert template_for(pumps, seal, "repair") == template
    assert template_for(pumps, None, "repair").name == "pumps"
    assert template_for(fans, None, "repair").name == "repairs"
    assert template_for(fans, None, "overhaul") is None


def test_a_failure_takes_only_a_template_written_for_failures():
    JobTemplate.objects.create(name="pumps", group=plant.group(), checklist="Grease")
    assert not broken().checklist.exists()
    JobTemplate.objects.create(name="breakdown", group=plant.group(), kind="failure", checklist="Lock out")
    assert broken().checklist.get().text == "Lock out"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("a | bar | 5 | 2", "above"),
        ("a | bar | 1,5", "not a number"),
        ("a||nan", "not a number"),
        ("|bar", "step"),
    ],
)
def test_a_bad_checklist_line_is_named(line, cause, api):
    refusal = api("planner").post("/api/v1/job-templates/", {"name": "x", "checklist": f"ok\n{line}"}).json()
    assert refusal["checklist"][0].startswith("Line 2")
    assert cause in refusal["checklist"][0]
