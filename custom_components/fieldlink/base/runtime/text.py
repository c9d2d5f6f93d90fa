"""Text for the user: translated where Home Assistant does not do it, and escaped."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
import re

from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_cached_translations

from ...const import DOMAIN
from ...links.errors import FieldlinkError

MAY_BE_DONE = "may_be_done"
"""The key of the text around the cause, if a write was sent and not confirmed."""
_MARKUP = re.compile(r"[\\`*_{}\[\]()<>#!|~&:@.]")
_MAKES_LINKS_OR_STYLES = re.compile(r"[][<>*_`~|\\]|://")


_LANGUAGE: ContextVar[str | None] = ContextVar(f"{DOMAIN}_language", default=None)
_ERROR_PLACES = (
    "exceptions.{}.message",
    "config.error.{}",
    "options.error.{}",
    "config_subentries.person.error.{}",
)


@contextmanager
def in_language(language: str | None) -> Iterator[None]:
    """Translate into a user's language, which is loaded, in place of the system's.

    Keep it to reading: a task that starts within it would name things in that language.
    """
    token = _LANGUAGE.set(language)
    try:
        yield
    finally:
        _LANGUAGE.reset(token)


def translated(hass: HomeAssistant, key: str, /, **placeholders: object) -> str:
    """One of our strings in the system's language."""
    category = key.partition(".")[0]
    for language in (_LANGUAGE.get() or hass.config.language, "en"):
        strings = async_get_cached_translations(hass, language, category, DOMAIN)
        if text := strings.get(f"component.{DOMAIN}.{key}"):
            return text.format(**placeholders)
    return key


def translations(hass: HomeAssistant, prefix: str) -> dict[str, str]:
    """Our strings that begin alike, by the rest of their keys, for another thread."""
    category, start = prefix.partition(".")[0], f"component.{DOMAIN}.{prefix}"
    return {
        key.removeprefix(start): text
        for language in ("en", _LANGUAGE.get() or hass.config.language)
        for key, text in async_get_cached_translations(
            hass, language, category, DOMAIN
        ).items()
        if key.startswith(start)
    }


def cause_text(hass: HomeAssistant, error: FieldlinkError) -> str:
    """An error's own text in the system's language, also if only forms show it."""
    for place in _ERROR_PLACES:
        key = place.format(error.key)
        if (text := translated(hass, key, **error.placeholders)) != key:
            break
    return text


def message_of(hass: HomeAssistant, error: FieldlinkError) -> str:
    """An error in the system's language, and whether its command may have been done."""
    cause = cause_text(hass, error)
    if error.may_be_done:
        return translated(hass, f"exceptions.{MAY_BE_DONE}.message", cause=cause)
    return cause


def as_text(text: str) -> str:
    """Escape a name for a description, which is rendered as Markdown."""
    return _MARKUP.sub(lambda sign: f"&#{ord(sign[0])};", " ".join(text.split()))


def as_plain(text: str) -> str:
    """A name for a notification, which may be shown as Markdown or as it is."""
    return " ".join(_MAKES_LINKS_OR_STYLES.sub(" ", text).split())


def placeholders(facts: Mapping[str, object]) -> dict[str, str]:
    """Each fact as `{name}` for titles and errors, and as `{name_md}` for Markdown.

    A list is only for Markdown, where it has a line for each item.
    """
    found = {}
    for name, fact in facts.items():
        if isinstance(fact, list):
            found[f"{name}_md"] = "\n".join(f"- {as_text(str(item))}" for item in fact)
        else:
            found |= {name: str(fact), f"{name}_md": as_text(str(fact))}
    return found
