from django.db import models

from calculations.models import Stream


class StreamAges(models.Model):
    """The units of one stream as of its last refit. One row holds them all, so that a refit stays quick."""

    stream = models.OneToOneField(Stream, models.CASCADE, primary_key=True, related_name="ages")
    as_of = models.DateTimeField()
    # {unit id: [age, usage a day, caveat on the age]}, on the group's clock; null where unknown.
    units = models.JSONField()
