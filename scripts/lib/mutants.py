"""The mutants that mutmut makes of a file, and how one is put into a running process.

mutmut's own runner skips decorated functions, as it has to copy them. Here a function
keeps its identity and gets the mutant's code, so a decorator makes no difference.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import unified_diff
import gc
from hashlib import sha256
from pathlib import Path
from textwrap import indent
from types import CodeType, FunctionType, SimpleNamespace
from typing import Any, NamedTuple
from unittest.mock import patch

import libcst as cst
from libcst.metadata import MetadataWrapper, PositionProvider
from mutmut.mutation import file_mutation
from mutmut.mutation.mutators import mutation_operators
from mutmut.mutation.pragma_handling import IgnoredCode

_render = cst.Module([]).code_for_node


def digest(text: str) -> str:
    """A short name for a text, which changes with it."""
    return sha256(text.encode()).hexdigest()[:8]


class Body(NamedTuple):
    """All that a mutant can change of a function."""

    code: CodeType
    defaults: tuple[Any, ...] | None
    keyword_defaults: dict[str, Any] | None


@dataclass(frozen=True)
class Function:
    """A function or a method, as it is written and as it is loaded."""

    path: Path
    node: cst.FunctionDef
    loaded: FunctionType
    lines: range

    @property
    def name(self) -> str:
        return f"{self.path}:{self.loaded.__code__.co_qualname}"


@dataclass(frozen=True)
class Mutant:
    """One fault in a function."""

    key: str
    """It stays the same while the function's text does."""
    function: Function
    mutation: file_mutation.Mutation
    lines: range

    def source(self) -> str:
        old, new = self.mutation.original_node, self.mutation.mutated_node
        node: Any = file_mutation.deep_replace(self.function.node, old, new)
        return _source(node)

    def diff(self) -> str:
        old, new = _source(self.function.node), self.source()
        lines = list(unified_diff(old.splitlines(), new.splitlines(), n=0))[2:]
        return "\n".join(line for line in lines if not line.startswith("@@"))

    def compile(self) -> Body:
        """The faulty function's body, which nothing calls yet."""
        loaded, source = self.function.loaded, self.source()
        owner, _, name = loaded.__code__.co_qualname.rpartition(".")
        if owner:
            # Only in a class does `super()` compile as it did.
            source = f"class {owner}:\n{indent(source, ' ')}"
        names = dict(loaded.__globals__)
        exec(compile(source, "<mutant>", "exec"), names)
        faulty: FunctionType = vars(names[owner])[name] if owner else names[name]
        # A mutant may have dropped the only use of `super()` or of a type parameter.
        free = faulty.__code__.co_freevars or loaded.__code__.co_freevars
        code = faulty.__code__.replace(co_freevars=free)
        return Body(code, faulty.__defaults__, faulty.__kwdefaults__)

    @contextmanager
    def planted(self, faulty: Body) -> Iterator[None]:
        """Have the loaded function run the faulty body."""
        f = self.function.loaded
        sound = f.__code__, f.__defaults__, f.__kwdefaults__
        f.__code__, f.__defaults__, f.__kwdefaults__ = faulty
        try:
            yield
        finally:
            f.__code__, f.__defaults__, f.__kwdefaults__ = sound


class _Visitor(file_mutation.MutationVisitor):
    def _skip_node_and_children(self, node: cst.CSTNode) -> bool:
        is_function = isinstance(node, cst.FunctionDef)
        return not is_function and super()._skip_node_and_children(node)


def mutants_of(path: Path) -> Iterator[Mutant]:
    """The mutants of every function in a module that has been imported."""
    module = MetadataWrapper(cst.parse_module(path.read_text()))
    # No pragma and no setting can exclude anything.
    visitor = _Visitor(mutation_operators, IgnoredCode(set(), set(), set()))
    settings = SimpleNamespace(should_mutate_type=lambda _: True)
    with patch.object(file_mutation, "config", lambda: settings):
        module.visit(visitor)
    places, filename = module.resolve(PositionProvider), str(path.resolve())
    loaded = {
        (each.__code__.co_name, each.__code__.co_firstlineno): each
        for each in gc.get_objects()
        if type(each) is FunctionType and each.__code__.co_filename == filename
    }

    def lines(first: cst.CSTNode, last: cst.CSTNode) -> range:
        return range(places[first].start.line, places[last].end.line + 1)

    for node, found in file_mutation.group_by_top_level_node(visitor.mutations).items():
        if isinstance(node, cst.FunctionDef):
            span = lines((*node.decorators, node)[0], node)
            function = Function(path, node, loaded[node.name.value, span.start], span)
            version = digest(_source(node))
            for number, mutation in enumerate(found):
                key = f"{function.name}:{version}:{number}"
                changed = mutation.original_node
                yield Mutant(key, function, mutation, lines(changed, changed))


def codes_in(code: CodeType) -> Iterator[CodeType]:
    """A function's code, and that of all functions inside it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from codes_in(constant)


def _source(node: cst.FunctionDef) -> str:
    return _render(node.with_changes(decorators=(), leading_lines=()))
