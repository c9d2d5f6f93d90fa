"""Blueprints appear once, follow Fieldlink, and are the user's to change or delete."""

from pathlib import Path
import re

from homeassistant.components.automation.config import AUTOMATION_BLUEPRINT_SCHEMA
from homeassistant.util.yaml import load_yaml_dict
import pytest

from custom_components.fieldlink import blueprint_files
from custom_components.fieldlink.const import DOMAIN
from tests.common import add_entry

NAMES = sorted(path.name for path in blueprint_files.BLUEPRINTS.iterdir())


@pytest.fixture
def folder(hass):
    return Path(hass.config.path("blueprints/automation/fieldlink"))


def contents(folder):
    return {path.name: path.read_text() for path in sorted(folder.iterdir())}


@pytest.mark.parametrize("language", ["en", "ru", "de"])
async def test_they_come_with_the_first_entry_in_one_language(hass, folder, language):
    hass.config.language = language
    await add_entry(hass, "access")
    assert list(contents(folder)) == NAMES
    for name, text in contents(folder).items():
        assert bool(re.search("[а-я]", text)) == (language == "ru"), name
        assert not re.search(r"<<|\|\|| / [А-Я]", text), name
        assert AUTOMATION_BLUEPRINT_SCHEMA(load_yaml_dict(folder / name))


async def test_only_an_unchanged_one_is_updated(hass, folder):
    await add_entry(hass, "access")
    (folder / "door.yaml").write_text("mine")
    (folder / "alarm.yaml").unlink()
    for language, word in (("ru", "Вентилятор"), ("en", "Fan curve")):
        hass.config.language = language
        await blueprint_files.async_install_blueprints(hass, restore=False)
        found = contents(folder)
        assert (found["door.yaml"], "alarm.yaml" in found) == ("mine", False)
        assert word in found["fan_curve.yaml"]
    await hass.services.async_call(DOMAIN, "install_blueprints", blocking=True)
    assert (list(contents(folder)), contents(folder)["door.yaml"]) == (NAMES, "mine")


async def test_those_of_the_first_release_are_known(hass, folder):
    folder.mkdir(parents=True)
    released = Path(__file__).with_name("door_0_1_0.yaml")
    (folder / "door.yaml").write_bytes(released.read_bytes())
    (folder / "alarm.yaml").write_text("mine")
    await add_entry(hass, "access")
    found = contents(folder)
    assert list(found) == ["alarm.yaml", "door.yaml", "monthly_readings.yaml"]
    assert (found["alarm.yaml"], "is_listed" in found["door.yaml"]) == ("mine", True)
    inputs = (
        load_yaml_dict(p)["blueprint"]["input"]
        for p in (released, folder / "door.yaml")
    )
    assert len({tuple(each) for each in inputs}) == 1
