import json
import os
import sys
import threading
import time
from contextlib import suppress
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
        _give_way(19 if "panel" in order else 5)  # nobody waits for a panel
        for watch in (
            threading.Thread(target=_end_with_parent),
            threading.Timer(LONGEST_SECONDS, os._exit, [1]),
        ):
            watch.daemon = True
            watch.start()
        answer = replace(work_out(order), seconds=time.process_time())
        sys.stdout.buffer.write(answer.packed())
        sys.stdout.buffer.flush()


def _give_way(niceness: int) -> None:
    """To the server and the worker. A huge PDF fails here, before the system runs out of memory."""
    if sys.platform == "linux":
        import resource

        memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
        with suppress(ValueError):  # a lower limit is in force
            resource.setrlimit(resource.RLIMIT_DATA, (max(memory // 2, 2**31),) * 2)
    if hasattr(os, "nice"):
        os.nice(niceness)


def _end_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)
