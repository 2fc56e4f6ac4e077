import json
from collections.abc import Mapping
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from cmms.importing.rules import ImportRules, words


class PeopleRules(ImportRules):
    """Without the limits, people who were exported and imported again would see the whole plant."""

    name = "people"
    extras = {"limited_to": models.TextField(_("limited to"), blank=True)}

    def adjust(self, values: dict[str, Any], extras: Mapping[str, Any]) -> None:
        if codes := _codes(extras.get("limited_to") or ""):
            values["limited_to"] = codes


def _codes(cell: str) -> list[str]:
    """Separated by commas, or the JSON list that an export writes."""
    try:
        listed = json.loads(cell) if cell.startswith("[") else words(cell)
    except ValueError:
        listed = [cell]  # refused later, as a location that does not exist
    return sorted(map(str, listed))
