"""Runs the tests against mutants, and fails if fewer than 90 % of a part's die."""

# ruff: noqa: T201

import argparse
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from copy import deepcopy
from functools import cache, cached_property, partial
import gc
from importlib import import_module
import inspect
import json
import logging
import math
from multiprocessing import Pipe, get_context
import os
from pathlib import Path
import re
import resource
import shutil
import signal
import sys
from tempfile import TemporaryDirectory
from time import process_time
import traceback
from types import CodeType
from typing import Any, NamedTuple
import warnings

from _pytest.runner import runtestprotocol
from mutants import Body, Function, Mutant, codes_in, digest, mutants_of
import pytest

SOURCE, TESTS = Path("custom_components/fieldlink"), Path("tests")
GOAL = 0.9
MEMORY = 4 << 30
LONGEST_WAIT = 60
"""Seconds after which a test that neither ends nor computes has given no verdict."""
QUICK = 0.3
"""Seconds up to which a test without fixtures is called directly, with no fork."""


class Part(NamedTuple):
    """Patterns of the modules to mutate, and of the tests that are meant for them."""

    modules: str
    tests: str
    patience: float = 2
    """Seconds of slow tests after which a mutant counts as a survivor."""


PARTS = {
    "decision": Part(
        "access/model/decision.py access/model/doors.py"
        " access/model/people.py access/model/roster.py",
        "access/test_decision.py access/test_cards.py access/test_people.py"
        " access/test_flows.py",
    ),
    "cards": Part(
        "base/entities/cards.py imports/cards.py",
        "access/test_cards.py imports/test_reading.py",
    ),
    "door": Part(
        "base/runtime/outputs.py access/doors/*.py",
        "base/test_outputs.py access/test_door_parts.py"
        " access/test_doors.py access/test_outputs.py access/test_log.py"
        " access/test_flows.py access/test_store.py access/test_triggers.py"
        " panel/test_doors.py"
        " families/umka200/test_output.py families/terminal/test_outputs.py"
        " families/iridium/test_pulses.py",
        patience=20,
    ),
    "meters": Part("meters/model/*.py meters/figures/**/*.py", "meters/test_*.py"),
    "sheets": Part("sheets/*.py", "imports/test_reading.py panel/test_sheets.py"),
}

type Send = Callable[[Any], None]


def files(folder: Path, patterns: str) -> list[Path]:
    """The files that match. A pattern without any is an error."""
    found = [sorted(folder.glob(pattern)) for pattern in patterns.split()]
    if not all(found):
        raise FileNotFoundError(patterns)
    return [path for paths in found for path in paths]


def forked(work: Callable[[Send], None]) -> list[Any]:
    """What a copy of this process sends, and then "endless" if it ran out of time."""
    reader, writer = Pipe(duplex=False)
    if not (child := os.fork()):
        try:
            signal.signal(signal.SIGPROF, signal.SIG_DFL)
            work(writer.send)
        except BaseException:  # noqa: BLE001
            traceback.print_exc()
        finally:
            os._exit(0)
    writer.close()
    sent = []
    try:
        with reader, suppress(EOFError):
            while reader.poll(LONGEST_WAIT):
                sent.append(reader.recv())
    finally:
        os.kill(child, signal.SIGKILL)
        _, status = os.waitpid(child, 0)
    is_endless = os.waitstatus_to_exitcode(status) == -signal.SIGPROF
    return [*sent, "endless"] if is_endless else sent


def cached_properties(kind: type) -> list[str]:
    """What an object of ours remembers, if a test file keeps that object."""
    if not str(kind.__module__).startswith("custom_components."):
        return []
    return [n for n, value in vars(kind).items() if isinstance(value, cached_property)]


def direct_call(item: pytest.Function) -> Callable[[], object] | None:
    """A test as a plain call, if it asks for no fixture and no event loop."""
    values = item.callspec.params if hasattr(item, "callspec") else {}
    is_plain = item.cls is None and not item.get_closest_marker("asyncio")
    if is_plain and inspect.signature(item.obj).parameters.keys() == values.keys():
        return lambda: item.obj(**deepcopy(values))
    return None


