"""Schemathesis over every operation: its cases as generated, and single odd values in a sensible request."""

import contextlib
import random
import zlib
from collections import Counter
from itertools import islice

import hypothesis
import schemathesis
from django.db import connection
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.core.failures import FailureGroup
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from tests.fuzzing.samples import Sample, Samples
from tests.fuzzing.sandbox import Application, undone

CHECKS = [not_a_server_error, status_code_conformance, content_type_conformance, response_schema_conformance]
JSON, MULTIPART = "application/json", "multipart/form-data"
# Where the two databases, Python and NumPy part ways. Chance alone seldom draws these.
EDGES = {
    "integer": [0, -1, 2**31 - 1, 2**31, 2**63, -(2**63) - 1, 10**400],
    "number": [0, -1, 1e-12, 5e-324, 1e12, 1e15, 1e308, "NaN", "1e-999999999"],
    "date": ["0001-01-01", "1900-01-01", "2199-12-31", "9999-12-31"],
    "date-time": ["0001-01-01T00:00+14:00", "0001-01-01T00:00Z", "1900-01-01T00:00Z", "9999-12-31T23:59Z"],
    "string": ["", "\0", "\ud800", "²", "é(" * 3000, "9" * 30, "NaN", "0001-01-01", "9999-12-31", "1e308"],
    "array": [[], [None], [2**63], [[]]],
}
MISFITS = [None, [], {}, True, {"\0": [{}]}]


