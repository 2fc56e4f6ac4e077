from typing import Any

from cmms.background.embedded import work_until_orphaned
from cmms.management import base


class Command(base.Command):
    help = "The worker that `cmms serve` starts. It ends when its standard input closes."

    def handle(self, *args: Any, **options: Any) -> None:
        work_until_orphaned()
