"""Journals as release 0.2.0 wrote them give the figures that it gave."""

from dataclasses import replace
import sqlite3

import pytest

from custom_components.fieldlink.meters.model.counting import Counter
from custom_components.fieldlink.meters.model.settings import MeterSettings
from custom_components.fieldlink.storage.journal_format import JOURNAL

from .installation import HOUR, METER, Installation

START = 1_796_000_400
RADIO = replace(
    METER, counter=Counter(100), kind="water", weight=0.001, shows_dial=True
)


def at(hours):
    return START + int(hours * HOUR)


def stored(kind, *periods, **more):
    periods = [[*period, None, None, None, None][:5] for period in periods]
    rest = {"name": "", "prices": {}, "flow_alarm": None, "no_flow_days": 0}
    return (
        {"kind": kind, "periods": periods, "earlier": [], "revision": 9} | rest | more
    )


def upgraded(settings, counts, *, meter=METER, rows=()):
    """An installation on a journal of format 2. Counts are rows, dated in hours."""
    real = Installation(meter=meter)
    real.journal.close()
    db = real.journal = sqlite3.connect(":memory:")
    db.executescript("".join(JOURNAL.steps[:2]))
    db.execute("INSERT INTO series (id, name, changed_from) VALUES (1, 'm', 0)")
    db.executemany(
        "INSERT INTO readings (series, at, value, preset, origin) VALUES (1,?,?,?,?)",
        ([at(hours), *rest, 0, 0][:4] for hours, *rest in counts),
    )
    db.executemany("INSERT INTO corrections VALUES ('m:count',?,?,?,'m³',0.01,?)", rows)
    db.executescript(JOURNAL.upgrade_script(2))
    real.settings = MeterSettings.from_stored(settings)
    assert MeterSettings.from_stored(real.settings.to_store()) == real.settings
    real.import_all()
    db.close()
    states = [round(row.state, 6) for row in real.rows["use"].values()]
    return real, [round(use, 6) for use in real.hours().values()][1:], states


def test_weights_dials_exchanges_and_corrections():
    settings = stored(
        "water",
        [0, 0.01, at(1), 250],
        [at(2), 0.1],
        [at(3), 0.001, at(3), 0.05, 261.5],
        [at(4.5), None, at(5), 70],
        name="Tap",
        prices={"2020-01-01": [5, [[2, [[0, 60]]]]]},
        no_flow_days=3,
    )
    counts = [(n, 100 * (n + 1)) for n in range(7)]
    rows = [(at(0), at(2), 6, 0), (at(1), at(2), 0.5, 1)]
    real, hours, dials = upgraded(settings, counts, rows=rows)
    assert hours == [3, 0.5, 10, 0.1, 0.1, 0.1]
    assert dials == [249, 250, 251, 261, 0.15, 70, 70.1]
    configured = real.configured
    assert (configured.era.detail("name"), configured.no_flow_days) == ("Tap", 3)
    assert sum(real.hours("cost").values()) == pytest.approx(5 * 13.8)


@pytest.mark.parametrize(("dial", "exchanges"), [(0.05, 1), (251, 0)])
def test_a_lower_dial_from_its_time_on_was_an_exchange(dial, exchanges):
    settings = stored(
        "water", [0, 0.01, at(0), 250], [at(1) + 7, None, at(1) + 7, dial]
    )
    real, *_ = upgraded(settings, [(0, 100), (2, 200)])
    assert len(real.configured.exchanges) == exchanges


def test_an_exchange_that_booked_much_still_does():
    settings = stored("pulses", [0], [at(1.5), None, at(1.5), 0, 112.4])
    _, hours, _ = upgraded(
        settings, [(0, 102_400), (1, 102_400), (2, 0), (3, 10)], meter=RADIO
    )
    assert hours == [0, 10, 0.01]


def test_an_earlier_kind_keeps_its_statistic():
    earlier = stored("water", [0, 0.01], until=at(2), name="Tap")
    settings = stored("electricity", [at(2), 0.001], earlier=[earlier])
    real, hours, _ = upgraded(settings, [(n, 100 * (n + 1)) for n in range(5)])
    assert (real.configured.journal_id, hours) == ("m:count:1", [0.1, 0.1])
    first, _ = real.settings.eras
    assert (first.kind, first.until, first.detail("name")) == ("water", at(2), "Tap")


@pytest.mark.parametrize("told", [1.5, 3.5], ids=["in time", "late, and wrong then"])
def test_a_radio_meters_exchange(told):
    settings = stored("pulses", [0], [at(told), None, at(told), 0.05, 102.41])
    counts = [(0, 102_400), (1, 102_408), (2, 60), (3, 70), (4, 80)]
    counts += [(told - 1 / HOUR, 102_410, 0, 2), (told + 1 / HOUR, 50, 1, 2)]
    _, hours, dials = upgraded(settings, counts, meter=RADIO)
    assert (hours, dials[-1]) == ([0.008, 0.012, 0.01, 0.01], 0.08)
