"""What is worked out aside for the whole plant: `python -m benchmarks.slow_pages UNITS [PATH]...`.

It uses the installation that CMMS_* names, as benchmarks.people does. Each page gets a process, as it would
from the web server. The time is that process's own on the processor, without the database's.
"""

import datetime as dt
import json
import os
import subprocess
import sys

import django

from benchmarks import markdown
from benchmarks.serving import prepared

PATHS = [
    *("/residual-life/", "/indicators/", "/indicators/causes/", "/indicators/report/", "/annual-plan/"),
    *("/annual-plan/workload/", "/annual-plan/spares/", "/outlook/", "/outlook/risks/"),
    *("/outlook/life-cycle/", "/data-health/", "/cards/export/?format=csv"),
    f"/fits/backtest/?date={dt.datetime.now(dt.UTC).year - 1}-01-01",
]


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "cmms.settings"
    django.setup()
    from cmms.accounts.models import User
    from cmms.aside.tasks import Answer

    print(prepared(int(sys.argv[1])))
    user = User.objects.get_or_create(username="manager-3", role="manager")[0]
    markdown.heading("Page", "Status", "Processor, s", "Memory, MB", "Answer, kB")
    for page in sys.argv[2:] or PATHS:
        path, _, query = page.partition("?")
        environ = {"PATH_INFO": path, "QUERY_STRING": query, "HTTP_HOST": "localhost"}
        order = {"environ": environ | {"wsgi.url_scheme": "http"}, "user": user.pk, "language": "en"}
        command = [sys.executable, "-m", "cmms", "work_aside"]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
            child.stdin.write(json.dumps(order).encode() + b"\n")
            child.stdin.flush()
            answer = Answer.unpacked(child.stdout.read())
            used = os.wait4(child.pid, 0)[2]
        markdown.row(
            page, answer.status, f"{answer.seconds:.0f}", used.ru_maxrss // 1024, len(answer.body) // 1000
        )


if __name__ == "__main__":
    main()
