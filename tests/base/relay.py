"""An output's driver with all that it is given, and a relay in place of a device."""

import asyncio

from custom_components.fieldlink.base.runtime.availability import Availability
from custom_components.fieldlink.base.runtime.errors import ExceptionLog
from custom_components.fieldlink.base.runtime.issues import Issues
from custom_components.fieldlink.base.runtime.outputs import OutputDriver
from custom_components.fieldlink.base.runtime.state_file import StateFile
from custom_components.fieldlink.base.runtime.supervisor import Supervisor, loop_time

FLAG = "off_pending_1"


class Relay:
    """Notes each write with its time, and fails with the errors that it is given."""

    def __init__(self, hass, state=None):
        self.start, self.is_on, self.delay = loop_time(), False, 0
        self.writes, self.errors = [], []
        self.phases = []
        """At each write: whether it begins, whether it ends, and the stored flag."""
        log = ExceptionLog("Device")
        self.tasks = Supervisor(hass, "Device", log, Issues(hass, "entry", log))
        self.state = state or StateFile(hass, "entry")
        self.availability = Availability("Device", is_up=True)
        self.driver = None
        self.driver = OutputDriver(
            FLAG, self.state, self.availability, self.tasks, self._write, self._ask
        )

    async def _ask(self):
        return self.is_on

    async def _write(self, on):
        self.writes.append((round(loop_time() - self.start, 3), on))
        if driver := self.driver:
            flag = self.state.data.get(FLAG)
            self.phases.append((driver.is_beginning, driver.is_ending, flag))
        await asyncio.sleep(self.delay)
        if self.errors:
            raise self.errors.pop(0)
        self.is_on = on
