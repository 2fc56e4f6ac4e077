import copy

import pytest

from tests.stored import RELEASES, api_schema_now
from tests.stored.api_changes import breaking_changes


@pytest.fixture(scope="module")
def now():
    return api_schema_now()


def test_programs_written_against_any_release_keep_working(now):
    for release in RELEASES:
        assert breaking_changes(release.promised(), now) == [], release.version


def test_the_schema_names_what_a_caller_may_ask(now):
    assert "/api/v1/calculators/fit/" in now["paths"]
    asked = {each["name"] for each in now["paths"]["/api/v1/kpis/"]["get"]["parameters"]}
    assert asked == {"equipment", "group", "location", "from", "to", "page", "page_size"}


@pytest.fixture(scope="module")
def promised():
    """The first release's routes for cards."""
    schema = RELEASES[0].promised()
    paths = {path: schema["paths"][path] for path in (CARDS, f"{CARDS}{{id}}/")}
    return {"paths": paths, "components": schema["components"]}


CARDS = "/api/v1/cards/"


class Parts:
    def __init__(self, schema):
        def named(body):
            return schema["components"]["schemas"][
                body["content"]["application/json"]["schema"]["$ref"].split("/")[-1]
            ]

        self.paths, self.route = schema["paths"], schema["paths"][CARDS]
        self.parameters = self.route["get"]["parameters"]
        self.sent, self.answer = (
            named(self.route["post"]["requestBody"]),
            named(self.route["post"]["responses"]["201"]),
        )
        self.sent_fields, self.answer_fields = self.sent["properties"], self.answer["properties"]


TEXT = {"type": "string"}
COLOUR = {"name": "colour", "in": "query", "schema": TEXT}
BREAKS = {
    "GET /api/v1/cards/: removed": lambda it: it.paths.pop(CARDS),
    "POST /api/v1/cards/: removed": lambda it: it.route.pop("post"),
    "query parameter equipment: removed": lambda it: it.parameters.clear(),
    "query parameter colour: now required": lambda it: it.parameters.append(COLOUR | {"required": True}),
    "POST /api/v1/cards/ 201: removed": lambda it: it.route["post"]["responses"].pop("201"),
    "as application/json: removed": lambda it: it.route["post"]["requestBody"]["content"].clear(),
    "200.results[].cost: removed": lambda it: it.answer_fields.pop("cost"),
    "request.cost: removed": lambda it: it.sent_fields["cost"].update(readOnly=True),
    "request.kind: value 'overhaul' removed": lambda it: it.sent_fields["kind"]["enum"].remove("overhaul"),
    "201.cost: type changed from number to string": lambda it: it.answer_fields["cost"].update(TEXT),
    "started_at: format changed": lambda it: it.answer_fields["started_at"].update(format="date"),
    "request.description: now required": lambda it: it.sent["required"].append("description"),
    "request.cost: no longer takes null": lambda it: it.sent_fields["cost"].pop("nullable"),
    "201.kind: may now be null": lambda it: it.answer_fields["kind"].update(nullable=True),
    "201.id: may now be absent": lambda it: it.answer["required"].remove("id"),
    "reference: maxLength now allows less": lambda it: it.sent_fields["reference"].update(maxLength=1),
}


@pytest.mark.parametrize("expected", BREAKS)
def test_a_breaking_change_is_named(promised, expected):
    changed = copy.deepcopy(promised)
    BREAKS[expected](Parts(changed))
    assert any(expected in change for change in breaking_changes(promised, changed))


def test_additions_break_nothing(promised):
    changed = copy.deepcopy(promised)
    it = Parts(changed)
    it.paths["/api/v1/colours/"] = it.route
    it.route["delete"] = it.route["get"]
    it.parameters.append(COLOUR)
    it.sent_fields["kind"]["enum"].append("painting")
    it.sent_fields["colour"] = TEXT
    it.sent_fields["reference"]["maxLength"] += 1
    it.answer_fields["age"] = {"type": "number", "readOnly": True}
    it.answer["required"].append("age")
    assert breaking_changes(promised, changed) == []
