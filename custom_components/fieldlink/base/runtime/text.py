"""Text for the user: translated where Home Assistant does not do it, and escaped."""

from collections.abc import Mapping
import re

from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_cached_translations

from ...const import DOMAIN

_MARKUP = re.compile(r"[\\`*_{}\[\]()<>#!|~&:@.]")


def translated(hass: HomeAssistant, key: str, /, **placeholders: object) -> str:
    """One of our strings in the system's language."""
    category = key.partition(".")[0]
    for language in (hass.config.language, "en"):
        strings = async_get_cached_translations(hass, language, category, DOMAIN)
        if text := strings.get(f"component.{DOMAIN}.{key}"):
            return text.format(**placeholders)
    return key


def as_text(text: str) -> str:
    """Escape a name for a description, which is rendered as Markdown."""
    return _MARKUP.sub(lambda sign: f"&#{ord(sign[0])};", " ".join(text.split()))


def placeholders(facts: Mapping[str, object]) -> dict[str, str]:
    """Each fact as `{name}` for titles and errors, and as `{name_md}` for Markdown."""
    plain = {name: str(fact) for name, fact in facts.items()}
    return plain | {f"{name}_md": as_text(text) for name, text in plain.items()}