def fails(test: Callable[[], object], seconds: float) -> bool:
    """Whether a test raises, or needs more processor time than that."""
    signal.signal(signal.SIGPROF, lambda *_: pytest.fail("endless"))
    try:
        try:
            signal.setitimer(signal.ITIMER_PROF, seconds)
            test()
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
    except Exception, pytest.fail.Exception:  # noqa: BLE001
        return True
    return False


class Run:
    """A pytest plugin that collects once, and then tries each mutant."""

    def __init__(self, name: str, options: argparse.Namespace, scratch: Path) -> None:
        self.name, self.options, self.scratch = name, options, scratch
        given = options.patience
        self.patience: float = PARTS[name].patience if given is None else given
        self.file: Path = options.results / f"{name}.json"
        is_resumed = options.resume and self.file.exists()
        saved = json.loads(self.file.read_text()) if is_resumed else {}
        self.traces: dict[str, dict[str, Any]] = saved.get("traces", {})
        """For each test its processor time, its late imports and the lines it runs."""
        self.killers: dict[str, str] = saved.get("killers", {})
        self.passed: dict[str, list[str]] = saved.get("passed", {})
        self.kills: defaultdict[object, Counter[str]] = defaultdict(Counter)
        self.tests: dict[str, pytest.Function] = {}
        self.on_failure: Callable[[], None] | None = None
        self.has_passed = False

    def pytest_configure(self) -> None:
        from hypothesis import Phase, settings  # noqa: PLC0415

        # Any failing example will do, so none is shrunk.
        phases = Phase.explicit, Phase.generate
        settings.register_profile("mutate", settings(), phases=phases)
        settings.load_profile("mutate")

    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_runtest_makereport(self, call: pytest.CallInfo[None]) -> Any:
        if self.on_failure and call.excinfo:
            self.on_failure()
        return (yield)

    def pytest_runtestloop(self, session: Any) -> bool:
        if session.testsfailed:
            return True
        self.session, paths = session, files(SOURCE, PARTS[self.name].modules)
        for path in paths:
            import_module(
                ".".join(path.with_suffix("").parts).removesuffix(".__init__")
            )
        gc.unfreeze()
        mutants = [mutant for path in paths for mutant in mutants_of(path)]
        self.functions = {m.function.name: m.function for m in mutants}
        mutants = [m for m in mutants if re.search(self.options.only, m.key)]
        source = cache(inspect.getsource)
        self.tests = {
            digest(item.nodeid + source(item.function)): item for item in session.items
        }
        self.calls = {key: direct_call(item) for key, item in self.tests.items()}
        self.warm_up()
        try:
            self.trace_tests()
            self.interest = self.interests()
            for count, mutant in enumerate(mutants):
                if self.killers.get(mutant.key) not in self.tests:
                    self.killers.pop(mutant.key, None)
                    self.attack(mutant)
                if killer := self.killers.get(mutant.key):
                    name, path = mutant.function.name, mutant.function.path
                    for place in (path, name, (name, mutant.lines.start)):
                        self.kills[place][killer] += 1
                if count % 100 == 0:
                    print(f"{self.name}: at {count} of {len(mutants)}", file=sys.stderr)
                    self.save()
        finally:
            self.save()
        self.report(mutants)
        return True

    def warm_up(self) -> None:
        """Set up the session's fixtures and Home Assistant's caches, for all forks."""
        items, root = self.session.items, logging.getLogger()
        # The test plugin has every record printed.
        root.handlers = [
            h for h in root.handlers if type(h) is not logging.StreamHandler
        ]
        # A fork that deadlocks gives no verdict.
        warnings.filterwarnings("ignore", "This process .* is multi-threaded")
        item = next((i for i in items if "hass" in i.fixturenames), items[0])
        runtestprotocol(item, log=False, nextitem=self.session)
        self.caches = {
            value
            for function in self.functions.values()
            for value in function.loaded.__globals__.values()
            if type(value) is type(cache(int))
        }
        gc.unfreeze()
        names: Callable[[type], list[str]] = cache(cached_properties)
        self.cached = [
            (vars(each), name)
            for each in gc.get_objects()
            for name in names(type(each))
        ]
        self.clear_caches()

    def clear_caches(self) -> None:
        """Forget results, which would hide a mutant or outlive it."""
        for each in self.caches:
            each.cache_clear()
        for values, name in self.cached:
            values.pop(name, None)

    def trace_tests(self) -> None:
        """See each test pass in a fork with no mutant, and note the lines it runs."""
        for key, item in self.tests.items():
            if key not in self.traces:
                gc.freeze()
                trace = next(iter(self.fork(partial(self.trace, item))), "")
                if not isinstance(trace, dict):
                    pytest.exit(f"{item.nodeid} fails with no mutant\n{trace}")
                self.traces[key] = trace
            for module in self.traces[key]["imports"]:
                with suppress(ImportError):
                    import_module(module)
        gc.collect()
        gc.freeze()

    def trace(self, item: pytest.Function, send: Send) -> None:
        monitor, tool = sys.monitoring, sys.monitoring.COVERAGE_ID
        owners: dict[int, Function] = {}
        lines = defaultdict(list)

        def on_line(code: CodeType, line: int) -> object:
            function = owners[id(code)]
            lines[function.name].append(line - function.lines.start)
            return monitor.DISABLE

        monitor.use_tool_id(tool, "mutate")
        monitor.register_callback(tool, monitor.events.LINE, on_line)
        for function in self.functions.values():
            for code in codes_in(function.loaded.__code__):
                owners[id(code)] = function
                monitor.set_local_events(tool, code, monitor.events.LINE)
        modules, start = set(sys.modules), process_time()
        reports = []
        if call := direct_call(item):
            call()
        else:
            reports = runtestprotocol(item, log=False, nextitem=self.session)
        seconds = process_time() - start
        imports = [name for name in sys.modules if name not in modules]
        failure = "\n".join(report.longreprtext for report in reports if report.failed)
        if any(report.skipped for report in reports):
            lines.clear()
        send(failure or {"seconds": seconds, "imports": imports, "lines": lines})

    def interests(self) -> dict[tuple[Path, str], float]:
        """How much each test is about each module, by the lines that few others run."""
        runners, found = defaultdict(list), defaultdict[tuple[Path, str], float](float)
        for key in self.tests:
            for name, lines in self.traces[key]["lines"].items():
                for line in set(lines) if name in self.functions else ():
                    runners[name, line].append(key)
        for (name, _), keys in runners.items():
            for key in keys:
                found[self.functions[name].path, key] += 1 / len(keys)
        return found

    def fork(self, work: Callable[[Send], None]) -> list[Any]:
        sent = forked(work)
        for folder in self.scratch.iterdir():
            shutil.rmtree(folder, ignore_errors=True)
        return sent

    def tests_for(self, mutant: Mutant) -> list[str]:
        """The untried tests that reach a mutant, the likeliest and quickest first."""
        function, tried = mutant.function, set(self.passed.get(mutant.key, ()))
        codes = codes_in(function.loaded.__code__)
        runnable = {line for code in codes for *_, line in code.co_lines() if line}
        # A default, or a constant that the compiler has folded, has no line that runs.
        is_in_body = mutant.lines.start > function.lines.start + len(
            function.node.decorators
        )
        lines = is_in_body and runnable.intersection(mutant.lines)
        offsets = {line - function.lines.start for line in lines or function.lines}
        near = self.kills[function.name, mutant.lines.start]
        further = self.kills[function.name]

        def cost(key: str) -> float:
            chance = 0.1 + self.interest[function.path, key]
            chance += math.sqrt(further[key]) + 3 * math.sqrt(near[key])
            chance += math.sqrt(self.kills[function.path][key]) / 4
            return float((self.traces[key]["seconds"] + 0.1) / chance)

        ways = {
            key: way
            for key in self.tests
            if (way := frozenset(self.traces[key]["lines"].get(function.name, ())))
            & offsets
        }
        # A test that goes the same way through the function as others tells less.
        alike, costs = Counter[object](), {}
        for key in sorted(ways, key=lambda key: (key not in tried, cost(key))):
            kinds = ways[key], self.tests[key].function
            alike.update(kinds)
            costs[key] = cost(key) * math.sqrt(alike[kinds[0]]) * alike[kinds[1]]
        return sorted((key for key in costs if key not in tried), key=costs.__getitem__)

    def attack(self, mutant: Mutant) -> None:
        """Run tests against a mutant until one fails."""
        if not (keys := self.tests_for(mutant)):
            return
        faulty, slow, spent = mutant.compile(), [], 0.0
        for key in keys:
            seconds = self.traces[key]["seconds"]
            if seconds > QUICK or not (call := self.calls[key]):
                if spent + seconds <= self.patience:
                    spent += seconds
                    slow.append(key)
                continue
            with mutant.planted(faulty):
                has_failed = fails(call, self.limit(key))
            self.clear_caches()
            if has_failed and fails(call, self.limit(key)):
                pytest.exit(f"{self.tests[key].nodeid} fails with no mutant")
            self.clear_caches()
            self.note(mutant, key, has_failed=has_failed)
            if has_failed:
                return
        if slow:
            sent = self.fork(lambda send: self.run_tests(mutant, faulty, slow, send))
            for key, verdict in zip(slow, sent, strict=False):
                self.note(mutant, key, has_failed=verdict != "passed")

    def run_tests(
        self, mutant: Mutant, faulty: Body, keys: list[str], send: Send
    ) -> None:
        def end() -> None:
            send("failed")
            os._exit(0)

        self.on_failure = end
        items = [self.tests[key] for key in keys]
        with mutant.planted(faulty):
            for key, following in zip(keys, (*items[1:], self.session), strict=True):
                signal.setitimer(signal.ITIMER_PROF, self.limit(key))
                runtestprotocol(self.tests[key], log=False, nextitem=following)
                send("passed")

    def limit(self, key: str) -> float:
        """A test's time-out. It is processor time, so a busy machine kills nothing."""
        return 1 + 4 * float(self.traces[key]["seconds"])

    def note(self, mutant: Mutant, key: str, *, has_failed: bool) -> None:
        if has_failed:
            self.killers[mutant.key] = key
            self.passed.pop(mutant.key, None)
        else:
            self.passed.setdefault(mutant.key, []).append(key)

    def save(self) -> None:
        self.file.parent.mkdir(parents=True, exist_ok=True)
        saved = {"traces": self.traces, "killers": self.killers, "passed": self.passed}
        self.file.write_text(json.dumps(saved))

    def report(self, mutants: Sequence[Mutant]) -> None:
        survivors = [mutant for mutant in mutants if mutant.key not in self.killers]
        for mutant in survivors:
            place = f"{mutant.function.path}:{mutant.lines.start}"
            passed = len(self.passed.get(mutant.key, ()))
            tests = f"{passed} of {passed + len(self.tests_for(mutant))} tests"
            print(f"\n{place} survived {tests}\n{mutant.diff()}")
        print()
        left = Counter(mutant.function.path for mutant in survivors)
        for path, count in Counter(m.function.path for m in mutants).items():
            print(f"{count - left[path]:5}/{count:<5}{path.relative_to(SOURCE)}")
        killed, total = len(mutants) - len(survivors), len(mutants)
        share = killed / total if total else 0
        print(f"{self.name}: {killed}/{total} killed, {100 * share:.1f} %")
        self.has_passed = share >= GOAL


