from calculations.approvals.models import Override
from directories.models import Element


def populate() -> None:
    breather = Element.objects.get(group__code="TRAFO", code="breather")
    Override.objects.create(
        group=breather.group,
        element=breather,
        work="maintenance",
        interval=180,
        reason="The maker's warranty asks for it twice a year",
    )
