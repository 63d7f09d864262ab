"""A collection that loses or gains items while a loop goes over it."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import is_container
from harness.diagnoses.origins import changes_to
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import last_name


def _changes(code: Outline, run: Recording) -> Iterator[tuple[ast.For, ast.AST, object]]:
    """Each change that was made during a loop over the collection, also by a method that the loop calls."""
    for loop in code.every(ast.For):
        source = loop.iter
        if isinstance(source, ast.Call) and last_name(source) in ("items", "keys", "values", "enumerate"):
            source = source.func.value if isinstance(source.func, ast.Attribute) else source.args[0]
        start = run.last(source)
        if not start or not is_container(start.value):
            continue
        body = [each for statement in loop.body for each in ast.walk(statement)]
        end = max((seen.time for each in body if (seen := run.last(each))), default=0)
        for change in changes_to(run, start.value):
            node = code.parent(change.node)
            if node and start.time < change.time <= end:
                yield loop, node, start.value


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    if failure.says(RuntimeError, "during iteration"):
        yield from (Finding("refused", node, loop=loop) for loop, node, _ in _changes(code, failure.run))


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for loop, node, value in _changes(code, run):
        statement = code.around(node, ast.stmt)
        removes = last_name(node) in ("remove", "pop") or isinstance(statement, ast.Delete)
        if statement and removes and type(value) is list:
            leaves = any(isinstance(each, (ast.Break, ast.Return)) for each in code.block(statement))
            if loop not in code.ancestors(node):
                leaves = any(isinstance(each, (ast.Break, ast.Return)) for each in ast.walk(loop))
            if not leaves:
                yield Finding("skips", node, loop=loop)


RULE = Rule(explain=explain, observe=observe, tier="usage")
