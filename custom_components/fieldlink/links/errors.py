"""The errors of every layer. Each names the translation that explains it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Protocol


class FieldlinkError(Exception):
    """A failure that the user can be told about."""

    field: str | None = None
    """The form's field whose value caused it, if the code that read it has said so."""
    subject: str | None = None
    """The name of the one at fault, if many were to be changed."""
    offer: Mapping[str, object] = {}
    """Values that would work, for a form to show in place of the typed ones."""
    may_be_done = False
    """A write had gone out before this, so the device may have carried it out."""

    def __init__(self, key: str, **placeholders: object) -> None:
        self.key = key
        self.placeholders = {name: str(value) for name, value in placeholders.items()}
        super().__init__(key, *self.placeholders.values())


class InputError(FieldlinkError):
    """What the user asked for cannot be right."""


class LinkError(FieldlinkError):
    """The port or gateway cannot be used."""


class OnLost(Protocol):
    """Is told that a port has gone."""

    def __call__(self, key: str = "connection_lost") -> None:
        """Take the key of the error that says why."""


class ReaderError(LinkError):
    """The code that reads a link has raised. The exception is this one's cause."""

    def __init__(self) -> None:
        super().__init__("internal_error")


class NoReplyError(FieldlinkError):
    """The link works, but the device did not answer. The key names the likely cause."""

    def __init__(self, waited: float, key: str = "no_reply", **facts: object) -> None:
        super().__init__(key, **facts)
        self.waited = waited


class RefusedError(FieldlinkError):
    """The device answered that it will not or cannot do it."""


class ProtocolError(FieldlinkError):
    """Bytes that the protocol does not allow."""

    def __init__(self, detail: str) -> None:
        super().__init__("bad_reply")
        self.add_note(detail)
        self.detail = detail


@contextmanager
def after_a_write(has_gone_out: bool = True) -> Iterator[None]:
    """Wrap what follows a write. A failure of that does not undo the write."""
    try:
        yield
    except FieldlinkError as err:
        err.may_be_done |= has_gone_out
        raise
