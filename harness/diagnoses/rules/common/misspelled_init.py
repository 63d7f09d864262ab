"""A constructor that Python does not know for one: `_init_`, `__int__`, `init`."""

import ast
import re
from collections.abc import Iterator

from harness.diagnoses.constructors import lacks_constructor
from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Edit, Finding, Fix, Rule
from harness.diagnoses.spelling import closest, plain
from harness.diagnoses.syntax import Function, last_name, methods

_REAL_NAMES = ("__init_subclass__", "__index__", "__invert__", "__instancecheck__")
_OTHER_SPELLINGS = {"init", "int", "ini", "inti", "innit", "lnit", "unit", "initialize", "initialise", "constructor"}


def _misspelled(code: Outline) -> Iterator[tuple[ast.ClassDef, Function, Finding]]:
    called = {last_name(call.func) for call in code.every(ast.Call) if isinstance(call.func, ast.Attribute)}
    for owner in code.classes:
        if "__init__" in methods(owner):
            continue
        for name, function in methods(owner).items():
            letters = plain(name)
            is_near = letters in _OTHER_SPELLINGS or name == owner.name or bool(closest("init", [letters]))
            is_near = is_near or (bool(re.match("__(in|construct)|_*init_*self", name)) and name not in _REAL_NAMES)
            # A real `__int__` returns a number, and a set-up method of the member's own is called somewhere.
            if is_near and not code.returned(function) and name not in called | code.asked_names - {owner.name}:
                yield owner, function, Finding("spelling", function, found=name, owner=owner.name)


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    if isinstance(failure.error, SyntaxError) and failure.line:
        if found := re.match(r"\s*(def_+init_+)\s*\(", code.lines[failure.line - 1]):
            yield Finding("no-space", failure.line, found=found[1])
    for owner, function, finding in _misspelled(code):
        if lacks_constructor(code, failure, owner, function):
            yield finding


def propose(code: Outline) -> Iterator[Fix]:
    for _, function, finding in _misspelled(code):
        yield Fix(finding, [Edit(function, f"__init__ = {function.name}", "after")])


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for owner, function, finding in _misspelled(code):
        if not run.ran(function) and run.calls_to(owner.name):
            yield finding.doubtful("_" not in function.name and function.name != owner.name)


RULE = Rule(explain=explain, observe=observe, propose=propose, tier="definition", is_always_a_mistake=True)
