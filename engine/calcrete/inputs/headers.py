"""Which input a header names, and in which unit."""

import re
from collections.abc import Iterable, Mapping
from difflib import SequenceMatcher
from functools import cache, lru_cache

from calcrete.calc.model import Model
from calcrete.inputs.spelling import parse_unit, split_unit, squeeze, tidy

_LONGEST = 120  # a longer text is a note


@cache
def _names(model: Model) -> dict[str, str]:
    inputs = model.inputs.values()
    aliases = {squeeze(name): item.key for item in inputs for name in (item.symbol, *item.aliases)}
    labels = {squeeze(item.label.template): item.key for item in inputs}
    return labels | aliases | {squeeze(key): key for key in model.inputs}


def _key(name: str, names: Mapping[str, str]) -> str | None:
    """From a name, or from a name and a symbol that agree."""
    if squeeze(name) in names:
        return names[squeeze(name)]
    for gap in re.finditer(r"[\s,(/]+", name):
        first, second = (names.get(squeeze(part)) for part in (name[: gap.start()], name[gap.end() :]))
        if first and first == second:
            return first
    return None


@lru_cache(maxsize=4096)
def read_header(header: str, model: Model) -> tuple[str, str] | None:
    """The input's key, and its unit as typed."""
    if len(header) > _LONGEST:
        return None
    for name, unit in [(tidy(header), ""), *split_unit(header)]:
        if key := _key(name, _names(model)):
            # An amount such as “5 m” or a word after a comma may be a remark. Only numbers need a unit.
            return key, unit if model.inputs[key].numeric else ""
    return None


def unit_in(text: str) -> str:
    """The unit that a cell holds alone or after a name, as typed."""
    if parse_unit(text) is not None:
        return text
    return next((unit for _name, unit in split_unit(text[:_LONGEST]) if parse_unit(unit) is not None), "")


def resembled(header: str, model: Model, absent: Iterable[str]) -> str | None:
    """The input without a column that this unknown header may have been meant for."""
    name = next((name for name, _unit in split_unit(header[:_LONGEST])), header[:_LONGEST])
    typed, parts = squeeze(name), {squeeze(part) for part in re.split(r"[\s,()]+", name)}
    if typed in {squeeze(result.key) for result in model.results}:
        return None
    for key in absent:
        for known in (key, *model.inputs[key].aliases):
            plain, symbolic = squeeze(known), "_" in known
            if symbolic and (plain in parts or (len(typed) > 1 and _one_slip(typed, plain))):
                return key
            if len(plain) > 4 and SequenceMatcher(None, typed, plain).ratio() >= 0.8:
                return key
            if (len(plain) > 7 and plain in typed) or (
                known == key and not symbolic and _one_slip(typed, key) and len(key) > 3
            ):
                return key
    return None


def _one_slip(typed: str, known: str) -> bool:
    """One letter added, dropped or changed, or two swapped."""
    while typed and typed[:1] == known[:1]:
        typed, known = typed[1:], known[1:]
    swapped = typed[1:2] + typed[:1] + typed[2:]
    return known in (typed[1:], swapped) or known[1:] in (typed, typed[1:])
