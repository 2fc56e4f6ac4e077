from typing import Any

from django.dispatch import receiver

from calculations.levelling.duty import DUTY
from calculations.refit.publishing import plan_published
from cmms.background.duties import wake


@receiver(plan_published)
def level_after_refit(**_signal: Any) -> None:
    wake(DUTY)
