"""Matching keyword rules against free text."""

from collections.abc import Sequence
from fnmatch import fnmatchcase
from functools import cache
from typing import Any

from cmms.tables import fold

Phrase = frozenset[str]
# Stands in for "*" while punctuation is folded away.
_STAR = "qqstarqq"


def phrases_of(text: str) -> list[Phrase]:
    """The comma-separated alternatives, each as the terms that must all occur."""
    folded = (fold(part.replace("*", _STAR)).replace(_STAR, "*") for part in text.split(","))
    phrases = (frozenset(term for term in part.split() if term.strip("*")) for part in folded)
    return [phrase for phrase in phrases if phrase]


class Matcher:
    """A log uses few words and fewer mixes of them, so each is worked out once."""

    def __init__(self, rules: Sequence[Any]) -> None:
        self._rules = [(rule, phrases_of(rule.words), phrases_of(rule.unless)) for rule in rules]
        self._terms = {
            term for _rule, words, unless in self._rules for each in words + unless for term in each
        }
        self._patterns = [term for term in self._terms if "*" in term]
        self._terms_of, self._rules_with = cache(self._find_terms), cache(self._find_rules)

    def rules_for(self, text: str) -> list[Any]:
        """Those that match, in the order given."""
        return self._rules_with(frozenset().union(*map(self._terms_of, fold(text).split())))

    def _find_terms(self, word: str) -> set[str]:
        return {term for term in self._patterns if fnmatchcase(word, term)} | ({word} & self._terms)

    def _find_rules(self, terms: Phrase) -> list[Any]:
        return [
            rule
            for rule, words, unless in self._rules
            if any(map(terms.issuperset, words)) and not any(map(terms.issuperset, unless))
        ]
