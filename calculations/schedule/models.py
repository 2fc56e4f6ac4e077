"""What has been issued. Forecast jobs are rewritten at every refit, so this is their memory."""

import datetime as dt

from django.db import models

from calculations.models import Job
from cmms.days import start_of
from directories.models import Equipment
from repaircards.models import Card, WorkOrder


class Occurrence(models.Model):
    """One job that became a work order, or a fixed plan's job that was recorded as done without one."""

    equipment = models.ForeignKey(Equipment, models.CASCADE, related_name="+", db_index=False)
    series = models.CharField(max_length=50)
    cycle = models.BigIntegerField()
    plan = models.ForeignKey("calculations.FixedPlan", models.CASCADE, null=True, related_name="occurrences")
    computed_on = models.DateField()
    due_usage = models.FloatField(null=True)
    meter = models.CharField(max_length=100, blank=True)  # the one that `due_usage` is on
    order = models.OneToOneField(WorkOrder, models.CASCADE, null=True, related_name="occurrence")
    card = models.ForeignKey(Card, models.CASCADE, null=True, related_name="+")
    cancelled_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["equipment", "series", "cycle"], name="one_order_per_cycle")
        ]

    @classmethod
    def like(cls, job: Job) -> models.QuerySet["Occurrence"]:
        """Of the same work on the same unit."""
        return cls.objects.filter(equipment=job.equipment_id, series=job.series)

    def is_overtaken_by(self, cycle: int) -> bool:
        """The count restarted then with new work, and not because the old card's time was corrected."""
        halfway = (self.cycle + start_of(self.computed_on).timestamp()) / 2
        issued = self.order.created_at.timestamp() if self.order else halfway
        return cycle > max(self.cycle, min(halfway, issued))

    def calls_off(self, cycle: int) -> bool:
        """Its cancellation holds for the job that counts from then."""
        if self.cancelled_at is None:
            return False
        is_since = self.cancelled_at.timestamp() >= cycle
        return cycle == self.cycle or (is_since and not self.is_overtaken_by(cycle))

    @property
    def is_open(self) -> bool:
        return self.order is not None and self.order.status in WorkOrder.UNFINISHED

    @property
    def ended_at(self) -> dt.datetime | None:
        """When it was done or called off; None while it is open."""
        if self.is_open:
            return None
        card = self.order.card if self.order else self.card
        return self.cancelled_at or ((card.finished_at or card.started_at) if card else None)
