"""The campaign's commands to outputs, and what the devices' histories say of them."""

import asyncio
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

from homeassistant.components import switch
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er

from tests.common import act, call, pulse, state, until

from .causes import MISSHOWN, Command, Spells
from .saboteur import REBOOT

MAY_BE_DONE = "may have been carried out"
# A request that has left when its command fails still takes this long to be heard.
_ON_THE_WIRE = 0.05
_PULSE = 2


@dataclass
class Switching(Command):
    wanted: bool = True
    is_pulse: bool = False
    was_available: bool = True

    @property
    def says_it_may_be_done(self):
        return MAY_BE_DONE in str(self.error)


@dataclass(eq=False)
class Output:
    entity: str
    device: object
    history: object
    """Gives the times at which the device wrote a level, each with that level."""
    is_on: object
    commands: list = field(default_factory=list)

    def moves(self):
        level = False
        for at, on in self.history():
            if bool(on) != level:
                yield at, (level := bool(on))


def _outputs(site):
    for r in site.readers:
        entity = f"switch.umka200_{r.serial}_output"
        yield Output(entity, r, lambda r=r: r.output_history, lambda r=r: r.output_on)
    for m in site.modules:
        yield Output(
            f"switch.relay_module_{m.address}_relay_1",
            m,
            lambda m=m: ((s.time, s.on) for s in m.switchings),
            partial(m.is_on, 1),
        )
    board = site.controller
    for n in range(6):
        yield Output(
            f"switch.terminal_08090a_relay_{n + 1}",
            board,
            lambda n=n: ((at, o.relays >> n & 1) for at, o in board.output_history),
            lambda n=n: bool(board.outputs.relays >> n & 1),
        )


class Switches:
    """Switches and pulses the outputs that no door owns, available or not."""

    def __init__(self, building, chance, record, doors):
        self.hass, self.site, self.chance = building.hass, building, chance
        self.counts, self.findings = Counter(), Counter()
        self.misshown = Spells(MISSHOWN)
        self._record = record
        self._all = list(_outputs(building))
        owned = {door.switch for door in doors}
        self._own = [output for output in self._all if output.entity not in owned]
        self._latest = {}

    @property
    def commands(self):
        return [command for output in self._own for command in output.commands]

    def truths(self):
        return {o.entity: "on" if o.is_on() else "off" for o in self._all}

    async def command_some(self):
        self._latest = {}
        for output in self.chance.sample(self._own, 5):
            await asyncio.sleep(self.chance.uniform(0, 1.5))
            await self._command(output)

    async def watch(self):
        """Note for how long an entity belies its device after a failed command."""
        while True:
            await asyncio.sleep(0.1)
            for output in self._own:
                command = self._latest.get(output)
                wrong = "off" if output.is_on() else "on"
                if (
                    command
                    and command.error
                    and state(self.hass, output.entity) == wrong
                ):
                    now = self.hass.loop.time()
                    self.misshown.note(output.entity, output.device, now)
                else:
                    self.misshown.end(output.entity)

    async def wait_for_pulses(self, seconds):
        """What a pulse has switched on must go off by itself."""
        pulsed = [output for output, last in self._latest.items() if last.is_pulse]
        with suppress(TimeoutError):
            await until(lambda: not any(o.is_on() for o in pulsed), seconds, 0.1)
        self.findings["pulse never ended"] += sum(o.is_on() for o in pulsed)

    def judge(self):
        """Hold each command against its output's moves, and each move against them."""
        for output in self._own:
            reboots = [
                t for t in self._record.outages(output.device) if t.what == REBOOT
            ]
            moves = [
                (at, on)
                for at, on in output.moves()
                if on or not any(t.start <= at <= t.end for t in reboots)
            ]
            for command in output.commands:
                self._judge_command(command, moves, reboots)
            for at, on in moves:
                earlier = [c for c in output.commands if c.began <= at]
                if not (earlier and _allows(earlier[-1], at, on)):
                    self.findings[f"{output.entity} moved unasked at {at:.3f}"] += 1

    def _judge_command(self, command, moves, reboots):
        began, ended = command.began, command.ended + _ON_THE_WIRE
        was_done = any(
            began <= at <= ended and on == command.wanted for at, on in moves
        )
        where = f"{command.name} at {began:.3f}"
        if command.error is None:
            self.counts["done"] += 1
            dropped = not command.wanted and any(
                began <= t.start <= ended for t in reboots
            )
            self.findings[f"{where} wrongly reported as done"] += not (
                was_done or dropped
            )
            return
        self.findings[f"{where} has no translated error"] += not command.is_translated
        if command.says_it_may_be_done:
            self.counts[f"may be done, and was{'' if was_done else ' not'}"] += 1
        else:
            self.counts[
                "failed" if command.was_available else "refused as unavailable"
            ] += 1
            self.findings[f"{where} was done, but: {command.error}"] += was_done

    async def _command(self, output):
        hass, now, wanted = self.hass, self.hass.loop.time, not output.is_on()
        entity = hass.data[switch.DATA_COMPONENT].get_entity(output.entity)
        is_available = bool(entity and entity.available)
        is_pulse = wanted and self.chance.random() < 0.4
        action = "turn_on" if wanted else "turn_off"
        if not is_available:
            # Home Assistant skips the entity itself, so this must simply move nothing.
            await call(hass, action, output.entity)
            self.counts["skipped by Home Assistant"] += 1
        own_action = self._own_action(output, wanted, is_pulse)
        if own_action and (not is_available or self.chance.random() < 0.3):
            send = own_action
        elif is_pulse:
            send = partial(pulse, hass, output.entity, _PULSE)
        elif is_available:
            send = partial(call, hass, action, output.entity)
        else:
            return
        name = f"{'pulse' if is_pulse else action} of {output.entity}"
        command = self._latest[output] = Switching(
            name,
            output.device,
            now(),
            also_needs=("disk",) if is_pulse else (),
            wanted=wanted,
            is_pulse=is_pulse,
            was_available=is_available,
        )
        output.commands.append(command)
        self.counts["pulses"] += is_pulse
        try:
            await send()
        except HomeAssistantError as err:
            command.error = err
        command.ended = now()

    def _own_action(self, output, wanted, is_pulse):
        """The family's action that does the same, which no one skips."""
        device_id = er.async_get(self.hass).async_get(output.entity).device_id
        if output.device in self.site.readers:
            name, fields = "umka200_pulse_output", {"duration": _PULSE}
        elif output.device in self.site.modules:
            name, fields = "iridium_set_channel", {"channel": "104", "value": wanted}
        else:
            relay = f"relay_{output.entity[-1]}"
            name, fields = "terminal_set_outputs", {"outputs": {relay: wanted}}
        if is_pulse != ("duration" in fields):
            return None
        return partial(act, self.hass, name, device_id, **fields)


def _allows(command, at, on):
    """Whether this, the last command before a move, accounts for it."""
    if command.is_pulse and not on:
        return True
    return on == command.wanted and at <= command.ended + _ON_THE_WIRE
