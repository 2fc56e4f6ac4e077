from collections.abc import Mapping
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from cmms.importing.models import Import
from cmms.importing.rules import Find, ImportRules
from directories.importing import words
from directories.models import Group, Location, Work

DEFAULT_GROUP = "imported"


def _only_group() -> dict[str, str]:
    codes = list(Group.objects.values_list("code", flat=True)[:2])
    return {"group": codes[0]} if len(codes) == 1 else {}


class Groups(ImportRules):
    name = "groups"
    creatable = True
    called = words.GROUP
    headings = {"code": f"{words.CODE}, {words.GROUP}", "name": words.NAME}


class Units(ImportRules):
    name = "equipment"
    creatable = True
    called = words.UNIT
    placed_by = {
        "group": models.CharField(_("group of new units")),
        "location": models.CharField(_("location of new units")),
    }
    headings = {
        "serial": f"{words.UNIT}, code, {words.CODE}",
        "group": "type, category, class, tipo, typ, тип",
        "name": words.NAME,
        "parent": words.PARENT,
        "released_on": """
            manufactured, date of manufacture, manufacture date, build date, fecha de fabricación,
            data de fabricação, herstelldatum, date de fabrication, data produkcji, дата выпуска
        """,
        "commissioned_on": """
            commissioned, commissioning date, in service date, start-up date, inbdt, installdate,
            installation date, installed, puesta en marcha, fecha de instalación, data de instalação,
            inbetriebnahme, mise en service, date de mise en service, data uruchomienia,
            дата ввода в эксплуатацию, дата ввода
        """,
        "retired_on": """
            retired, decommissioned, fecha de baja, data de baixa, stilllegung, date de réforme,
            data wycofania, дата списания
        """,
        "criticality": "criticidad, criticidade, kritikalität, criticité, krytyczność, критичность",
        "maker": "manufacturer, make, herst, fabricante, hersteller, fabricant, producent, изготовитель",
        "model": "model number, typbz, modelo, modell, modèle, модель",
        "warranty_until": """
            warranty expiration date, warrantyexpdate, garantía, garantie, gwarancja, гарантия
        """,
    }

    def invent(self, key: str, owner: Any, extras: Mapping[str, Any], find: Find) -> dict[str, Any]:
        location = find(Location, extras["location"]) if "location" in extras else None
        return {"serial": key, "group": find(Group, extras.get("group", DEFAULT_GROUP)), "location": location}


class Elements(ImportRules):
    name = "elements"
    creatable = True
    called = words.ELEMENT
    headings = {"code": f"{words.CODE}, {words.ELEMENT}", "name": words.NAME}

    def invent(self, key: str, owner: Any, extras: Mapping[str, Any], find: Find) -> dict[str, Any]:
        return {"code": key, "group": getattr(owner, "group", owner)}

    def proposed_constants(self, file_name: str) -> dict[str, str]:
        return _only_group()


class Locations(ImportRules):
    name = "locations"
    creatable = True
    called = words.LOCATION
    headings = {"code": f"{words.CODE}, {words.LOCATION}", "name": words.NAME, "parent": words.PARENT}
    synonyms = {"kind": {"site": "plant, factory", "shop": "workshop, area, department"}}


class FailureTypes(ImportRules):
    name = "failure-types"
    creatable = True
    called = words.FAILURE_TYPE
    headings = {"name": f"{words.FAILURE_TYPE}, {words.NAME}"}
    synonyms = {"prevented_by": {**words.WORK, "none": "nothing, accident, misuse"}}


class FailureGroups(ImportRules):
    name = "failure-groups"
    creatable = True
    called = "failure class, code group, grupo de fallas, fehlergruppe, grupa awarii, группа отказов"
    synonyms = FailureTypes.synonyms


class Costs(ImportRules):
    name = "costs"
    headings = {
        "work": "work type, kind of work, trabajo, trabalho, arbeit, travail, praca, вид работ, вид ремонта",
        "planned_cost": """
            preventive cost, pm cost, repair cost, coste preventivo, costo preventivo, custo preventivo,
            wartungskosten, coût préventif, koszt planowy, стоимость планового ремонта
        """,
        "failure_cost": """
            breakdown cost, corrective cost, replacement cost,
            coste de avería, costo de falla, custo de falha,
            ausfallkosten, coût de panne, koszt awarii, стоимость аварийного ремонта
        """,
        "current_interval": "interval, intervalo, intervall, intervalle, interwał, интервал, периодичность",
    }
    synonyms = {"work": words.WORK}

    def proposed_constants(self, file_name: str) -> dict[str, str]:
        return {"work": Work.REPAIR.value} | _only_group()

    def landing(self, done: Import) -> str:
        return reverse("fits-list")
