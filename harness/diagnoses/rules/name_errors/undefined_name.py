"""A name that nothing in the program defines."""

import ast
import builtins
import re
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.spelling import closest, similar
from harness.diagnoses.syntax import last_name

_IN_PYTHON = {
    "true": "True", "false": "False", "none": "None", "null": "None", "nil": "None", "NULL": "None", "this": "self",
    "raw_input": "input", "xrange": "range", "unicode": "str", "long": "int", "string": "str", "String": "str",
    "integer": "int", "boolean": "bool", "Object": "object", "length": "len", "_name_": "__name__",
}  # fmt: skip


def _is_text(code: Outline, node: ast.AST) -> bool:
    """Whether it stands where a beginner would write a string, and is used in no other way."""
    parent = code.parent(node)
    is_variable_elsewhere = any(last_name(node) in code.variables(each) for each in code.functions)
    if is_variable_elsewhere or (isinstance(parent, ast.Subscript) and code.scope(node) is not code.tree):
        return False
    is_argument = isinstance(parent, ast.Call) and node in parent.args and last_name(parent) not in dir(builtins)
    is_listed = isinstance(parent, (ast.keyword, ast.List, ast.Dict, ast.Assign, ast.Compare, ast.Subscript))
    return is_argument or (is_listed and not (isinstance(parent, ast.Subscript) and parent.value is node))


def _stem(name: str) -> str:
    """`dog` for `dog2` and for `dog_b`."""
    return re.sub(r"(_?\d+|_[a-z])$", "", name)


def _copied_assignments(code: Outline, node: ast.AST, name: str) -> Iterator[Finding]:
    """Two like assignments to one variable, of which the second was probably meant for `name`."""
    beside = {last_name(each) for each in ast.iter_child_nodes(code.parent(node) or node)}
    latest: dict[str, tuple[ast.Name, ast.expr]] = {}
    for target, value in code.assignments:
        if not isinstance(target, ast.Name) or code.scope(target) is not code.scope(node):
            continue
        first, first_value = latest.get(target.id, (None, None))
        latest[target.id] = target, value
        if not first or not first_value or not (_stem(target.id) == _stem(name) or target.id in beside):
            continue
        statement = code.around(target, ast.stmt)
        is_in_same_block = statement and code.parent(first) in code.block(statement)
        is_alike = type(value) is type(first_value) and last_name(value) == last_name(first_value)
        read_lines = (each.lineno for each in code.reads(code.scope(node), target.id))
        is_used = any(first.lineno < each <= (value.end_lineno or 0) for each in read_lines)
        if is_in_same_block and is_alike and not is_used and target.lineno < code.line_of(node):
            yield Finding("assigned-twice", target, name=name, repeated=target.id, first=first, used=node)


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    name, node = failure.missing_name, failure.node
    if not name or not node or type(failure.error) is not NameError:
        return
    parent = code.parent(node)
    is_holder = isinstance(parent, ast.Attribute)
    owner = next((each for each in code.classes if is_holder and getattr(parent, "attr") in code.members(each)), None)
    # A short built-in is one letter away from too many ordinary words: `min` from `main`.
    known = [each for each in dir(builtins) if each[0] != "_" and (len(each) > 4 or each == name.lower())]
    owner = owner or next((each for each in code.classes if is_holder and each.name.lower() == name), None)
    is_called = code.is_called(node)
    at_hand = (failure.namespace | failure.variables).items()
    meant = _IN_PYTHON.get(name) or (None if is_holder and name.lower() != "super" else closest(name, known))
    # `length` that is not called is a variable, and no way to write `len`.
    if meant and (is_called or meant != "len"):
        yield Finding("built-in", node, name=name, meant=meant)
    elif copied := next(_copied_assignments(code, node, name), None):
        yield copied
    elif owner:
        yield Finding("no-object", node, name=name, owner=owner.name)
    elif isinstance(parent, ast.Expr) and isinstance(code.scope(node), ast.ClassDef):
        yield Finding("declared", node, name=name)
    elif meant := similar(name, (each for each, value in at_hand if each[:2] != "__" and callable(value) == is_called)):
        yield Finding("similar", node, name=name, meant=meant).general()
    elif _is_text(code, node):
        yield Finding("text", node, name=name).general()
    else:
        yield Finding("unknown", node, name=name).general()


RULE = Rule(explain=explain, tier="symptom")
