"""A plain variable where an attribute was meant: `items = []` for `self.items = []`."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Edit, Finding, Fix, Rule
from harness.diagnoses.syntax import Function, all_parameters, class_variables, is_dataclass, is_name, last_name

Assignment = ast.Assign | ast.AnnAssign | ast.AugAssign


def _locals(code: Outline, function: Function) -> Iterator[tuple[str, Assignment]]:
    for name in code.assigned_names(function):
        parent = code.parent(name)
        statement = code.parent(parent) if isinstance(parent, ast.Tuple) else parent
        if isinstance(statement, (ast.Assign, ast.AnnAssign, ast.AugAssign)):
            yield name.id, statement


def _reads(code: Outline, function: Function, name: str) -> list[ast.Name]:
    return [each for each in code.inside(function, ast.Name) if each.id == name and isinstance(each.ctx, ast.Load)]


def _is_worked_on(code: Outline, read: ast.Name, assignment: Assignment) -> bool:
    """A variable that is only returned or shown afterwards may still have been meant to last."""
    statement = code.around(read, ast.stmt)
    is_shown = isinstance(statement, ast.Expr) and last_name(statement.value) == "print"
    return read.lineno > (assignment.end_lineno or 0) and not is_shown and not isinstance(statement, ast.Return)


def _lost(code: Outline, owner: ast.ClassDef, wanted: str) -> Iterator[Finding]:
    """A constructor's variable, or another method's unread one, that was meant to be the attribute `wanted`."""
    for function in (each for node in code.lineage(owner) for each in code.inside(node, Function)):
        for name, statement in _locals(code, function):
            is_read = any(each.lineno > (statement.end_lineno or 0) for each in _reads(code, function, name))
            is_near = name.lstrip("_") == wanted.lstrip("_") and (name == wanted or not is_read)
            if is_near and code.self_name(function) and (function.name.endswith("init__") or not is_read):
                is_backwards = isinstance(statement.value, ast.Attribute) and statement.value.attr == wanted
                yield Finding("backwards" if is_backwards else "local", statement, name=name, method=function.name)


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    if failure.lacking_classes and failure.missing_attribute:
        if failure.missing_attribute not in code.members(failure.lacking_classes[0]):
            yield from _lost(code, failure.lacking_classes[0], failure.missing_attribute)
    name, function = failure.missing_name, failure.function
    owner = function and code.owner(function)
    if not name or not function or not owner or not failure.line:
        return
    members = code.members(owner)
    member = next((each for each in (name, f"_{name}") if each in members), None)
    on_class = {each for node in code.lineage(owner) if not is_dataclass(node) for each, _ in class_variables(node)}
    # A variable that only some branches set is another mistake, unless its own line reads it.
    own_lines = [statement.lineno for each, statement in _locals(code, function) if each == name]
    if own_lines and own_lines[0] != failure.line:
        return
    if name in on_class:
        yield Finding("class", failure.line, name=name, owner=owner.name)
    elif code.self_name(function) and member:
        # In `self.age = age`, what is missing is the parameter.
        stores = (each for each in code.stores(function) if each.attr == member and each.lineno == failure.line)
        is_value = failure.node and isinstance(code.parent(failure.node), ast.Assign)
        is_passed_on = last_name(code.parent(failure.node or function) or function) == "__init__"
        is_stored_here = any(is_value or each is members[member] for each in stores)
        if member != function.name and not is_passed_on and not is_stored_here:
            yield Finding("bare", failure.line, name=name, member=member)
    elif code.self_name(function) and name not in code.variables(code.tree):
        yield from _lost(code, owner, name)


def _stored(function: Function, statement: Assignment, name: str, attribute: str) -> Fix:
    form, edit = "local", Edit(statement, f"{attribute} = {name}", "after")
    if isinstance(statement, ast.AugAssign):
        edit = Edit(statement, attribute + ast.unparse(statement).removeprefix(name))
    elif name in all_parameters(function) and statement.value and ast.unparse(statement.value) == attribute:
        # Under a condition, the attribute is the default for a parameter that was left out.
        if statement in function.body:
            form, edit = "backwards", Edit(statement, f"{attribute} = {name}")
    return Fix(Finding(form, statement, name=name, method=function.name), [edit])


def propose(code: Outline) -> Iterator[Fix]:
    variables = {each.id for each in code.assigned_names(code.tree)}
    for owner, function, me in code.instance_methods():
        members = code.members(owner)
        stored = {store.attr for store in code.stores(function)}
        assigned = dict(_locals(code, function))
        for name, statement in assigned.items():
            member = next((each for each in (name, f"_{name}") if each in members), None)
            is_data = member and member not in stored and not isinstance(members[member], Function)
            if is_data and not any(_is_worked_on(code, each, statement) for each in _reads(code, function, name)):
                yield _stored(function, statement, name, f"{me}.{member}")
        # A try-out variable of the same name lets the bare name work, with the wrong value.
        for name in sorted(variables & set(members) - set(assigned) - set(all_parameters(function))):
            if uses := [each for each in code.inside(function, ast.Name) if is_name(each, name)]:
                edits = [Edit(each, f"{me}.{name}") for each in uses]
                yield Fix(Finding("bare", uses[0], name=name, member=name), edits)


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for finding, (edit, *_) in propose(code):
        node, name = edit.node, str(finding.gaps["name"])
        function, parent = code.around(node, Function), code.parent(node)
        if not function or not run.ran(node):
            continue
        if finding.form != "bare":
            yield finding.doubtful(any(each.lineno > node.lineno for each in _reads(code, function, name)))
        elif name not in code.variables(function) and not code.inside(function, ast.Global):
            is_stored = isinstance(parent, ast.Assign) and last_name(parent.targets[0]).lstrip("_") == name
            yield finding.doubtful(is_stored or name.isupper() or callable(run.value(node)))


RULE = Rule(explain=explain, observe=observe, propose=propose, tier="name")
