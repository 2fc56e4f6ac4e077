"""From bytes to text."""

import codecs
import re
from typing import NamedTuple

from charset_normalizer import from_bytes
from django.utils.translation import gettext as _

from ..table import TableError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_WESTERN = ("áéíóúñü¿¡", "áàâãçéêíóôõú", "äöüß", "àâçéèêëîïôùûœ", "åäöæøé", "àèéìòù")
_CYRILLIC = ("абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїє",)
# The alphabets written in each code page, in order of preference.
_CODE_PAGES = {
    "cp1252": _WESTERN,
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áéíóöőúüű"),
    "cp1251": _CYRILLIC,
    "cp850": _WESTERN[:4],
    "cp866": _CYRILLIC,
}
_SIGNS = "€£°ºªµØø±²½×§№«»–—‘’“”„…\u00a0"
_FOREIGN_WORD = re.compile(rb"[A-Za-z]?[\x80-\xff]+[A-Za-z]?")
_SAMPLE_BYTES = 200_000


class Decoded(NamedTuple):
    text: str
    encoding: str
    guessed: bool


def decode(content: bytes, encoding: str | None) -> Decoded:
    """A byte-order mark outranks `encoding`, which outranks a guess."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    name = marked or encoding or _unmarked_utf16(content)
    guessed = False
    if name is None:
        _refuse_binary(content[:_SAMPLE_BYTES].decode("latin-1"))
        guessed = not _is_mostly_utf8(content)
        name = _guess_code_page(content) if guessed else "utf-8"
    try:
        text = content.decode(name)
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(name, "replace").count("\n") + 1
        raise TableError(
            _("Line %(line)s is not valid %(encoding)s text. Name the encoding, or save the file as UTF-8.")
            % {"line": line, "encoding": name}
        ) from error
    except (LookupError, ValueError) as error:
        raise TableError(_("“%(encoding)s” is not a known encoding.") % {"encoding": name}) from error
    # Joined files have marks in the middle; old programs pad the end.
    text = text.removeprefix("\ufeff").replace("\n\ufeff", "\n").rstrip("\x00\x1a")
    if (position := text.find("\x00")) >= 0:
        raise TableError(
            _("Line %(line)s holds a zero byte: the file is damaged, or is not text.")
            % {"line": text.count("\n", 0, position) + 1}
        )
    return Decoded(text, name, guessed)


def _unmarked_utf16(content: bytes) -> str | None:
    sample = content[:4000]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 40 and min(even, odd) < max(even, odd) / 10 and len(content) % 2 == 0:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _refuse_binary(sample: str) -> None:
    if len(re.findall(r"[\x00-\x08\x0e-\x19]", sample.rstrip("\x00"))) > 2 + len(sample) / 50:
        raise TableError(_("The file is not a table. Save it as CSV, XLSX, XLS, ODS or JSON."))


def _is_mostly_utf8(content: bytes) -> bool:
    """A UTF-8 file with a damaged byte must be refused, not garbled as a code page."""
    text = content.decode("utf-8", "surrogateescape")
    if text.isascii():
        return True
    invalid = len(content) - len(text.encode("utf-8", "ignore"))
    return len(text) - len(text.encode("ascii", "ignore")) - invalid >= invalid


def _guess_code_page(content: bytes) -> str:
    # A log is mostly codes and numbers, which mislead general detectors: ask first whose alphabet fits.
    sample = content[max(0, _first_foreign_byte(content) - 100) :][:_SAMPLE_BYTES]
    words = _FOREIGN_WORD.findall(sample)[:2000]
    scores = {
        name: max(
            sum(_fits(word.decode(name, "replace"), alphabet) for word in words) for alphabet in letters
        )
        for name, letters in _CODE_PAGES.items()
    }
    best = max(scores, key=lambda name: scores[name])
    if scores[best] >= 0.6 * len(words) or sum(map(len, words)) < 30:
        return best
    match = from_bytes(sample).best()
    return match.encoding if match else best


def _first_foreign_byte(content: bytes) -> int:
    found = re.search(rb"[\x80-\xff]", content)
    return found.start() if found else 0


def _fits(word: str, alphabet: str) -> bool:
    letters = [letter for letter in word.lower() if letter not in _SIGNS]
    foreign = [letter for letter in letters if not letter.isascii()]
    if not all(letter in alphabet for letter in foreign):
        return False
    if alphabet in _CYRILLIC:
        return len(foreign) == len(letters)
    return len(foreign) < 3 or len(foreign) < len(letters)
