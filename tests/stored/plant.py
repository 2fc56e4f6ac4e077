"""The synthetic demo plant, an import of awkward text, and a made-up row in each table left empty."""

import csv
import uuid

from django.apps import apps
from django.utils import timezone

from calculations.demo.loading import load_demo
from cmms.management.database import prepare_database
from tests.scratch import cmms

AWKWARD_TEXT = 'Synthetic: tab\t, line\n, "quotes", \\N, 100%s, Größe, насос, 泵, 🔧'


def fill_every_table(folder):
    prepare_database()
    load_demo()
    with (folder / "cards.csv").open("w", newline="", encoding="utf-8") as file:
        heading = ["equipment", "kind", "started_at", "cost", "description"]
        day = timezone.localdate().isoformat()
        csv.writer(file).writerows([heading, ["P-101", "inspection", day, "1234.56", AWKWARD_TEXT]])
    cmms("import", "cards", folder / "cards.csv")
    # History comes last, because saving a record writes its own.
    for model in sorted(apps.get_models(True), key=lambda model: hasattr(model, "instance_type")):
        _some_row(model)


def _some_row(model):
    if row := model._base_manager.order_by("pk").last():
        return row
    needed = [
        field
        for field in model._meta.concrete_fields
        if not (field.null or field.has_default() or field is model._meta.auto_field)
    ]
    return model._base_manager.create(**{field.name: _made_up(field) for field in needed})


def _made_up(field):
    if field.is_relation:
        return _some_row(field.related_model)
    if field.choices:
        return field.flatchoices[0][0]
    kind = field.get_internal_type()
    if kind in ("CharField", "TextField"):
        return ("synthetic@example.com" if "email" in field.name else "synthetic")[: field.max_length]
    by_kind = {
        "BinaryField": b"synthetic",
        "DateField": timezone.localdate(),
        "DateTimeField": timezone.now(),
        "JSONField": {},
        "UUIDField": uuid.uuid4(),
    }
    return by_kind.get(kind, 1)
