"""The last commit, as users get it, on both ends of the supported range."""

import os
from pathlib import Path
import shutil
import subprocess

from playwright.async_api import expect
import pytest

from demo.home_assistant import HomeAssistant, free_port
from simulators.umka200 import Reader
from simulators.wire import Bus

from .browser.conftest import chromium
from .conftest import complaints
from .panel.helpers import visit
from .waiting import eventually

ROOT = Path(__file__).parents[2]


@pytest.fixture(params=["zip", "clone"])
def source(request, tmp_path):
    if request.param == "zip":
        subprocess.run([ROOT / "scripts/package", tmp_path / "release.zip"], check=True)
        shutil.unpack_archive(tmp_path / "release.zip", tmp_path / "unpacked")
        return tmp_path / "unpacked"
    subprocess.run(
        ["git", "clone", "-q", ROOT.as_uri(), tmp_path / "clone"], check=True
    )
    return tmp_path / "clone/custom_components/fieldlink"


@pytest.mark.parametrize("release", ["OLDEST", "NEWEST"])
async def test_a_card_opens_a_door_and_the_panel_shows_it(tmp_path, source, release):
    reader, variable = Reader(), f"FIELDLINK_{release}"
    async with (
        Bus(reader) as bus,
        HomeAssistant(os.environ[variable], tmp_path / "config", free_port()) as home,
    ):
        home.install(source)
        await home.start()
        await home.add_entry("umka200", device=await bus.serve_tcp())
        await home.call("fieldlink.install_blueprints")
        inputs = {
            "reader": "event.umka200_11111111_card",
            "cards": ["01-02-03-04-05"],
            "duration": 0.5,
        }
        await home.add_automation(
            "door", {"use_blueprint": {"path": "fieldlink/door.yaml", "input": inputs}}
        )
        bus.log.clear()
        await eventually(lambda: len(bus.log) > 30)
        reader.present("rfid_125", bytes.fromhex("0102030405"))
        await eventually(lambda: len(reader.output_history) == 2)
        assert [on for _, on in reader.output_history] == [True, False]

        await home.add_subentry(
            await home.add_entry("access"),
            "door",
            name="Front",
            readers=[inputs["reader"]],
            output="switch.umka200_11111111_output",
            open_time=0.5,
        )
        await home.reaches("lock.front", "locked")
        rights = {"cards": ["0A-0B-0C-0D-0E"], "doors": ["lock.front"]}
        await home.call("fieldlink.person_set", name="Sample resident", **rights)
        async with chromium() as browser, visit(browser, home, variable, "en") as user:
            await user.open("doors")
            switched = len(reader.output_history)
            reader.present("rfid_125", bytes.fromhex("0A0B0C0D0E"))
            await expect(user.rows("Front", "Sample resident")).to_be_visible()
        await eventually(lambda: len(reader.output_history) == switched + 2)
        assert [on for _, on in reader.output_history[switched:]] == [True, False]
    assert complaints(home.log) == []
