"""A sensible request for each operation, from the demo plant, so that odd values get past 404 and 400."""

import datetime as dt
from dataclasses import dataclass, field

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from calculations.calculators.registry import catalogue
from calculations.health.checks import CHECKS
from calculations.models import Job
from calculations.studies.models import Study
from cmms.importing.worker import run_waiting_imports
from cmms.records.types import record_types
from cmms.webhooks.models import Webhook
from directories.models import Equipment

TABLE = b"serial,group\nNEW-1,NEW\nNEW-2,\n"
ROOT = "/api/v1/"
# Which record of a list an action can work on.
FIT_FOR = {
    "requests/{id}/accept/": {"status": "waiting"},
    "requests/{id}/decline/": {"status": "waiting"},
    "requests/{id}/merge/": {"status": "waiting"},
    "work-orders/{id}/close-out/": {"status": "open"},
    "work-orders/{id}/move/": {"status": "open"},
}


@dataclass
class Sample:
    path: dict = field(default_factory=dict)
    query: dict = field(default_factory=dict)
    body: object = None


class Samples:
    def __init__(self, client):
        self.client, self.lists = client, {}
        self.unit = Equipment.objects.filter(retired_on=None, cards__isnull=False).first()
        self.today = timezone.localdate()
        self._add_what_the_demo_lacks()

    def _add_what_the_demo_lacks(self):
        file = SimpleUploadedFile("units.csv", TABLE)
        sent = {"file": file, "what": "equipment", "dry_run": True}
        batch = self.client.post(f"{ROOT}imports/", sent, format="multipart").json()["id"]
        run_waiting_imports()
        self.client.post(f"{ROOT}imports/{batch}/save-mapping/", {"name": "Units"})
        self.client.post(f"{ROOT}tokens/", {"name": "Spare"})
        Webhook.objects.update(is_active=True)  # deliveries are queued, and no worker makes them

    def listed(self, name):
        if name not in self.lists:
            found = self.client.get(
                f"{ROOT}{name}/", {"page_size": 30} if name in record_types() else {}
            ).json()
            self.lists[name] = found["results"] if isinstance(found, dict) else found
        return self.lists[name]

    def of(self, method, path, random):
        route = path.removeprefix(ROOT)
        name, sample, record = route.split("/")[0], Sample(), {}
        if "{id}" in route or (method == "POST" and route == f"{name}/" and name in record_types()):
            wanted = FIT_FOR.get(route, {}).items()
            record = random.choice([each for each in self.listed(name) if wanted <= each.items()] or [{}])
        if "{id}" in route:
            sample.path["id"] = self._job(route, random) if name == "schedule" else record.get("id", 1)
        if route == "simulations/{id}/cancel/":
            self.client.post(f"{ROOT}simulations/{record['id']}/restart/")
        if route == "schedule/{id}/pin/" and method == "DELETE":
            self.client.post(f"{ROOT}schedule/{sample.path['id']}/pin/", self._bodies()[route])
        if "{name}" in route:
            sample.path["name"] = random.choice(list(CHECKS))
        if method == "GET":
            sample.query = self._queries(random).get(route, {})
        elif name == "calculators":
            sample.body = catalogue()[route.split("/")[1]].example
        elif route in (f"{name}/", f"{name}/{{id}}/") and name in record_types():
            sample.body = self._record(name, record, method)
        elif route == "requests/{id}/merge/":
            report = self.client.post(f"{ROOT}cards/report/", {"equipment": record["equipment"]})
            sample.body = {"order": report.json().get("order")}
        elif route == "studies/run/":
            study = random.choice(Study.objects.order_by("pk"))
            sample.body = {"kind": study.kind, "inputs": study.inputs, "table": study.table}
        elif route == "data-health/{name}/fix/":
            preview = self.client.post(f"{ROOT}data-health/{sample.path['name']}/preview/").json()
            sample.body = {"digest": preview.get("digest", "none")}
        else:
            sample.body = self._bodies().get(route, {})
        return sample

    def _job(self, route, random):
        jobs = Job.objects.filter(is_next=True, order=None)
        jobs = jobs.filter(work="inspection") if route.endswith("fault/") else jobs
        return random.choice(jobs.values_list("pk", flat=True)[:30] or [1])

    def _record(self, name, record, method):
        if method == "PATCH":
            return {}
        kind = record_types()[name]
        body = {key: value for key, value in record.items() if key in kind.fields}
        if method == "POST":
            self.client.delete(f"{ROOT}{name}/{record.get('id')}/")  # or this would be its twin
            for key in {kind.model.key_field, "number"} & body.keys():
                body[key] = f"{body[key]}2"
        return body

    def _queries(self, random):
        group, unit = {"group": self.unit.group.code}, {"equipment": self.unit.serial}
        return {
            "availability/": random.choice([group, unit]),
            "backtest/": {"date": str(self.today - dt.timedelta(700)), **group},
            "imports/template/": {"what": random.choice(["cards", "costs", "equipment"])},
            "labels/": unit,
            "reports/unit-history/": unit,
            "schedule/{id}/pin/": {"day": str(self.today + dt.timedelta(20))},
            "search/": {"q": self.unit.serial},
            "studies/template/": {"kind": random.choice(Study.Kind.values)},
        }

    def _bodies(self):
        unit = {"equipment": self.unit.serial}
        change = next(iter(self.listed("waiting-changes")), {})
        return {
            "attachments/upload/": {"file": TABLE, **unit},
            "cards/degraded/": unit,
            "cards/report/": unit,
            "imports/": {"file": TABLE},
            "imports/{id}/save-mapping/": {"name": "Other units"},
            "people/{id}/password/": {"password": "a long and unusual phrase"},
            "requests/{id}/accept/": {"is_failure": False, "kind": "other"},
            "requests/{id}/decline/": {"answer": "No."},
            "schedule/{id}/pin/": {"day": str(self.today + dt.timedelta(20))},
            "tokens/": {"name": "Script"},
            "waiting-changes/": {key: change.get(key) for key in ("stream", "proposed_interval")}
            | {"approve": True},
            "work-orders/{id}/close-out/": {"started_at": timezone.now().isoformat(), "remedy": "replaced"},
            "work-orders/{id}/comment/": {"text": "Seen."},
            "work-orders/{id}/move/": {"status": "in_progress"},
        }