class Fuzzer:
    def __init__(self, client, token):
        self.application, self.headers = Application(), {"Authorization": f"Token {token}"}
        self.description = client.get("/api/schema/?format=json").json()
        self.schema = schemathesis.openapi.from_dict(self.description)
        self.schema.app = self.application
        self.operations = [each.ok() for each in self.schema.get_all_operations()]
        self.samples = Samples(client)
        connection.check_constraints()  # or each later check would go through the whole demo again
        self.statuses, self.accepted, self.failures = Counter(), set(), {}

    def run(self, seed, parts, generating):
        """One round, in which each operation gets its sample and one in `parts` of its odd values.

        Consecutive seeds take the parts in turn. The share `generating` of the operations also get cases
        from Schemathesis. An accepted change is kept for the round, since it may break only a later read.
        """
        chance, kept = random.Random(seed), []
        with undone():
            for operation in self.operations:
                if operation.method != "get":
                    accepted = self._try(operation, seed, parts, chance.random() < generating)
                    if operation.method == "patch" and "/people/" not in operation.path:
                        kept += chance.sample(accepted, min(2, len(accepted)))
            for case in kept:
                self._send(case)
            for operation in self.operations:
                if operation.method == "get":
                    self._try(operation, seed, parts, chance.random() < generating)

    @undone()
    def _try(self, operation, seed, parts, generating):
        chance = random.Random(f"{seed} {operation.label}")
        sample = self.samples.of(operation.method.upper(), operation.path, chance)
        cases = [self._case(operation, sample)]
        for case in _generate(operation, chance) if generating else ():
            cases += self._mixed(case, sample, chance)
        if operation.method == "put" or operation.path.endswith("/export/"):
            parts *= 5  # they share their code with POST, PATCH and the list
        first = (seed + zlib.crc32(operation.label.encode())) % parts
        cases += [
            self._case(operation, each) for each in islice(self._edges(operation, sample), first, None, parts)
        ]
        accepted = []
        for case in cases:
            with undone():
                accepted += [case] if self._send(case) else []
        return accepted

    def _case(self, operation, sample):
        offered = operation.definition.raw.get("requestBody", {}).get("content")
        body = {"body": sample.body, "media_type": JSON if JSON in offered else MULTIPART} if offered else {}
        return operation.Case(path_parameters=sample.path, query=sample.query, **body)

    def _mixed(self, case, sample, chance):
        """The case itself, mostly on a real record, and then up to two of its values in the sample."""
        if chance.random() < 0.8:
            case.path_parameters = sample.path
        yield case
        values = [("query", *each) for each in (case.query or {}).items()]
        if isinstance(case.body, dict) and isinstance(sample.body, dict) and case.media_type == JSON:
            values += [("body", *each) for each in case.body.items()]
        for place, name, value in chance.sample(values, min(2, len(values))):
            yield self._case(case.operation, _with(sample, place, name, value))

    def _edges(self, operation, sample):
        raw = operation.definition.raw
        for name in sample.path:
            yield from (_with(sample, "path", name, value) for value in (10**18 - 1, 2**63))
        for each in raw.get("parameters", []):
            if each["in"] == "query":
                # A URL cannot carry half a surrogate pair.
                values = [value for value in _edges_of(each["schema"]) if value != "\ud800"]
                yield from (_with(sample, "query", each["name"], value) for value in values)
        if content := raw.get("requestBody", {}).get("content"):
            for body in self._odd(next(iter(content.values()))["schema"], sample.body):
                if JSON in content or (isinstance(body, dict) and "ud800" not in ascii(body)):
                    yield Sample(sample.path, sample.query, body)

    def _odd(self, schema, value):
        """The value with one part, at any depth, replaced by an edge."""
        schema = self._resolved(schema)
        yield from (*_edges_of(schema), *MISFITS[: 1 if "type" in schema and value is None else None])
        if isinstance(value, dict):
            for name, part in ({key: {} for key in value} | schema.get("properties", {})).items():
                if not part.get("readOnly"):
                    yield from (value | {name: each} for each in self._odd(part, value.get(name)))
        elif isinstance(value, list) and value:
            yield from ([each, *value[1:]] for each in self._odd(schema.get("items", {}), value[0]))

    def _resolved(self, schema):
        if "$ref" in schema:
            return self._resolved(self.description["components"]["schemas"][schema["$ref"].split("/")[-1]])
        choices = schema.get("oneOf") or schema.get("allOf")
        return self._resolved(choices[0]) if choices else schema

    def _send(self, case):
        self.application.crash = ""
        try:
            response = case.call(headers=self.headers)
        except (UnicodeError, ValueError, TypeError, schemathesis.errors.SerializationError):
            self.statuses["unsendable"] += 1  # the product's own errors come back as 500
            return False
        self.statuses[response.status_code] += 1
        try:
            case.validate_response(response, checks=CHECKS)
        except FailureGroup as group:
            first = group.exceptions[0]
            cause = self.application.crash or f"{case.operation.label}: {first.title}\n{first.message!a:.400}"
            asked = f"{case.operation.label} {case.path_parameters} {case.query!a:.200} {case.body!a:.400}"
            if (key := cause.splitlines()[0]) not in self.failures:
                self.failures[key] = f"{cause}\n{asked}"
                print(self.failures[key], end="\n\n", flush=True)  # a long run shows them as it goes
        if response.status_code >= 300:
            return False
        if case.method.upper() != "GET" and connection.vendor == "postgresql":
            connection.check_constraints()  # as a commit would
        self.accepted.add(case.operation.label)
        return True


def _edges_of(schema):
    if schema.get("type") == "object" or schema.get("format") == "binary":
        return []
    if "enum" in schema:
        return [*schema["enum"], "\0"]
    if schema.get("type") == "boolean":
        return [True, False]
    limits = [schema[name] for name in ("minimum", "maximum") if name in schema]
    return [*EDGES.get(schema.get("format"), EDGES.get(schema.get("type"), EDGES["string"])), *limits]


def _with(sample, place, name, value):
    return Sample(**vars(sample) | {place: getattr(sample, place) | {name: value}})


def _generate(operation, chance):
    cases = []
    for mode in GenerationMode:
        drawn = []

        @hypothesis.seed(chance.getrandbits(32))
        @hypothesis.settings(
            max_examples=2,
            derandomize=False,
            phases=[hypothesis.Phase.generate],
            suppress_health_check=list(hypothesis.HealthCheck),
        )
        @hypothesis.given(operation.as_strategy(mode))
        def draw(case):
            drawn.append(case)  # noqa: B023

        # An operation with no inputs has no wrong ones.
        with contextlib.suppress(hypothesis.errors.Unsatisfiable, schemathesis.core.control.SkipTest):
            draw()
        cases += drawn[1:]  # the first is always the simplest
    return cases
