from typing import Any

from cmms.accounts.roles import Ability
from cmms.aside.tasks import FORGOTTEN_AFTER, forget_answers
from cmms.background.duties import Duty
from cmms.web.layout import Panel


def _age(request: Any, record: None) -> dict[str, Any] | None:
    return {} if getattr(request, "is_kept", False) else None


PANELS = [Panel("every-page", 5, "cmms/aside/age.html", _age, Ability.SIGNED_IN, "notices")]
DUTIES = [Duty("forget-answers", lambda: forget_answers(older_than=FORGOTTEN_AFTER), every_seconds=24 * 3600)]