def run_part(name: str, options: argparse.Namespace) -> None:
    """Mutate one part, and exit with its result."""
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    tests = map(str, files(TESTS, PARTS[name].tests))
    with TemporaryDirectory() as folder:
        run = Run(name, options, Path(folder))
        flags = "-p no:cacheprovider --capture=sys --no-header --no-summary -qq"
        pytest.main([*flags.split(), f"--basetemp={folder}", *tests], plugins=[run])
    sys.exit(not run.has_passed)


def main() -> int:
    """Run each part in a process of its own, as pytest runs only once in one."""
    parser = argparse.ArgumentParser(prog="scripts/mutate", description=__doc__)
    add = parser.add_argument
    add("parts", nargs="*", choices=PARTS)
    add("--results", type=Path, required=True, help=argparse.SUPPRESS)
    add("--resume", action="store_true", help="keep the kills of the last run")
    add("--only", default="", help="a pattern for the paths or functions to try")
    add(
        "--patience",
        type=float,
        help="seconds of slow tests after which a mutant counts as a survivor, or inf",
    )
    options = parser.parse_args()
    failed = []
    for name in options.parts or PARTS:
        process = get_context("fork").Process(target=run_part, args=(name, options))
        process.start()
        process.join()
        if process.exitcode:
            failed.append(name)
    if failed:
        print(f"Failed: {', '.join(failed)}", file=sys.stderr)
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main())
