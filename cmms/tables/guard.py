"""The apostrophe that keeps CSV text from being run as a formula, or left out as a total."""

from collections.abc import Sequence

from .reading.shapes import is_footer_text, is_total_label, looks_like_footer, looks_like_total
from .text import GUARD

_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def guard(text: str, row: Sequence[str]) -> str:
    if _bare(text).startswith(_FORMULA_STARTS) or _has_guard(text):
        return GUARD + text
    if text == next(filter(None, row), None) and (looks_like_total(row) or looks_like_footer(row)):
        return GUARD + text
    return text


def unguard(text: str) -> str:
    """Undo guard(). Also reads ="007", the way other programs protect leading zeros."""
    if _has_guard(text):
        return text[1:].strip()
    if len(text) > 2 and text.startswith('="') and text.endswith('"') and text.count('"') == 2:
        return text[2:-1].strip()
    return text


def _has_guard(text: str) -> bool:
    """Any other apostrophe at the start belongs to the text."""
    if not text.startswith(GUARD):
        return False
    bare = _bare(text)
    return bare.startswith(_FORMULA_STARTS) or is_total_label(bare) or is_footer_text(bare)


def _bare(text: str) -> str:
    return text.lstrip(GUARD).strip()
