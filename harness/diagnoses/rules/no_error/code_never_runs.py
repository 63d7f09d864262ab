"""Code that the run did not reach, and could not have reached."""

import ast
from collections.abc import Iterator

from harness.diagnoses.objects import as_class, items_of
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import Function, is_docstring, last_name, parameters, within
from harness.runtime.introspect import class_name


def _is_harmless(statement: ast.stmt) -> bool:
    """Whether nothing is lost if it never runs, as with a `break` after `return`, or what is left of a starter."""
    is_empty_return = isinstance(statement, ast.Return) and not statement.value
    return is_empty_return or is_docstring(statement) or isinstance(statement, (ast.Pass, ast.Break, Function))


def _after_return(code: Outline, run: Recording) -> Iterator[Finding]:
    for statement in code.every(ast.Return):
        block, function = code.block(statement), code.around(statement, Function)
        rest = block[block.index(statement) + 1 :]
        if not function or not run.ran(statement if statement.value else function):
            continue
        skipped = next((each for each in rest if not _is_harmless(each)), None)
        if skipped and not code.inside(function, ast.Yield):
            yield Finding("after-return", statement, skipped=skipped)
        loop = code.parent(statement)
        if isinstance(loop, ast.If) and statement in loop.orelse and isinstance(loop.body[-1], ast.Return):
            loop = code.parent(loop)
        if isinstance(loop, ast.For) and statement not in loop.orelse and not within(loop, ast.Continue):
            has_more = any(len(items_of(each)) != 1 for each in run.values(loop.iter))
            yield Finding("return-in-loop", statement, loop=loop).doubtful(not has_more)


def _nothing_called(code: Outline, run: Recording) -> Iterator[Finding]:
    """The program printed nothing, although it has code that prints."""
    prints = (each for each in code.every(ast.Call) if last_name(each) == "print")
    printing = [function for each in prints if (function := code.around(each, Function))]
    if run.output or run.is_partial or code.asked_names or not printing:
        return
    for function in code.inside(code.tree, Function):
        outside = [each for each in code.reads(code.tree, function.name) if function not in code.ancestors(each)]
        if not outside and not parameters(function):
            is_needed = function.name == "main" or code.classes
            yield Finding("never-called", function, name=function.name).doubtful(not is_needed)
    for function in printing:
        if not run.ran(function) and code.owner(function):
            yield Finding("never-called", function, name=function.name).doubtful()


def _handlers(code: Outline, run: Recording) -> Iterator[Finding]:
    for statement in code.every(ast.Try):
        for first, later in zip(statement.handlers, statement.handlers[1:]):
            caught, named = as_class(run.value(first.type)), last_name(later.type or later)
            child = code.class_named(named)
            ancestors = {last_name(base) for each in code.lineage(child) for base in each.bases} if child else set()
            if caught and run.ran(first.body[0]) and class_name(caught) in ancestors | {"Exception"} and later.type:
                is_not_a_child = named in ("BaseException", "KeyboardInterrupt", "SystemExit")
                yield Finding("handler-order", first, parent=class_name(caught), child=named).doubtful(is_not_a_child)


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    yield from _handlers(code, run)
    yield from _after_return(code, run)
    yield from _nothing_called(code, run)


RULE = Rule(observe=observe)
