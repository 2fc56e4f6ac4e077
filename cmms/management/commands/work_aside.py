import json
import os
import sys
import threading
import time
from dataclasses import replace
from typing import Any

from django.conf import settings

from cmms.aside.tasks import LONGEST_SECONDS
from cmms.aside.working import work_out
from cmms.management import base


class Command(base.Command):
    help = "Works out a slow page for `cmms serve`. It ends early when its standard input closes."
    uses_database = False  # the server has prepared it

    def handle(self, *args: Any, **options: Any) -> None:
        order = json.loads(sys.stdin.buffer.readline())
        settings.ALLOWED_HOSTS = ["*"]  # the server has checked the host
        if hasattr(os, "nice"):
            os.nice(19 if "panel" in order else 5)  # nobody waits for a panel
        for watch in (
            threading.Thread(target=_end_with_parent),
            threading.Timer(LONGEST_SECONDS, os._exit, [1]),
        ):
            watch.daemon = True
            watch.start()
        answer = replace(work_out(order), seconds=time.process_time())
        sys.stdout.buffer.write(answer.packed())
        sys.stdout.buffer.flush()


def _end_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)
