"""A change to the object or the argument, where the caller counts on it staying as it was."""

import ast
import re
from collections.abc import Iterator

from harness.diagnoses.objects import is_container
from harness.diagnoses.origins import changes_to
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Edit, Finding, Fix, Rule, returning
from harness.diagnoses.syntax import Function, is_name, last_name, mutated_by, names_in, parameters, root_name

_COPY = "{0} = __import__('copy').{1}({0})"
_ARITHMETIC = re.compile("__r?(add|sub|mul|truediv|floordiv|mod|pow|neg|abs)__")


def _changes(code: Outline, function: Function) -> list[tuple[ast.stmt | ast.expr, ast.expr]]:
    nodes: list[ast.stmt | ast.expr] = [*code.inside(function, ast.expr), *code.inside(function, ast.AugAssign)]
    return [(node, changed) for node in nodes if (changed := mutated_by(node))]


def _aliases(code: Outline, function: Function, name: str) -> set[str]:
    """The name, and the variables that are made from it."""
    made = [each for each in code.inside(function, ast.Assign) if name in names_in(each.value)]
    return {name} | {each.targets[0].id for each in made if isinstance(each.targets[0], ast.Name)}


def _second_name(code: Outline, function: Function, name: str, change: ast.AST) -> Finding | None:
    """Where the change goes through `copy = name`, that assignment is the mistake."""
    changed = root_name(mutated_by(change) or change)
    for each in code.inside(function, ast.Assign):
        if is_name(each.value, name) and is_name(each.targets[0], changed):
            return Finding("second-name", each, name=name, alias=changed)
    return None


def _own_object(code: Outline, owner: ast.ClassDef, function: Function, me: str) -> Iterator[Fix]:
    aliases = _aliases(code, function, me)
    changes = [node for node, changed in _changes(code, function) if root_name(changed) in aliases]
    values = code.returned(function)
    if not changes or not (values or function.name in code.used_as_objects):
        return
    gives_object = all(last_name(each) in {owner.name, "type", "__class__", "replace", *aliases} for each in values)
    edits = [Edit(function.body[0], _COPY.format(me, "deepcopy"), "before")]
    edits += [] if values else returning(code, function, me)
    finding = Finding("object" if gives_object else "question", changes[0], method=function.name)
    yield Fix((gives_object and _second_name(code, function, me, changes[0])) or finding, edits)


def _arguments(code: Outline, function: Function) -> Iterator[Fix]:
    for name in parameters(function)[1 if code.self_name(function) else 0 :]:
        direct = [each for each in code.inside(function, ast.Assign) if is_name(each.value, name)]
        aliases = {name} | {each.targets[0].id for each in direct if isinstance(each.targets[0], ast.Name)}
        edits = [Edit(function.body[0], _COPY.format(name, "copy"), "before")]
        if changes := [node for node, changed in _changes(code, function) if root_name(changed) in aliases]:
            finding = Finding("argument", changes[0], method=function.name, name=name)
            yield Fix(_second_name(code, function, name, changes[0]) or finding, edits)
        # A default is shared for another reason, which has its own rule.
        elif not any(code.mutable_kind(each) for each in function.args.defaults):
            yield from (Fix(finding, edits) for finding in _kept_and_changed(code, function, name))


def _kept_and_changed(code: Outline, function: Function, name: str) -> Iterator[Finding]:
    for store in code.stores(function):
        statement = code.parent(store)
        if isinstance(statement, ast.Assign) and any(is_name(each, name) for each in _choices(statement.value)):
            changed = (each for other in code.functions for _, each in _changes(code, other))
            if any(isinstance(each, ast.Attribute) and each.attr == store.attr for each in changed):
                yield Finding("kept", store, name=name, attribute=store.attr)


def _choices(value: ast.expr) -> list[ast.expr]:
    if isinstance(value, ast.IfExp):
        return [value.body, value.orelse]
    return value.values if isinstance(value, ast.BoolOp) else [value]


def propose(code: Outline) -> Iterator[Fix]:
    for owner, function, me in code.instance_methods():
        yield from _own_object(code, owner, function, me) if function.name != "__init__" else ()
    for function in code.functions:
        yield from _arguments(code, function) if "cls" not in parameters(function) else ()


def _changing_operators(code: Outline, run: Recording) -> Iterator[Finding]:
    for _, function, me in code.instance_methods():
        if _ARITHMETIC.fullmatch(function.name):
            returns_itself = any(is_name(each, me) and run.last(each) for each in code.returned(function))
            for node, changed in _changes(code, function):
                if root_name(changed) == me and run.ran(node):
                    yield Finding("operator", node, method=function.name).doubtful(not returns_itself)


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    yield from _changing_operators(code, run)
    for function in code.functions:
        for fix in _arguments(code, function) if len(run.receivers(function)) > 1 else ():
            name = str(fix.finding.gaps["name"])
            given = [run.parameter(each, name) for each in run.all(function)]
            shared = next((each for each in given if sum(each is other for other in given) > 1), None)
            if fix.finding.form == "kept" and is_container(shared) and changes_to(run, shared):
                yield fix.finding.doubtful()


RULE = Rule(observe=observe, propose=propose, fix_may_hide_faults=True, forms_that_must_fix_all=("question",))
