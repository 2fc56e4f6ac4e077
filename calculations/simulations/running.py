"""The worker's duty. A run whose worker has gone silent is begun again, from the same seed."""

import datetime as dt
import logging
import time
from dataclasses import asdict
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.engine.missions.outlook import Order
from calculations.engine.missions.simulation import Campaign, simulate
from calculations.missions.fleet import Fleet
from calculations.simulations.models import UNFINISHED, Run, Simulation, Status

logger = logging.getLogger(__name__)

SILENCE = dt.timedelta(seconds=30)
REPORT_SECONDS = 1.0
LONGEST_SECONDS = 600
MOST_ATTEMPTS = 3


class _Withdrawn(Exception):
    """The run was cancelled, changed or deleted, or another worker has it."""


def cancel(simulation: Simulation) -> None:
    if not Run.objects.filter(simulation=simulation, status__in=UNFINISHED).update(status=Status.CANCELLED):
        raise ValidationError(_("This simulation has already ended."))


@transaction.atomic
def run_again(simulation: Simulation) -> None:
    """On today's laws and ages."""
    Simulation.objects.select_for_update().get(pk=simulation.pk)
    if crowded := simulation.crowding():
        raise ValidationError(crowded)
    simulation.restart()


def run_simulations() -> None:
    while True:
        abandoned = Q(status=Status.RUNNING, heard_at__lt=timezone.now() - SILENCE)
        free = Run.objects.filter(Q(status=Status.WAITING) | abandoned)
        if (run := free.select_related("simulation__system").order_by("pk").first()) is None:
            return
        claim = {"status": Status.RUNNING, "progress": 0, "heard_at": timezone.now()}
        if free.filter(pk=run.pk, attempts=run.attempts).update(attempts=run.attempts + 1, **claim):
            _Attempt(run).perform()


class _Attempt:
    def __init__(self, run: Run) -> None:
        self.simulation, self.number = run.simulation, run.attempts + 1
        self.held = Run.objects.filter(pk=run.pk, status=Status.RUNNING, attempts=self.number)
        self.began = self.reported = time.monotonic()

    def perform(self) -> None:
        try:
            self.held.update(result=self._result(), status=Status.DONE, progress=1, heard_at=timezone.now())
        except _Withdrawn:
            return
        except ValidationError as refusal:
            self.held.update(status=Status.FAILED, problem=" ".join(refusal.messages))
        except Exception:
            logger.exception("Simulation %s failed.", self.simulation.pk)
            self.held.update(status=Status.FAILED, problem=_("It failed. The server's log has the cause."))

    def _result(self) -> dict[str, Any]:
        if self.number > MOST_ATTEMPTS:
            raise ValidationError(_("The worker stopped each time that it ran this simulation."))
        asked = self.simulation
        fleet = Fleet(asked.system, timezone.localdate(), asked.usage_per_day)
        if refusal := fleet.obstacle or asked.excess(len(fleet.items)):
            raise ValidationError(refusal)
        campaign = Campaign(
            asked.days,
            asked.days * asked.missions,
            None if asked.policy == Simulation.Policy.NONE else asked.risk,
            Order.QUANTILE if asked.policy == Simulation.Policy.QUANTILE else Order.RISK,
            asked.repair_days,
        )
        result = asdict(simulate(fleet.model(), campaign, asked.runs, asked.seed, self._report))
        if not all(item.cost for item in fleet.items):
            result["replacement_cost"] = None
        return result | {
            "elements": len(fleet.items),
            "unknown_elements": len(fleet.unknown),
            "caveats": sorted({caveat for item in fleet.items for caveat in item.part.caveats}),
        }

    def _report(self, share: float) -> None:
        if (now := time.monotonic()) - self.reported < REPORT_SECONDS:
            return
        self.reported = now
        if not self.held.update(progress=share, heard_at=timezone.now()):
            raise _Withdrawn
        if now - self.began > LONGEST_SECONDS:
            message = _("It was stopped after %(minutes)d minutes. Ask for fewer runs or missions.")
            raise ValidationError(message % {"minutes": LONGEST_SECONDS // 60})
