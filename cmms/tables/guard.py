"""The apostrophe that keeps a spreadsheet from running CSV text as a formula."""

GUARD = "'"
_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def _needs_guard(text: str) -> bool:
    bare = text.lstrip(GUARD).strip()
    return bare.startswith(_FORMULA_STARTS)


def guard(text: str) -> str:
    return GUARD + text if _needs_guard(text) else text


def unguard(text: str) -> str:
    """Undo guard(). Also reads ="007", the way other programs protect leading zeros."""
    if text.startswith(GUARD) and _needs_guard(text):
        return text[1:].strip()
    if len(text) > 2 and text.startswith('="') and text.endswith('"') and text.count('"') == 2:
        return text[2:-1].strip()
    return text
