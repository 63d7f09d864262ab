"""A function that uses a value for which it has no parameter, or whose parameter has another name."""

import ast
import sys
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import Function, all_parameters, mutated_by

# Other rules explain these: they are misspelled constants, and not variables.
_CONSTANTS = ("true", "false", "none", "null", "nil", "this", "cls", "pi")


def _parameter_meant(code: Outline, function: Function, node: ast.AST, name: str) -> str | None:
    """The one parameter that nothing reads, or else one whose name starts in the same way."""
    parent, owner = code.parent(node), code.owner(function)
    is_module = isinstance(parent, ast.Attribute) and name in sys.stdlib_module_names
    is_defined = (owner and name in code.members(owner)) or name in code.variables(code.tree)
    # A list that is filled here, or `books` beside the parameter `book`, was never made.
    is_new = any(mutated_by(each) is node for each in code.ancestors(node)) or name[:-1] in all_parameters(function)
    if code.is_called(node) or is_module or is_defined or is_new or not name.islower() or name in _CONSTANTS:
        return None
    given = [each for each in all_parameters(function) if each not in ("self", "cls")]
    unread = [each for each in given if not code.reads(function, each)]
    alike = [each for each in unread or given if each[:2] == name[:2]]
    # `item` beside the parameter `all_items` is no more likely to mean the unread one.
    if not alike and any(name in each for each in given if each not in unread):
        return None
    return next((each[0] for each in (alike, unread) if len(each) == 1), None)


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    name, node, function = failure.missing_name, failure.node, failure.function
    if not name or not node or not function or name == "self":
        return
    if code.owner(function):
        yield from _in_method(code, function, node, name)
    if type(failure.error) is NameError and (meant := _parameter_meant(code, function, node, name)):
        yield Finding("used", node, name=name, method=function.name, parameter=meant)


def _in_method(code: Outline, function: Function, node: ast.AST, name: str) -> Iterator[Finding]:
    match code.parent(node):
        case ast.Assign([ast.Attribute(attr=stored)]) if stored.lstrip("_") == name:
            unused = [each for each in all_parameters(function)[1:] if not code.reads(function, each)]
            if len(unused) == 1:
                yield Finding("other-name", node, name=name, method=function.name, parameter=unused[0])
            else:
                yield Finding("stored", function, name=name, method=function.name, used=node)
        case ast.Call(ast.Attribute(attr="__init__")):
            yield Finding("passed-on", function, name=name, method=function.name, used=node)


RULE = Rule(explain=explain, tier="name")
