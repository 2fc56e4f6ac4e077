from typing import Any

from django.dispatch import receiver

from calculations.levelling.duty import DUTY
from calculations.refit.publishing import plans_refitted
from cmms.background.duties import wake


@receiver(plans_refitted)
def level_after_refit(**_signal: Any) -> None:
    wake(DUTY)
