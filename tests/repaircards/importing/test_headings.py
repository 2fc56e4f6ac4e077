import pytest

from cmms.importing.pipeline.headings import likeliest_target, match_headings
from cmms.importing.targets import targets


@pytest.mark.parametrize(
    ("headings", "what", "field", "column"),
    [
        ("Machine,Date,Type,Part", "cards", "element", "Part"),
        ("Machine,Date,Type,Part,Component", "cards", "element", "Component"),
        ("Part,Date,Kind,Quantity,Order", "stock-movements", "part", "Part"),
        ("Group,Part,Quantity", "element-parts", "part", "Part"),
    ],
)
def test_a_part_is_an_element_only_on_cards(headings, what, field, column):
    target = likeliest_target(targets().values(), headings.split(","))
    found = match_headings(target, headings.split(","), target.slots)
    assert (target.name, found.get(field)) == (what, column)
