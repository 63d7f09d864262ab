"""Code that works on another object than the one that it seems to be about."""

import ast
from collections.abc import Iterator

from harness.diagnoses.objects import is_own_class, is_own_object
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import last_name, mutated_by
from harness.runtime.introspect import own_attributes


def _globals_for_self(code: Outline, run: Recording) -> Iterator[Finding]:
    for owner, function, _ in code.instance_methods():
        for node in code.inside(function, ast.Name):
            value = run.value(node)
            if node.id in code.variables(function) or not is_own_object(value) or owner not in run.classes_of(value):
                continue
            others = [each for each in run.receivers(function) if each is not value]
            if others and isinstance(code.parent(node), ast.Attribute):
                yield Finding("global", node, name=node.id, method=function.name).doubtful(node.id.isupper())


def _thrown_away(code: Outline, run: Recording) -> Iterator[Finding]:
    """`Counter().add()` as a statement, where the method changes an object that nothing keeps."""
    for statement in code.every(ast.Expr):
        match statement.value:
            case ast.Call(ast.Attribute(ast.Call(made) as holder)) as call if is_own_class(run.value(made)):
                function = run.function_of(run.value(call.func))
                acts_outside = function and not all(map(mutated_by, code.inside(function, ast.Call)))
                is_made_again = sum(len(run.all(each)) for each in run.calls_to(last_name(made))) > 1
                changed = code.mutated_in(function) if function else []
                own = list(own_attributes(run.value(holder)).values()) + [run.value(holder)]
                own = [part for part in own if not any(run.value(each) is part for each in holder.args)]
                is_own = changed and all(any(run.value(each) is part for part in own) for each in changed)
                if is_own and is_made_again and not acts_outside:
                    yield Finding("new-each-time", statement, owner=last_name(made))


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    yield from _globals_for_self(code, run)
    yield from _thrown_away(code, run)


RULE = Rule(observe=observe, tier="usage")
