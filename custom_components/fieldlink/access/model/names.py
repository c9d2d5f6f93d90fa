"""The names of doors, people and groups."""

import unicodedata

from ...links.errors import InputError

LONGEST_NAME = 100


def clean_name(typed: str) -> str:
    """A name with single spaces, or an error."""
    name = " ".join(typed.split())
    # A lone surrogate could not be stored.
    if not 0 < len(name) <= LONGEST_NAME or not is_text(name):
        raise InputError("invalid_name", limit=LONGEST_NAME)
    return name


def is_text(text: str) -> bool:
    """Whether it is free of what is no character."""
    return not any("\ud800" <= sign <= "\udfff" or sign == "\0" for sign in text)


def folded(name: str) -> str:
    """What names that differ only in case, spacing or the dots of ё have in common."""
    composed = unicodedata.normalize("NFC", name)
    return " ".join(composed.split()).casefold().replace("ё", "е")


def fitted(typed: str) -> str:
    """As much of a text as can be a name, for one that cannot be refused."""
    return " ".join("".join(filter(is_text, typed)).split())[:LONGEST_NAME].strip()
