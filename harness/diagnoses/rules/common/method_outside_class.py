"""A method that is indented too little or too much to be part of its class."""

import ast
import re
from collections.abc import Iterator

from harness.diagnoses.constructors import lacks_constructor
from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Edit, Finding, Fix, Rule
from harness.diagnoses.syntax import Function, decorators, is_dunder, last_name, methods, parameters


def _strays(code: Outline) -> Iterator[tuple[ast.ClassDef, Function, Finding]]:
    # A function that is used by its name, as a decorator's wrapper is, stands where it should.
    used = {each.id for each in code.every(ast.Name) if last_name(code.parent(each) or each) != "setter"}
    for function in code.functions:
        is_method = parameters(function)[:1] in (["self"], ["cls"]) or "staticmethod" in decorators(function)
        if not is_method or code.owner(function) or function.name in used:
            continue
        above = [each for each in code.classes if each.lineno < function.lineno]
        owner = code.around(function, ast.ClassDef) or next(reversed(above), None)
        if not owner or function.name in methods(owner):
            continue
        outer = code.around(function, Function)
        if outer and code.owner(outer):
            yield owner, function, Finding("nested", function, method=function.name, owner=owner.name, outer=outer.name)
        else:
            # The methods under a dedented one end up inside it, and it is the one to move.
            first = outer or function
            yield owner, function, Finding("dedented", first, method=first.name, owner=owner.name)


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    if isinstance(failure.error, IndentationError) and failure.line:
        empty = re.search(r"after class definition on line (\d+)", failure.error.msg)
        owner_name = empty and re.match(r"\s*class (\w+)", code.lines[int(empty[1]) - 1])
        method = re.match(r"\s*def (\w+)\(\s*self\b", code.lines[failure.line - 1])
        if owner_name and method:
            yield Finding("dedented", failure.line, method=method[1], owner=owner_name[1])
    for owner, function, finding in _strays(code):
        is_missed = owner in failure.lacking_classes and failure.missing_attribute == function.name
        is_abstract = failure.says(TypeError, rf"abstract class {owner.name} .*\b{function.name}\b")
        is_constructor = function.name == "__init__" and lacks_constructor(code, failure, owner, function)
        if is_missed or is_abstract or is_constructor:
            yield finding


def propose(code: Outline) -> Iterator[Fix]:
    for owner, function, finding in _strays(code):
        yield Fix(finding, [Edit(owner.body[-1], ast.unparse(function), "after")])


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for owner, function, finding in _strays(code):
        is_inherited = any(function.name in methods(each) for each in code.lineage(owner))
        if not run.ran(function):
            yield finding.doubtful(not is_dunder(function.name) and not is_inherited)


RULE = Rule(explain=explain, observe=observe, propose=propose, tier="definition", is_always_a_mistake=True)
