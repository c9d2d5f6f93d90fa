"""Runs one target under atheris. Further arguments go to libFuzzer."""

from functools import partial
import importlib
import sys

import atheris

if __name__ == "__main__":
    # Loaded first and plainly, so that only what the targets use is instrumented.
    importlib.import_module("custom_components.fieldlink")
    for name in list(sys.modules):
        if name.startswith("custom_components.fieldlink."):
            del sys.modules[name]
    with atheris.instrument_imports(include=["custom_components"]):
        fuzzing = importlib.import_module("tests.reliability.fuzzing")
    atheris.Setup([sys.argv[0], *sys.argv[2:]], partial(fuzzing.run, sys.argv[1]))
    atheris.Fuzz()
