"""Raises and clears the repair issues of one entry, or of something entries share."""

from collections.abc import Collection, Mapping
from typing import Self

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import issue_registry as ir

from ...const import DOMAIN
from .errors import ExceptionLog
from .text import placeholders

type Facts = Mapping[str, object]


class Issues:
    """The issues whose ids are `<key>_<owner>_<subject>`.

    They outlast a reload, so that one which the user has ignored stays ignored.
    """

    def __init__(self, hass: HomeAssistant, owner: str, log: ExceptionLog) -> None:
        self._hass = hass
        self._owner = owner
        self._log = log

    @classmethod
    def of(cls, hass: HomeAssistant, entry: ConfigEntry) -> Self:
        """The issues of an entry that is not running."""
        return cls(hass, entry.entry_id, ExceptionLog(entry.title))

    def create(
        self,
        key: str,
        subject: str = "",
        facts: Facts | None = None,
        *,
        severity: ir.IssueSeverity = ir.IssueSeverity.WARNING,
        fix: Mapping[str, str] | None = None,
        is_news: bool = False,
    ) -> None:
        """Raise or update an issue. With `fix`, it has a flow that gets that data.

        One that `is_news` tells of what has happened, and stays until it is read.
        """
        with self._log.contained("raising a repair"):
            ir.async_create_issue(
                self._hass,
                DOMAIN,
                self._id(key, subject),
                data=None if fix is None else dict(fix),
                is_fixable=is_news or fix is not None,
                is_persistent=is_news,
                severity=severity,
                translation_key=key,
                translation_placeholders=placeholders(facts or {}),
            )

    def delete(self, key: str, subject: str = "") -> None:
        self._delete([self._id(key, subject)])

    def replace(self, key: str, current: Mapping[str, Facts]) -> None:
        """Make these, by subject, the only issues with that key."""
        for subject, facts in current.items():
            self.create(key, subject, facts)
        kept = {self._id(key, subject) for subject in current}
        own = {name for name in self._ids() if name.startswith(self._id(key, ""))}
        self._delete(own - kept)

    def delete_all(self) -> None:
        self._delete(self._ids())

    def _id(self, key: str, subject: str) -> str:
        return f"{key}_{self._owner}_{subject}"

    def _ids(self) -> list[str]:
        return [
            issue_id
            for domain, issue_id in ir.async_get(self._hass).issues
            if domain == DOMAIN and f"_{self._owner}_" in issue_id
        ]

    def _delete(self, issue_ids: Collection[str]) -> None:
        with self._log.contained("clearing a repair"):
            for issue_id in issue_ids:
                ir.async_delete_issue(self._hass, DOMAIN, issue_id)
