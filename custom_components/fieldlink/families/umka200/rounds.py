"""Decides what a reader is asked in each round, and asks it."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import partial

from ...base.entities.device import Device
from ...base.runtime.supervisor import Job, Supervisor, loop_time, part
from ...links.errors import NoReplyError, ProtocolError, RefusedError
from ...protocols.umka200 import native
from ...protocols.umka200.client import Umka200Client
from ...protocols.umka200.models import Technology
from .cards import CardPoller
from .entities import INPUT, INPUT_PULL, OUTPUT, SUPPLY
from .radio_tags import RadioTags

ATTEMPTS = 3
ROUND_INTERVAL = 0.05
# A round that begins sooner after a regular one reads only the usual cards.
_REGULAR_AFTER = 1.5 * ROUND_INTERVAL
# A request that a live reader ignores is repeated after this many time-outs.
_IGNORED_FACTOR = 20
_IGNORED_CARD_POLL = 5.0
_HELD_CARD_POLL = 0.2
# Once rounds are this slow, all but the cards and the input are read only in some.
_SLOW_ROUND, _ROUNDS_SKIPPED = 2.0, 4
# Once rounds take this long, they are kept short for the cards that are expected.
_BUSY_ROUND = 0.08
# In short rounds: the longest gaps between reads of the input and of another kind of
# card, and how late any other read may be.
_INPUT_GAP, _CARD_GAP, _LATENESS = 0.8, 1.42, 1.5
# Of three short rounds, one is for the input and one for another kind of card.
_SLOTS, _INPUT_SLOT, _CARD_SLOT = 3, 0, 1
_SMOOTHING = 0.25
_MISSES_FOR_A_REPAIR = 6
_ISSUE = "umka200_cards_unanswered"


@dataclass(slots=True, eq=False)
class _Poll:
    """A read that this firmware may not know. Only the input read proves it alive."""

    read: Callable[[], Awaitable[bool | None]]
    """True asks for the next round, whatever the interval."""
    interval: float
    technology: Technology | None = None
    forget: Callable[[], None] | None = None
    job: Job | None = None
    """Set for a side job, whose faults do not take the reader down."""
    due: float = 0.0
    misses: int = 0
    may_have_issue: bool = True

    @property
    def deadline(self) -> float:
        return self.due + (_CARD_GAP if self.technology else _LATENESS)


@part
class Rounds:
    """Runs one reader's polls, each at its own interval."""

    _client: Umka200Client
    _device: Device
    _cards: CardPoller
    _radio_tags: RadioTags
    _tasks: Supervisor

    def __post_init__(self) -> None:
        self._last_round = self._usual_round = self._input_read_at = 0.0
        self._regular_from = 0.0
        self._short_rounds = 0
        self._is_resuming = False
        self._pulled_up: bool | None = None
        # With no tag followed, the table is read only to offer tags in the options.
        radio_interval = 1.0 if self._radio_tags.follows_any else 5.0
        self._output_poll = _Poll(
            self._async_read_output,
            1.0,
            forget=lambda: self._device.publish(OUTPUT, None),
        )
        self._polls = [
            *(
                _Poll(partial(self._cards.async_sweep, t), 0.0, t)
                for t in self._cards.technologies
            ),
            self._output_poll,
            _Poll(
                self._radio_tags.async_sweep,
                radio_interval,
                forget=self._radio_tags.forget,
                job=Job.RADIO_TAGS,
            ),
            _Poll(
                self._async_read_supply,
                30.0,
                forget=lambda: self._device.publish(SUPPLY.key, None),
                job=Job.SUPPLY,
            ),
        ]
        for technology in set(Technology).difference(self._cards.technologies):
            self._tasks.issues.delete(_ISSUE, technology)

    def start_over(self) -> None:
        """Make every poll due, in the turn in which the reader was identified.

        Cards are dropped until its tables are emptied, and a neighbour can take long.
        """
        self._is_resuming, self._regular_from = True, 0.0
        for poll in self._polls:
            poll.due = poll.misses = 0

    def doubt_output(self) -> None:
        """Read the output in the next round, however slow rounds have been."""
        self._output_poll.due = 0.0

    async def async_run(self, *, cards: bool) -> None:
        """Do one round."""
        began, usual = loop_time(), self._cards.usage.usual()
        polls = [
            poll
            for poll in self._polls
            if poll.due <= began and (cards or not poll.technology)
        ]
        # The usual cards are asked for at even intervals only if they come first.
        polls.sort(key=lambda poll: poll.technology not in usual)
        if began < self._regular_from:
            polls = [p for p in polls if not p.misses and p.technology in usual]
            await self._async_take_turn(polls, reads_input=False)
            return
        self._regular_from, reads_input = began + _REGULAR_AFTER, True
        if self._usual_round > _BUSY_ROUND:
            polls, reads_input = self._short_round(polls)
        await self._async_take_turn(polls, reads_input=reads_input)
        self._last_round = loop_time() - began
        self._usual_round += _SMOOTHING * (self._last_round - self._usual_round)
        if self._last_round <= _SLOW_ROUND:
            # What a slow round has put off need not wait once the line is quick again.
            for poll in self._polls:
                if not poll.misses:
                    poll.due = min(poll.due, loop_time() + poll.interval)

    async def _async_take_turn(self, polls: list[_Poll], *, reads_input: bool) -> None:
        goes_on, self._is_resuming = self._is_resuming, False
        with self._client.station.one_turn(goes_on=goes_on):
            for poll in polls:
                await self._async_run(poll)
                # A card should not wait a whole round for one lost request.
                if poll.technology and poll.misses == 1:
                    await self._async_run(poll)
            if reads_input:
                await self._async_read_input()

    def _short_round(self, due: list[_Poll]) -> tuple[list[_Poll], bool]:
        """The polls of a short round, and whether it reads the input.

        Beside the expected cards it reads at most one thing, unless more would be
        late in the next round. So on a slow line every round is whole.
        """
        expected, length = self._cards.expected(), self._usual_round
        # A round begins by waiting for all neighbours, so the next one ends then.
        next_end = loop_time() + 2 * length
        others = [p for p in due if not p.misses and p.technology not in expected]
        can_wait = [poll for poll in others if poll.deadline > next_end]
        # Neighbours take the slots by address, which keeps the line's rounds even.
        self._short_rounds += 1
        slot = (self._short_rounds + self._client.address) % _SLOTS
        reads_input = slot == _INPUT_SLOT or self._input_read_at + _INPUT_GAP < next_end
        cards = [poll for poll in can_wait if poll.technology]
        if slot == _CARD_SLOT and cards and can_wait == others and not reads_input:
            first = min(cards, key=lambda poll: poll.deadline)
            if first.deadline < next_end + (_SLOTS - 1) * length:
                can_wait.remove(first)
        return [poll for poll in due if poll not in can_wait], reads_input

    async def _async_run(self, poll: _Poll) -> None:
        try:
            more = await self._async_read(poll)
        except NoReplyError, ProtocolError, RefusedError:
            await self._async_read_input()
            poll.misses += 1
            if poll.misses >= ATTEMPTS:
                self._ignored(poll)
        else:
            poll.misses = 0
            pause = poll.interval
            if pause and self._last_round > _SLOW_ROUND:
                pause = max(pause, _ROUNDS_SKIPPED * self._last_round)
            poll.due = 0.0 if more else loop_time() + pause
            if poll.technology and poll.may_have_issue:
                poll.may_have_issue = False
                self._tasks.issues.delete(_ISSUE, poll.technology)

    async def _async_read(self, poll: _Poll) -> bool | None:
        if poll.job is None:
            return await poll.read()
        with self._tasks.side_job(poll.job, on_failure=poll.forget):
            return await poll.read()
        return None

    def _ignored(self, poll: _Poll) -> None:
        """Ask less often for what a live reader keeps not answering."""
        pause = max(poll.interval, _IGNORED_FACTOR * self._client.station.timeout)
        if technology := poll.technology:
            waiting = self._cards.presentations.is_waiting_for(technology)
            pause = min(pause, _HELD_CARD_POLL if waiting else _IGNORED_CARD_POLL)
            is_normal = self._cards.may_be_silent(technology)
            if poll.misses == _MISSES_FOR_A_REPAIR and not is_normal:
                poll.may_have_issue = True
                facts = {"name": self._tasks.name, "technology": technology}
                self._tasks.issues.create(_ISSUE, technology, facts)
        if poll.forget:
            poll.forget()
        poll.due = loop_time() + pause

    async def _async_read_input(self) -> None:
        state = await self._client.poll(native.GET_INPUT, ATTEMPTS)
        self._input_read_at = loop_time()
        if state.pulled_up != self._pulled_up:
            # Another pull can flip the input, which must not pass for a button's press.
            self._pulled_up = state.pulled_up
            self._device.publish(INPUT.key, None)
        self._device.publish(INPUT.key, state.is_set)
        self._device.publish(INPUT_PULL, "up" if state.pulled_up else "down")

    async def _async_read_output(self) -> None:
        self._device.publish(OUTPUT, await self._client.poll(native.GET_OUTPUT))

    async def _async_read_supply(self) -> None:
        volts = (await self._client.poll(native.GET_SUPPLY)).volts
        self._device.publish(SUPPLY.key, None if volts is None else round(volts, 1))
