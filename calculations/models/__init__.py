"""What to do next. All of it is computed, and only a refit writes it."""

from calculations.models.jobs import Job
from calculations.models.runs import GroupPlan, PlantPrior, StaleMark
from calculations.models.streams import Revision, Source, Stream

__all__ = ["GroupPlan", "Job", "PlantPrior", "Revision", "Source", "StaleMark", "Stream"]
