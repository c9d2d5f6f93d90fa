"""Runs the benchmarks, and prints each figure beside its target."""

import argparse
import asyncio
import importlib
import logging
import sys

from .harness import Figure

_BENCHMARKS = ("umka200", "terminal", "rtu", "iridium", "pulsar", "peer", "site")


def _line(figure: Figure) -> str:
    target = ""
    if figure.at_most is not None:
        target = f"<= {figure.at_most:.4g}"
    elif figure.at_least is not None:
        target = f">= {figure.at_least:.4g}"
    verdict = "" if not target else "ok" if figure.holds else "MISSED"
    measured = f"{figure.value:.4g} {figure.unit}"
    return f"  {figure.name:<58}{measured:<14}{target:<10}{verdict:<8}{figure.baseline}"


async def _run(name: str) -> bool:
    print(name, flush=True)
    all_hold = True
    async for figure in importlib.import_module(f"benchmarks.{name}").measure():
        print(_line(figure).rstrip(), flush=True)
        all_hold &= figure.holds
    return all_hold


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("names", nargs="*", choices=_BENCHMARKS, help="default: all")
    logging.basicConfig(level=logging.ERROR)
    results = [asyncio.run(_run(n)) for n in parser.parse_args().names or _BENCHMARKS]
    sys.exit(not all(results))
