"""Letting days pass in a test."""

import datetime as dt

from django.utils import timezone

from calculations.issuing.duty import issue_due_jobs
from calculations.refit.runs import recalculate, refit_stale_groups
from cmms.days import start_of


class Days:
    def __init__(self, monkeypatch):
        self.now = timezone.now()
        monkeypatch.setattr(timezone, "now", lambda: self.now)

    def go_to(self, day):
        self.now = start_of(dt.date.fromisoformat(day)).replace(hour=9).astimezone(dt.UTC)

    def work(self, day=None):
        """What the worker does on that day. Returns the due dates of the orders that it issues."""
        if day:
            self.go_to(day)
        recalculate()
        issued = []
        while orders := issue_due_jobs():
            issued += orders
            refit_stale_groups()
        return [order.due_on.isoformat() for order in issued]
