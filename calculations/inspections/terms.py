"""The words for policies, and for why one is in force."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from cmms.text import Text


class Policy(models.TextChoices):
    """The values are the engine's."""

    CURRENT = "current", _("Today's practice")
    CHEAPEST_PERIOD = "cheapest_period", _("Cheapest period")
    PERIODIC = "periodic", _("Periodic")
    SEQUENTIAL = "sequential", _("Sequential")
    CONSTANT_RISK = "constant_risk", _("Constant risk")
    MINIMAX = "minimax", _("Minimax")
    STANDBY_REPLACEMENT = "standby_replacement", _("Standby replacement")
    STANDBY_BAYESIAN = "standby_bayesian", _("Standby replacement, Bayesian")
    STANDBY_TEST = "standby_test", _("Standby test")
    STANDBY_READINESS = "standby_readiness", _("Standby readiness")
    SHOCK = "shock", _("Shock model")


MEANINGS: dict[str, Text] = {
    Policy.CURRENT: _("The interval on the repair cost."),
    Policy.CHEAPEST_PERIOD: _("The fixed period that costs least, everything counted."),
    Policy.PERIODIC: _("A fixed period that weighs checks against undetected time only."),
    Policy.SEQUENTIAL: _("The wait follows each unit's age."),
    Policy.CONSTANT_RISK: _("The same chance of failure between any two checks."),
    Policy.MINIMAX: _("Cheapest if the fault comes at the worst moment."),
    Policy.STANDBY_REPLACEMENT: _("Replace it at a fixed age, without testing."),
    Policy.STANDBY_BAYESIAN: _("Replace it untested, allowing for doubt about the failure rate."),
    Policy.STANDBY_TEST: _("The least cost for each day that it is ready."),
    Policy.STANDBY_READINESS: _("The greatest share of time ready, whatever it costs."),
    Policy.SHOCK: _("A fixed period, for a life used up by shocks."),
}


class Reason(models.TextChoices):
    CHEAPEST = "cheapest", _("This policy is the cheapest way of checking, or within 2% of it.")
    WORST_CASE = "worst_case", _("Nothing is known of the life, so the checks guard against the worst case.")
    PICKED = "picked", _("A planner picked this policy.")
    NO_COSTS = "no_costs", _("The cost of a check, or of a day with an undetected fault, is not known.")
    SHOWS_ITSELF = "shows_itself", _("The failure shows itself, so a check finds it no sooner.")
    TOO_LITTLE_DATA = "too_little_data", _("The log has too few failures to justify a change.")
    NOT_WORTH_IT = "not_worth_it", _("On these figures no check pays for itself. Only a planner stops them.")
    ERROR = "error", _("No policy could be worked out from these figures. Check their sizes.")


class Cause(models.TextChoices):
    FIRST = "first", _("First calculation")
    SETTINGS = "settings", _("The answers or the repair cost were edited")
    CARDS = "cards", _("Cards were added or corrected")
    SERVICE = "service", _("More time in service")
    EARLIER_END = "earlier_end", _("Observation now ends earlier")


class Held(models.TextChoices):
    """What keeps the schedule from the policy's own dates."""

    STEP = "step", _("The schedule is not there yet: it moves by at most a quarter at each revision.")
    STATUTE = "statute", _("It is held within the limits on the repair cost.")


class LifeBasis(models.TextChoices):
    LAW = "law", _("The law of life fitted to the log")
    RATE = "rate", _("A constant failure rate, from the log")
    ESTIMATE = "estimate", _("The engineer's expected life, updated by the log")
    BOUND = "bound", _("A deliberately pessimistic bound, as it has hardly ever failed")
    NONE = "none", _("Nothing yet")
