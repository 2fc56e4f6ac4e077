from django.db import models


class Submission(models.Model):
    """A write that was carried out, so that its repetition gets the same answer and does nothing."""

    digest = models.CharField(max_length=64, unique=True)
    answer = models.JSONField(null=True)
    created_at = models.DateTimeField(auto_now_add=True, db_index=True)
