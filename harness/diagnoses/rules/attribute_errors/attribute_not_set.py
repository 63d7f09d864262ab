"""An attribute that the object was meant to have, and did not have at that moment."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import as_class
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.spelling import closest, plain
from harness.diagnoses.syntax import (
    Function,
    all_parameters,
    class_variables,
    find_method,
    is_dataclass,
    is_name,
    last_name,
    methods,
)


def _failed_attempts(code: Outline, classes: list[ast.ClassDef], name: str) -> Iterator[Finding]:
    """Statements that look as if they set the attribute, and do not."""
    for owner in classes:
        for function in methods(owner).values():
            for statement in code.inside(function, ast.stmt):
                match statement:
                    case ast.Expr(ast.Compare(ast.Attribute(attr=found), [ast.Eq()])) if found == name:
                        yield Finding("compared", statement, name=name)
                    case ast.Expr(ast.Attribute(attr=found) | ast.BinOp(ast.Attribute(attr=found), ast.Sub())):
                        yield from [Finding("no-value", statement, name=name)] if found == name else []
                    case ast.AnnAssign(ast.Attribute(attr=found), value=None) if found == name:
                        yield Finding("no-value", statement, name=name)
                    case ast.Assign([ast.Name(found)]) if plain(found) == plain(f"self{name}"):
                        yield Finding("no-dot", statement, name=name)
        for found, declared in class_variables(owner):
            if found == name and not declared.value and not is_dataclass(owner):
                yield Finding("only-annotated", declared, name=name, owner=owner.name)


def _unreached(code: Outline, failure: Failure, store: ast.Attribute, node: ast.AST) -> Finding | None:
    function, name = code.around(store, Function), store.attr
    if not function:
        return None
    running = [each for each in failure.stack if code.around(each, Function) is function]
    if running and code.line_of(running[0]) < store.lineno:
        return Finding("too-late", running[0], name=name, stored=store)
    if running and code.line_of(running[0]) == store.lineno:
        return Finding("no-start", store, name=name).general()
    if function.name != "__init__" and not any(each is failure.lacking for each in failure.run.receivers(function)):
        return Finding("other-method", node, name=name, method=function.name, stored=store)
    is_conditional = code.parent(code.parent(store) or store) is not function or code.inside(function, ast.Return)
    if is_conditional and failure.run.ran(function):
        return Finding("skipped", store, name=name, used=node)
    return None


def _parameters(classes: list[ast.ClassDef]) -> list[str]:
    constructors = (methods(each).get("__init__") for each in classes)
    return [name for each in constructors if each for name in all_parameters(each)]


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    name, classes, node = failure.missing_attribute, failure.lacking_classes, failure.node
    holder = failure.lacking
    if not name or not classes or not node or as_class(holder):
        return
    if isinstance(failure.target, ast.Attribute):
        # The message has a private name in its mangled form.
        name = failure.target.attr
    yield from _failed_attempts(code, classes, name)
    functions = [function for owner in classes for function in code.inside(owner, Function)]
    stores = [each for function in functions for each in code.stores(function) if each.attr == name]
    stores = [each for each in stores if not isinstance(code.parent(each), ast.AugAssign)]
    if not stores and isinstance(code.parent(node), ast.AugAssign) and name not in _parameters(classes):
        if not code.classes_that_define(name) and not closest(name, code.members(classes[0])):
            yield Finding("no-start", node, name=name).general()
    yield from filter(None, (_unreached(code, failure, each, node) for each in stores))
    constructor = find_method(classes, "__init__")
    if constructor and not stores and name.lstrip("_") in all_parameters(constructor):
        kept = [to for to, value in code.stored_values(constructor).items() if is_name(value, name)]
        if kept:
            yield Finding("other-name", node, name=name, found=last_name(kept[0]), stored=kept[0])
        else:
            yield Finding("not-stored", constructor, name=name.lstrip("_"), used=node)


RULE = Rule(explain=explain, tier="name")
