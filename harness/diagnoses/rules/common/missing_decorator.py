"""A method or a class that is written as if it had a decorator, and has none or the wrong one."""

import ast
from collections.abc import Iterator

from harness.diagnoses.arguments import bad_call, class_called_through
from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import decorators, is_dataclass, methods, parameters


def _fields_without_dataclass(owner: ast.ClassDef) -> bool:
    has_fields = any(isinstance(each, ast.AnnAssign) for each in owner.body)
    return has_fields and not is_dataclass(owner) and "__init__" not in methods(owner)


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    bad, node = bad_call(code, failure), failure.node
    function = bad.function if bad else None
    if bad and function and bad.problem == "missing" and code.owner(function):
        if parameters(function)[:1] == ["self"] and "staticmethod" in decorators(function):
            yield Finding("static-with-self", function, method=function.name)
        is_in_check = bad.call and not code.holds(bad.call)
        if is_in_check and code.self_name(function) == "self" and class_called_through(failure, bad.call):
            yield Finding("called-on-class", function, method=function.name)
        if parameters(function)[:1] == ["cls"] and "classmethod" not in decorators(function):
            yield Finding("classmethod", function, method=function.name)
    if failure.says(TypeError, r"takes no arguments|__init__\(\) (takes|got an unexp)") and isinstance(node, ast.Call):
        for owner in failure.run.classes_of(failure.value_of(node.func))[:1]:
            if _fields_without_dataclass(owner):
                yield Finding("dataclass", owner, owner=owner.name)
    if failure.missing_attribute == "setter" and isinstance(node, ast.Attribute) and failure.holder:
        if getter := failure.run.function_of(failure.holder.value):
            yield Finding("property", getter, method=getter.name)
    if failure.missing_name and isinstance(mark := code.parent(node or code.tree), ast.Attribute):
        if mark.attr == "setter":
            yield Finding("no-property", mark, name=failure.missing_name)


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for owner in code.classes:
        abstract = [each for each in methods(owner).values() if "abstractmethod" in decorators(each)]
        if abstract and not owner.bases and not owner.keywords:
            for child in (each for each in code.classes if owner in code.lineage(each) and run.calls_to(each.name)):
                if any(code.members(child)[each.name] is each for each in abstract):
                    yield Finding("abc", owner, owner=owner.name, made=child.name)


RULE = Rule(explain=explain, observe=observe, tier="definition")
