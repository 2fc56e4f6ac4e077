"""JSON that no view could handle or no database could store is refused before any view sees it."""

import math
import re
from typing import Any

from django.utils.translation import gettext as _
from rest_framework.exceptions import ParseError, ValidationError
from rest_framework.parsers import JSONParser

DEEPEST = 20
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


def flaw_of(value: Any) -> str:
    """What is wrong with parsed JSON, if anything."""
    level = [value]
    for _depth in range(DEEPEST + 1):
        inner: list[Any] = []
        for each in level:
            if isinstance(each, dict):
                inner += [*each, *each.values()]
            elif isinstance(each, list):
                inner += each
            elif isinstance(each, float) and not math.isfinite(each):
                return _("A number is not finite.")
            elif isinstance(each, str) and (found := _UNSTORABLE.search(each)):
                return _("Text may not hold the character U+%(code)04X.") % {"code": ord(found[0])}
        if not (level := inner):
            return ""
    return too_deep()


def too_deep() -> str:
    return _("JSON may be nested at most %(most)d levels deep.") % {"most": DEEPEST}


class JsonParser(JSONParser):
    def parse(self, stream: Any, media_type: str | None = None, parser_context: Any = None) -> Any:
        try:
            value = super().parse(stream, media_type, parser_context)
        except RecursionError as problem:
            raise ParseError(too_deep()) from problem
        if not (flaw := flaw_of(value)):
            return value
        if isinstance(value, dict) and not flaw_of(list(value)):
            raise ValidationError(
                {name: [flaw_of([each])] for name, each in value.items() if flaw_of([each])}
            )
        raise ParseError(flaw)
