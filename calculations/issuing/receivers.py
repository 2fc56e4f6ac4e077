from typing import Any

from django.dispatch import receiver

from calculations.issuing.duty import DUTY
from calculations.levelling.duty import work_levelled
from calculations.refit.publishing import plans_refitted
from cmms.background.duties import wake


@receiver([plans_refitted, work_levelled])
def issue_on_new_dates(**_signal: Any) -> None:
    wake(DUTY)
