"""Journals as release 0.2.0 wrote them give the figures that it gave."""

from dataclasses import replace
import sqlite3

import pytest

from custom_components.fieldlink.meters.model.counting import Counter
from custom_components.fieldlink.meters.model.entries import (
    DatedPrice,
    Detail,
    Dial,
    Exchange,
    Kind,
    Weight,
)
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


def test_each_era_of_the_first_format_keeps_its_details_and_prices():
    first = stored("pulses", [0], name="Old", flow_alarm=False)
    del first["no_flow_days"]
    second = stored("pulses", [50], no_flow_days=3)
    last = stored("gas", [100, 0.01], prices={"2026-01-01": 5}, earlier=[first, second])
    del second["earlier"]
    assert len(MeterSettings.from_stored(second).entries) == 2
    assert MeterSettings.from_stored(last) == MeterSettings(
        (
            Detail(id=1, name="name", value="Old"),
            Detail(id=2, name="flow_alarm", value=False),
            Kind(id=3, era=1, kind="pulses", since=50),
            Detail(id=4, era=1, name="no_flow_days", value=3),
            Kind(id=5, era=2, kind="gas", since=100),
            DatedPrice(id=6, era=2, unit="m³", day="2026-01-01", price=5),
            Weight(id=7, era=2, unit="m³", since=100, weight=0.01),
        ),
        revision=9,
    )


def exchange(since, **told):
    return Exchange(since=since, first_confirmed=1e12, final_confirmed=1e12, **told)


@pytest.mark.parametrize(
    ("kind", "period", "expected"),
    [
        ("pulses", [61], [exchange(61)]),
        ("water", [61, 2], [Weight(since=61, weight=2)]),
        ("water", [61, None, 61, 10], [Dial(since=61, read_at=61, reading=10)]),
        ("water", [61, None, 61, 9], [exchange(61, first_reading=9)]),
        ("water", [120, None, 120, 11], [exchange(120, first_reading=11)]),
        ("water", [61, 2, 61, 11], [exchange(61, first_reading=11, weight=2)]),
        ("water", [60, None, 70, 1], [Dial(since=60, read_at=70, reading=1)]),
        (
            "water",
            [61, None, 70, 1, 0],
            [exchange(61, final_reading=0), Dial(since=61, read_at=70, reading=1)],
        ),
    ],
)
def test_a_period_of_the_first_format_was_an_exchange_or_only_a_dial(
    kind, period, expected
):
    *_, dial = before = MeterSettings.from_stored(
        stored(kind, [0, None, 0, 10])
    ).entries
    entries = MeterSettings.from_stored(
        stored(kind, [0, None, 0, 10], [5, 1], period)
    ).entries
    assert (type(dial), dial.reading) == (Dial, 10)
    assert [replace(e, id=0, unit=None) for e in entries[len(before) + 1 :]] == expected
