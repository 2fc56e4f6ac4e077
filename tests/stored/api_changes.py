"""The differences between two OpenAPI schemas that would break a program written against the first."""

import math

UPPER_BOUNDS = ("maximum", "maxLength", "maxItems")
LOWER_BOUNDS = ("minimum", "minLength", "minItems")
WIDER_INPUT = {("integer", "number")}


def breaking_changes(old, new):
    return sorted(set(_Comparison(old, new).routes()))


def _resolved(document, schema):
    """With references followed, and `allOf` merged."""
    own = {key: value for key, value in schema.items() if key not in ("$ref", "allOf")}
    parts = list(schema.get("allOf", []))
    if "$ref" in schema:
        section, name = schema["$ref"].split("/")[-2:]
        parts.append(document["components"][section][name])
    merged = {}
    for part in [*(_resolved(document, part) for part in parts), own]:
        properties = merged.get("properties", {}) | part.get("properties", {})
        required = [*merged.get("required", []), *part.get("required", [])]
        merged |= part | {"properties": properties, "required": required}
    return merged


def _alternatives(schema):
    return schema.get("oneOf") or schema.get("anyOf")


class _Comparison:
    def __init__(self, old, new):
        self.old, self.new = old, new
        self.inside = set()  # the references being compared, since a schema may contain itself

    def routes(self):
        for path, methods in self.old["paths"].items():
            for method, operation in methods.items():
                where = f"{method.upper()} {path}"
                if now := self.new["paths"].get(path, {}).get(method):
                    yield from self.parameters(where, operation, now)
                    yield from self.bodies(where, operation, now)
                else:
                    yield f"{where}: removed"

    def parameters(self, where, old, new):
        before, after = (
            {f"{each['in']} parameter {each['name']}": each for each in operation.get("parameters", [])}
            for operation in (old, new)
        )
        for name in before.keys() - after.keys():
            yield f"{where} {name}: removed"
        for name, parameter in after.items():
            if parameter.get("required") and not before.get(name, {}).get("required"):
                yield f"{where} {name}: now required"
            if name in before:
                yield from self.value(f"{where} {name}", before[name]["schema"], parameter["schema"], True)

    def bodies(self, where, old, new):
        before, after = old.get("requestBody", {}), new.get("requestBody", {})
        if after.get("required") and not before.get("required"):
            yield f"{where} request: now required"
        yield from self.content(f"{where} request", before, after, True)
        for status, answer in old["responses"].items():
            if status in new["responses"]:
                yield from self.content(f"{where} {status}", answer, new["responses"][status], False)
            elif status.startswith("2"):
                yield f"{where} {status}: removed"

    def content(self, where, old, new, is_input):
        for media, body in old.get("content", {}).items():
            if now := new.get("content", {}).get(media):
                yield from self.value(where, body.get("schema", {}), now.get("schema", {}), is_input)
            else:
                yield f"{where} as {media}: removed"

    def value(self, where, old, new, is_input):
        pair = (old.get("$ref"), new.get("$ref"))
        if pair[0] and pair in self.inside:
            return []
        self.inside.add(pair)
        found = list(self.resolved_value(where, _resolved(self.old, old), _resolved(self.new, new), is_input))
        self.inside.discard(pair)
        return found

    def resolved_value(self, where, old, new, is_input):
        if _alternatives(old) or _alternatives(new):
            for form in _alternatives(old) or [old]:
                if all(self.value(where, form, other, is_input) for other in _alternatives(new) or [new]):
                    yield f"{where}: one of its forms changed"
            return
        yield from _type_changes(where, old, new, is_input)
        for choice in old.get("enum", []):
            if choice not in new.get("enum", [choice]):
                yield f"{where}: value {choice!r} removed"
        if is_input:
            yield from _tighter_limits(where, old, new)
        for inner in ("items", "additionalProperties"):
            if isinstance(old.get(inner), dict) and isinstance(new.get(inner), dict):
                yield from self.value(f"{where}[]", old[inner], new[inner], is_input)
        yield from self.fields(where, old, new, is_input)

    def fields(self, where, old, new, is_input):
        other_way = "readOnly" if is_input else "writeOnly"
        before, after = (
            {name: field for name, field in schema["properties"].items() if not field.get(other_way)}
            for schema in (old, new)
        )
        for name, field in before.items():
            if name not in after:
                yield f"{where}.{name}: removed"
                continue
            yield from self.value(f"{where}.{name}", field, after[name], is_input)
            if not is_input and name in old["required"] and name not in new["required"]:
                yield f"{where}.{name}: may now be absent"
        for name in after if is_input else ():
            if name in new["required"] and not (name in before and name in old["required"]):
                yield f"{where}.{name}: now required"


def _type_changes(where, old, new, is_input):
    """Input may come to accept more, and output to promise more."""
    narrow, wide = (old, new) if is_input else (new, old)
    for key in ("type", "format"):
        if wide.get(key) not in (None, narrow.get(key)) and (narrow.get(key), wide[key]) not in WIDER_INPUT:
            yield f"{where}: {key} changed from {old.get(key)} to {new.get(key)}"
    if narrow.get("nullable") and not wide.get("nullable") and "type" in wide:
        yield f"{where}: {'no longer takes' if is_input else 'may now be'} null"


def _tighter_limits(where, old, new):
    tighter = [key for key in UPPER_BOUNDS if new.get(key, math.inf) < old.get(key, math.inf)]
    tighter += [key for key in LOWER_BOUNDS if new.get(key, -math.inf) > old.get(key, -math.inf)]
    tighter += [key for key in ("enum", "pattern") if key in new and key not in old]
    for key in tighter:
        yield f"{where}: {key} now allows less"
