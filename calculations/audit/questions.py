"""The elements, weights and dimensions follow Sharma et al.; the questions are this project's own."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class Area(models.TextChoices):
    LEADERSHIP = "leadership", _("Leadership")
    PEOPLE = "people", _("People")
    PLANNING = "planning", _("Planning and scheduling")
    PRACTICES = "practices", _("Maintenance practices")
    RELIABILITY = "reliability", _("Reliability improvement")
    RESOURCES = "resources", _("Resource management")
    PERFORMANCE = "performance", _("Business performance")


class Dimension(models.TextChoices):
    INTENT = "intent", _("Intent")
    APPROACH = "approach", _("Approach")
    DEPLOYMENT = "deployment", _("Deployment")
    RESULTS = "results", _("Results")
    IMPROVEMENT = "improvement", _("Improvement")


class Score(models.IntegerChoices):
    NO = 0, _("0 · Not at all")
    BEGUN = 1, _("1 · Barely begun")
    PARTLY = 2, _("2 · In part")
    MOSTLY = 3, _("3 · Mostly, with evidence")
    FULLY = 4, _("4 · Fully, with evidence")


WEIGHTS = dict(zip(Area, (140, 180, 110, 160, 180, 110, 120), strict=True))

# One for each dimension, in its order.
QUESTIONS = {
    Area.LEADERSHIP: (
        _("Has management written down what maintenance must achieve this year?"),
        _("Does each of those aims have an owner, a date and money?"),
        _("Can people on every shift, in production too, name the aims?"),
        _("Were last year's aims met?"),
        _("Did the last management review change how maintenance is run?"),
    ),
    Area.PEOPLE: (
        _("Is it known which skills the plant needs, and how many people with each?"),
        _("Is there a plan to train or hire for the gaps?"),
        _("Can every shift do its critical jobs safely without calling one particular person?"),
        _("Have injuries and work done twice become rarer?"),
        _("Are the crew's suggestions answered, and the good ones adopted?"),
    ),
    Area.PLANNING: (
        _("Is there a target for the share of work that is planned and done on time?"),
        _("Are parts, permits and hours settled before a job is issued?"),
        _("Does every shop agree its week's work with production?"),
        _("Is work done by its due date, with a backlog that does not grow?"),
        _("Are estimates corrected from what jobs really took?"),
    ),
    Area.PRACTICES: (
        _("Does each critical unit have a stated maintenance strategy, with its reason?"),
        _("Do recurring jobs have instructions and limits for acceptance?"),
        _("Is every job and failure recorded with its element, times and cost?"),
        _("Do units run without trouble after they have been worked on?"),
        _("Are intervals and instructions revised when the record speaks against them?"),
    ),
    Area.RELIABILITY: (
        _("Is it agreed which failures call for a search for the root cause?"),
        _("Is there one method for that search, and time set aside for it?"),
        _("Was every costly or repeated failure of the last year looked into?"),
        _("Have the failures that were looked into stayed away?"),
        _("Do the lessons reach like units, and the purchase of new ones?"),
    ),
    Area.RESOURCES: (
        _("Is it decided which spares, tools and contractors must be at hand?"),
        _("Are stock levels worked out from demand and lead times?"),
        _("Is each part and tool booked when it leaves the store?"),
        _("Is it rare for a job to wait for a part, a tool or a contractor?"),
        _("Are idle stock and poor suppliers reviewed and dealt with?"),
    ),
    Area.PERFORMANCE: (
        _("Are there norms for availability and cost that follow from the business's needs?"),
        _("Is the budget built from the work and the risk ahead?"),
        _("Does every shop see its own figures each month?"),
        _("Are the norms and the budget being met?"),
        _("Does a missed norm lead to an action whose effect is then checked?"),
    ),
}
