"""Turns the lower layers' errors into Home Assistant's translated ones."""

from collections.abc import Iterator
from contextlib import contextmanager

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

from ..const import DOMAIN, LOGGER
from ..links.errors import FieldlinkError, InputError


class UnusableError(FieldlinkError):
    """Trying again will not help until the user acts."""


def translate(
    error: FieldlinkError, kind: type[HomeAssistantError] = HomeAssistantError
) -> HomeAssistantError:
    """The same error, as Home Assistant shows it."""
    return kind(
        translation_domain=DOMAIN,
        translation_key=error.key,
        translation_placeholders=error.placeholders,
    )


@contextmanager
def translated_errors() -> Iterator[None]:
    """Wrap whatever a user's command does."""
    try:
        yield
    except InputError as err:
        raise translate(err, ServiceValidationError) from err
    except FieldlinkError as err:
        raise translate(err) from err


class OutageLog:
    """Logs an outage once for each of its causes, and once when it ends."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._causes: set[str] = set()

    def report(self, error: FieldlinkError) -> None:
        if error.key not in self._causes:
            self._causes.add(error.key)
            LOGGER.warning("%s: %s", self._name, translate(error))

    def end(self) -> None:
        if self._causes:
            self._causes.clear()
            LOGGER.info("%s is working again", self._name)
