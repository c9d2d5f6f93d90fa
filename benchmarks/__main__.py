"""Runs the benchmarks, and prints each figure beside its target."""

import argparse
import asyncio
import importlib
import logging
import operator
from pathlib import Path
import subprocess
import sys

from .harness import Figure

_BENCHMARKS = (
    "umka200",
    "doors",
    "terminal",
    "rtu",
    "iridium",
    "pulsar",
    "pulsar_meter",
    "report",
    "imports",
    "panel",
    "peer",
    "site",
)


def _print(figure: Figure) -> None:
    target = ""
    if figure.at_most is not None:
        target = f"<= {figure.at_most:.4g}"
    elif figure.at_least is not None:
        target = f">= {figure.at_least:.4g}"
    verdict = "" if not target else "ok" if figure.holds else "MISSED"
    measured = f"{figure.value:.4g} {figure.unit}"
    line = f"  {figure.name:<58}{measured:<14}{target:<10}{verdict:<8}{figure.baseline}"
    print(line.rstrip(), flush=True)


async def _print_figures(name: str) -> bool:
    all_hold = True
    async for figure in importlib.import_module(f"benchmarks.{name}").measure():
        _print(figure)
        all_hold &= figure.holds
    return all_hold


def _ticks() -> tuple[int, int]:
    """What a virtual machine's host has withheld, and all that have passed."""
    ticks = list(map(int, Path("/proc/stat").read_text().split()[1:9]))
    return ticks[-1], sum(ticks)


def _run(name: str) -> bool:
    print(name, flush=True)
    logging.basicConfig(level=logging.ERROR)
    before, all_hold = _ticks(), asyncio.run(_print_figures(name))
    stolen, passed = map(operator.sub, _ticks(), before, strict=True)
    _print(Figure("CPU time withheld by the host", 100 * stolen / passed, "%"))
    return all_hold


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("names", nargs="*", choices=_BENCHMARKS, help="default: all")
    names = parser.parse_args().names or _BENCHMARKS
    if len(names) == 1:
        sys.exit(not _run(names[0]))
    # A process each, since what one leaves on the heap would skew the next.
    command = [sys.executable, "-m", "benchmarks"]
    statuses = [subprocess.call([*command, name]) for name in names]
    sys.exit(any(statuses))
