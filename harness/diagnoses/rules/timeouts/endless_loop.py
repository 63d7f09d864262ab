"""The loop, or the recursion, in which code was still running when it was stopped."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.search import LimitReached
from harness.diagnoses.syntax import Function, last_name, methods, path_of


def _is_going_round(run: Recording, loop: ast.While | ast.For) -> bool:
    """Whether it began a round in the last half of the run, and not for the first time."""
    began = (each for each in ast.walk(loop.body[0]) if run.last(each))
    first = loop.test if isinstance(loop, ast.While) else next(began, None)
    rounds = run.all(first) if first else []
    return len(rounds) > 1 and rounds[-1].time > run.now / 2


def _unchanged_variable(run: Recording, loop: ast.While) -> str | None:
    """A variable of the condition, if none of them has changed in the latest rounds."""
    parts = [each for each in ast.walk(loop.test) if isinstance(each, (ast.Name, ast.Attribute))]
    plain_values = [each for each in parts if type(run.value(each)) in (int, float, str, bool)]
    is_fixed = all(len(set(run.values(each)[-10:])) == 1 for each in plain_values)
    has_call = any(isinstance(each, ast.Call) and last_name(each) != "len" for each in ast.walk(loop.test))
    return path_of(plain_values[0]) if plain_values and is_fixed and not has_call else None


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    run = failure.run
    if type(failure.error) is not LimitReached:
        return
    around = [each for node in failure.stack for each in reversed([node, *code.ancestors(node)])]
    loops = [each for each in around if isinstance(each, (ast.While, ast.For)) and _is_going_round(run, each)]
    for loop in sorted(loops, key=lambda each: isinstance(each, ast.For)):
        if isinstance(loop, ast.For):
            iterator = next((methods(each).get("__next__") for each in run.classes_of(run.value(loop.iter))), None)
            yield Finding("iterator", iterator, used=loop) if iterator else Finding("for", loop)
        elif isinstance(loop.test, ast.Constant):
            yield Finding("no-way-out", loop)
        elif name := _unchanged_variable(run, loop):
            yield Finding("unchanged", loop, name=name)
        else:
            yield Finding("while", loop)
    for node in failure.repeated_nodes():
        if function := code.around(node, Function):
            yield Finding("recursion", node, method=function.name)


RULE = Rule(explain=explain)
