from collections.abc import Callable
from typing import Any

from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.response import Response

from calculations.simulations.models import INPUTS, Simulation
from calculations.simulations.pages import simulation_context
from calculations.simulations.running import cancel, run_again
from cmms.accounts.roles import Ability
from cmms.records.types import RecordType


def _respond(view: Any, act: Callable[[Simulation], None]) -> Response:
    def perform() -> Any:
        act(view.get_object())
        return view.get_serializer(view.get_object()).data

    return view.respond_once(perform)


class SimulationActions:
    @extend_schema(request=None)
    @action(detail=True, methods=["post"], ability=Ability.PLAN)
    def cancel(self, request: Any, pk: str) -> Response:
        """Stop a simulation that waits or runs."""
        return _respond(self, cancel)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], ability=Ability.PLAN)
    def restart(self, request: Any, pk: str) -> Response:
        """Run it again, on today's laws and ages."""
        return _respond(self, run_again)


class Simulations(RecordType):
    name = "simulations"
    model = Simulation
    empty = _("Add a simulation to see what a policy would do to a system over many missions.")
    fields = INPUTS
    sections = {
        "": ("system", "days", "missions", "policy", "risk", "repair_days", "usage_per_day"),
        _("Precision"): ("runs", "seed"),
    }
    computed = ("status", "progress", "problem", "result")
    columns = ("created_at", "system", "policy", "missions", "days", "run__status")
    related = ("run",)
    search = ("system__name",)
    filters = {"system": "system"}
    api_actions = SimulationActions
    list_template = "calculations/missions/list.html"
    detail_template = "calculations/simulations/detail.html"

    def detail_context(self, request: Any, record: Simulation) -> dict[str, Any]:
        shown = {name: getattr(record, name) for name in INPUTS} | {"policy": record.get_policy_display()}
        facts = [(self.label(name), value) for name, value in shown.items() if value is not None]
        return simulation_context(record) | {"facts": facts}
