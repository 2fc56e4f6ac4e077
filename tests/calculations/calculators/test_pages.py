import pytest

from calculations.calculators.registry import catalogue

pytestmark = [pytest.mark.django_db, pytest.mark.any_database]


def filled(client, name):
    form = client.get(f"/calculators/{name}/").context["form"]
    return {field.name: field.value() for field in form if field.value() is not None}


@pytest.mark.parametrize("name", catalogue())
def test_the_form_as_it_opens_and_the_api_give_the_same_result(name, browse, api):
    client = browse("viewer")
    page = client.post(f"/calculators/{name}/", filled(client, name))
    assert not page.context["form"].errors
    answer = api("viewer").post(f"/api/v1/calculators/{name}/", catalogue()[name].example)
    assert page.context["form"].result == answer.json()


@pytest.mark.parametrize(
    ("name", "field", "value", "cause"),
    [
        ("age-replacement", "life.shape", "-1", "greater than or equal"),
        ("fit", "times", "1 2 x 4 5 6 7", "3: A valid number"),
        ("fit", "times", "210,5 340,2", "decimal point"),
    ],
)
def test_a_refusal_stands_at_its_field(name, field, value, cause, browse):
    client = browse("viewer")
    errors = (
        client.post(f"/calculators/{name}/", filled(client, name) | {field: value}).context["form"].errors
    )
    assert cause in errors[field][0]
