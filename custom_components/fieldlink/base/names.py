"""Translated text for places that Home Assistant does not translate itself."""

from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_cached_translations

from ..const import DOMAIN


def translated(hass: HomeAssistant, key: str, /, **placeholders: object) -> str:
    """One of our strings in the system's language."""
    category = key.partition(".")[0]
    for language in (hass.config.language, "en"):
        strings = async_get_cached_translations(hass, language, category, DOMAIN)
        if text := strings.get(f"component.{DOMAIN}.{key}"):
            return text.format(**placeholders)
    return key
