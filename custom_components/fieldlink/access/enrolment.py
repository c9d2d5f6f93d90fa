"""Catches the cards that are shown while a person's form is open."""

import asyncio
from dataclasses import dataclass, field

from homeassistant.core import HomeAssistant
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN

_MOST_OFFERED = 10


@dataclass(eq=False)
class Enrolment:
    """The cards that one open form has seen or waits for."""

    unknown: dict[str, str] = field(default_factory=dict)
    """The readers by tag id, for cards that are nobody's. The latest is last."""
    awaited: asyncio.Future[tuple[str, str]] | None = None
    """Set while the form asks for a card. It gets the tag id and the reader."""
    reader: str | None = None
    """Where the card is awaited, if not everywhere."""


_OPEN_FORMS: HassKey[list[Enrolment]] = HassKey(f"{DOMAIN}_enrolments")


def open_forms(hass: HomeAssistant) -> list[Enrolment]:
    """The enrolments under way. They outlast a reload of the entry, as forms do."""
    return hass.data.setdefault(_OPEN_FORMS, [])


def offer_card(
    hass: HomeAssistant, reader: str, tag_id: str, *, is_known: bool
) -> bool:
    """Show a card to the open forms. True if one asked for it, so that no door may."""
    for form in open_forms(hass):
        # Elsewhere than at the chosen reader, a known card is someone going in.
        is_meant = form.reader == reader or not (form.reader or is_known)
        if form.awaited and not form.awaited.done() and is_meant:
            form.awaited.set_result((tag_id, reader))
            return True
    for form in () if is_known else open_forms(hass):
        form.unknown.pop(tag_id, None)
        form.unknown[tag_id] = reader
        if len(form.unknown) > _MOST_OFFERED:
            del form.unknown[next(iter(form.unknown))]
    return False
