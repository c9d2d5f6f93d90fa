"""Translates the lower layers' errors, and logs failures without repeating them."""

from collections.abc import Iterator
from contextlib import contextmanager
from traceback import walk_tb
from typing import Any, Self

from homeassistant.core import async_get_hass
from homeassistant.exceptions import (
    HomeAssistantError,
    ServiceValidationError,
    Unauthorized,
)

from ...const import DOMAIN, LOGGER
from ...links.errors import FieldlinkError, InputError
from .text import MAY_BE_DONE, cause_text


class UnusableError(FieldlinkError):
    """A failure that no retry will mend until the user acts."""


class AdminOnlyError(FieldlinkError):
    """What an ordinary user has asked for is left to administrators."""


class _ExplainedUnauthorized(Unauthorized):
    """Home Assistant's refusal of a user, with the reason in their language."""

    def __init__(self, **translation: Any) -> None:
        super().__init__()
        HomeAssistantError.__init__(self, **translation)


def translate(
    error: FieldlinkError, kind: type[HomeAssistantError] = HomeAssistantError
) -> HomeAssistantError:
    """The same error, as Home Assistant shows it."""
    if error.may_be_done:
        error = FieldlinkError(MAY_BE_DONE, cause=cause_text(async_get_hass(), error))
    return kind(
        translation_domain=DOMAIN,
        translation_key=error.key,
        translation_placeholders=error.placeholders,
    )


@contextmanager
def translated_errors() -> Iterator[None]:
    """Raise our errors as translated ones, around whatever a user's command does."""
    try:
        yield
    except InputError as err:
        raise translate(err, ServiceValidationError) from err
    except AdminOnlyError as err:
        raise translate(err, _ExplainedUnauthorized) from err
    except FieldlinkError as err:
        raise translate(err) from err


class Attempt:
    """Wraps what a form submits, and keeps our error for the form to show."""

    error: FieldlinkError | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: object, traceback: object) -> bool:
        self.error = error if isinstance(error, FieldlinkError) else None
        return self.error is not None


class OutageLog:
    """Logs an outage once for each of its causes, and once when it ends."""

    def __init__(self, name: str) -> None:
        self.cause: FieldlinkError | None = None
        """The latest, while the outage lasts."""
        self._name = name
        self._causes: set[str] = set()

    def report(self, error: FieldlinkError) -> None:
        # A copy, as the error's traceback would keep its frames alive.
        self.cause = FieldlinkError(error.key, **error.placeholders)
        if error.key not in self._causes:
            self._causes.add(error.key)
            LOGGER.warning("%s: %s", self._name, translate(self.cause))

    def end(self) -> None:
        self.cause = None
        if self._causes:
            self._causes.clear()
            LOGGER.info("%s is working again", self._name)


class ExceptionLog:
    """Logs each unexpected exception once, with its traceback."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._logged: set[object] = set()

    def report(self, what: str, error: BaseException, *, private: bool = False) -> None:
        """Log an exception. A `private` one's message may hold a card id or a name."""
        cause = error.__cause__ or error
        places = [(frame.f_code, line) for frame, line in walk_tb(cause.__traceback__)]
        if (key := (type(cause), *places[-1:])) in self._logged:
            return
        self._logged.add(key)
        if private:
            hidden = Exception(f"{type(error).__name__}, whose message is hidden")
            error = hidden.with_traceback(error.__traceback__)
        LOGGER.error("%s: unexpected error in %s", self._name, what, exc_info=error)

    @contextmanager
    def contained(self, what: str, *, private: bool = False) -> Iterator[None]:
        """Keep an exception from a listener or from Home Assistant with its call."""
        try:
            yield
        except Exception as err:  # noqa: BLE001  # their errors share no base
            self.report(what, err, private=private)
