"""An attempt to reach the parent class that does not get there."""

import ast
from collections.abc import Iterator

from harness.diagnoses.arguments import call_without_object
from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.spelling import closest
from harness.diagnoses.syntax import Function, is_name, is_super_call, last_name, methods


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    node, name = failure.node, failure.missing_attribute
    if found := call_without_object(code, failure):
        call, function = found
        parents = code.superclasses(code.around(call, ast.ClassDef))
        if code.owner(function) in parents and isinstance(call.func, ast.Attribute):
            yield Finding("no-self", call, parent=last_name(call.func.value), method=function.name)
    if isinstance(node, ast.Attribute) and name and (around := code.around(node, ast.ClassDef)):
        parents = code.superclasses(around)
        member = next((code.members(each)[node.attr] for each in parents if node.attr in code.members(each)), None)
        if is_name(node.value, "super"):
            yield Finding("not-called", node, name=name)
        elif is_super_call(node.value):
            if isinstance(node.ctx, ast.Store) and isinstance(member, Function):
                yield Finding("setter", node, name=node.attr, parent=parents[0].name)
            elif meant := closest(node.attr, [each for parent in parents for each in methods(parent)] + ["__init__"]):
                yield Finding("misspelled", node, name=node.attr, meant=meant)
            elif isinstance(member, ast.Attribute) or isinstance(node.ctx, ast.Store):
                yield Finding("attribute", node, name=node.attr).general()
            elif around.bases:
                yield Finding("no-such-method", node, name=node.attr).general()
        elif node.attr == "super":
            yield Finding("arguments", node)
    if isinstance(node, ast.Call) and is_super_call(node) and type(failure.error) in (TypeError, RuntimeError):
        yield Finding("arguments", node)
    yield from _skips_parent(code, failure.run)
    if name:
        yield from (each for each, owner in _separate_objects(code, failure.run) if owner in failure.lacking_classes)


def _skips_parent(code: Outline, run: Recording) -> Iterator[Finding]:
    for call in run.calls_to("super"):
        around = code.around(call, ast.ClassDef)
        if len(call.args) == 1:
            yield Finding("arguments", call)
        elif around and len(around.bases) == 1 and call.args and last_name(call.args[0]) == last_name(around.bases[0]):
            yield Finding("names-parent", call, parent=last_name(call.args[0]), owner=around.name)


def _separate_objects(code: Outline, run: Recording) -> Iterator[tuple[Finding, ast.ClassDef]]:
    """`Pet(name)` or `super()` as a whole statement of a child's `__init__`."""
    for owner, function, _ in code.instance_methods():
        for statement in function.body if function.name == "__init__" else ():
            match statement:
                case ast.Expr(ast.Call(ast.Name("super"))):
                    yield Finding("alone", statement), owner
                case ast.Expr(ast.Call(ast.Name(parent) | ast.Attribute(ast.Call(ast.Name(parent)), "__init__"))):
                    if parent in map(last_name, owner.bases):
                        yield Finding("other-object", statement, parent=parent), owner


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    yield from (finding for finding, owner in _separate_objects(code, run) if run.ran(methods(owner)["__init__"]))
    yield from (each.doubtful() for each in _skips_parent(code, run))
    for owner, function, _ in code.instance_methods():
        calls = [each for each in function.body if isinstance(each, ast.Expr) and last_name(each.value) == "__init__"]
        inits = [methods(each)["__init__"] for each in code.superclasses(owner) if "__init__" in methods(each)]
        again = {store.attr: store for init in inits if run.ran(init) for store in code.stores(init)}
        for store in code.stores(function) if calls and run.ran(function) else ():
            if store.lineno < calls[0].lineno and (later := again.get(store.attr)):
                if _stored_value(code, run, store) is not _stored_value(code, run, later):
                    yield Finding("overwrites", calls[0], name=store.attr, stored=store)


def _stored_value(code: Outline, run: Recording, store: ast.Attribute) -> object:
    return next((run.value(value) for target, value in code.assignments if target is store), None)


RULE = Rule(explain=explain, observe=observe, tier="definition")
