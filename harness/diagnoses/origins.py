"""Follows a recorded value back through variables, attributes, arguments and returns, to where it was made."""

import ast
from collections.abc import Iterable

from harness.diagnoses.objects import as_class, class_attribute, is_container, stored_attribute
from harness.diagnoses.recording import Recording, Seen
from harness.diagnoses.syntax import (
    Function,
    all_parameters,
    arguments_of,
    defaults,
    is_name,
    last_name,
    mutated_by,
    parameters,
    path_of,
)

MOST_STEPS = 30
_REMOVING = ("remove", "pop", "popleft", "clear")
_ADDING = ("append", "add", "insert", "appendleft", "setdefault")


def trail(run: Recording, seen: Seen) -> list[Seen]:
    """Every expression that the value passed through, from `seen` back to the one that made it."""
    found = [seen]
    while len(found) < MOST_STEPS and (earlier := _source(run, found[-1])):
        found.append(earlier)
    return found


def origin(run: Recording, seen: Seen) -> Seen:
    return trail(run, seen)[-1]


def callee(run: Recording, seen: Seen) -> Function | None:
    """The member's function that gave this value: the one that was called, or the getter of a property."""
    match seen.node:
        case ast.Call(called):
            value = run.value(called, seen.time)
            return None if as_class(value) else run.function_of(value)
        case ast.Attribute(holder, name):
            found = class_attribute(type(run.value(holder, seen.time)), name)
            return run.function_of(found) if type(found) is property else None
        case ast.BinOp(left, operator):
            name = {"Mult": "mul", "Div": "truediv"}.get(type(operator).__name__, type(operator).__name__.lower())
            return run.function_of(class_attribute(type(run.value(left, seen.time)), f"__{name}__"))
        case ast.Subscript(holder):
            return run.function_of(class_attribute(type(run.value(holder, seen.time)), "__getitem__"))
        case ast.Compare(left, [ast.Eq() | ast.Lt() | ast.Gt() as comparison]):
            name = f"__{type(comparison).__name__.lower()}__"
            return run.function_of(class_attribute(type(run.value(left, seen.time)), name))
    return None


def silent_function(run: Recording, seen: Seen) -> tuple[Function, Seen] | None:
    """If the value is a None from a function that returned nothing: that function, and its call."""
    made = origin(run, seen)
    function = callee(run, made) if seen.value is None else None
    return (function, made) if function else None


def is_from_input(run: Recording, seen: Seen) -> ast.Call | None:
    """The call of `input()` that gave this text, also through `.strip()` and the like."""
    made = origin(run, seen)
    match made.node:
        case ast.Call(ast.Name("input")) as call:
            return call
        case ast.Call(ast.Attribute(text, "strip" | "lower" | "upper")) if inner := run.last(text, made.time):
            return is_from_input(run, inner)
    return None


def arguments_by_parameter(call: ast.Call, function: Function, is_bound: bool) -> dict[str, ast.expr]:
    names = parameters(function)[int(is_bound) :]
    return dict(zip(names, call.args)) | {each.arg: each.value for each in call.keywords if each.arg}


def _source(run: Recording, seen: Seen) -> Seen | None:
    code = run.code
    if function := callee(run, seen):
        # In a recursion the latest start may be an inner call's, whose return is then not this call's.
        start = run.last(function, seen.time)
        found = _latest(run, seen, (each.value for each in code.inside(function, ast.Return) if each.value))
        if not found or not start or found.time < start.time:
            return None
        return found if seen.value is not None or found.time == seen.time - 1 else None
    match seen.node:
        case ast.Name(name):
            return _variable_source(run, seen, name)
        case ast.Attribute(_, name):
            stored = [
                value
                for target, value in code.assignments
                if last_name(target) == name and not isinstance(target, ast.Subscript)
                if isinstance(target, ast.Attribute) or isinstance(code.scope(target), ast.ClassDef)
            ]
            return _latest(run, seen, stored)
        case ast.IfExp(_, first, second):
            return _latest(run, seen, [first, second])
        case ast.BoolOp(_, choices):
            return _latest(run, seen, choices)
        case ast.Subscript() | ast.Call(ast.Attribute(attr="pop" | "popleft" | "choice")):
            return _item_source(run, seen)
    return None


def _latest(run: Recording, seen: Seen, nodes: Iterable[ast.AST]) -> Seen | None:
    """The last time before `seen` that one of the nodes gave the very same value."""
    same = (each for node in nodes for each in run.all(node) if each.value is seen.value and each.time < seen.time)
    return max(same, key=lambda each: each.time, default=None)


def _variable_source(run: Recording, seen: Seen, name: str) -> Seen | None:
    code = run.code
    scope = code.scope(seen.node)
    home = scope if name in code.variables(scope) else code.tree
    assigned = (value for target, value in code.assignments if is_name(target, name) and code.scope(target) is home)
    found = _latest(run, seen, assigned)
    if isinstance(home, Function) and name in all_parameters(home):
        start = run.last(home, seen.time)
        if start and (not found or found.time < start.time):
            return _argument_source(run, Seen(seen.node, seen.value, start.time), home, start, name)
    loops: list[ast.For | ast.comprehension] = [*code.everywhere(ast.For), *code.everywhere(ast.comprehension)]
    if not found and any(is_name(each.target, name) for each in loops):
        return _item_source(run, seen)
    return found


def _argument_source(run: Recording, seen: Seen, function: Function, start: Seen, name: str) -> Seen | None:
    call = run.call_of(start)
    if call is None:
        # A setter is started by an assignment.
        return _latest(run, seen, (value for to, value in run.code.assignments if last_name(to) == function.name))
    given = arguments_of(call)
    if isinstance(call.func, ast.Attribute):
        given.append(call.func.value)
    default = defaults(function).get(name)
    return _latest(run, seen, given) or _latest(run, seen, [default] if default else [])


def _item_source(run: Recording, seen: Seen) -> Seen | None:
    """Where the value was put into a collection."""
    code = run.code
    items: list[ast.AST] = [value for target, value in code.assignments if isinstance(target, ast.Subscript)]
    items += [each.args[-1] for each in code.everywhere(ast.Call) if each.args and last_name(each) in _ADDING]
    items += [item for each in code.everywhere(ast.List) for item in each.elts]
    items += [item for each in code.everywhere(ast.Tuple) for item in each.elts]
    items += [item for each in code.everywhere(ast.Dict) for item in each.values]
    items += [each.elt for each in code.everywhere(ast.ListComp)]
    return _latest(run, seen, items)


def changes_to(run: Recording, value: object) -> list[Seen]:
    """Each time that this collection or object was changed in place, other than by its own `__init__`."""
    code, found = run.code, []
    kinds: tuple[type[ast.AST], ...] = (ast.Call, ast.Subscript, ast.Attribute, ast.AugAssign)
    for node in (each for kind in kinds for each in code.everywhere(kind)):
        changed = mutated_by(node)
        seen = [each for each in run.all(changed) if each.value is value] if changed else []
        function = code.around(node, Function) if seen else None
        if not (function and function.name == "__init__" and is_name(changed, code.self_name(function))):
            found += seen
    # The target of `+=` is not recorded, but the object that holds it is.
    for statement in code.everywhere(ast.AugAssign):
        if isinstance(target := statement.target, ast.Attribute) and is_container(value):
            found += [each for each in run.all(target.value) if stored_attribute(each.value, target.attr) is value]
    return found


def why_missing(run: Recording, seen: Seen, failing: ast.AST, wanted: Seen | None = None) -> ast.AST | None:
    """The member's earlier code that left this collection empty, or without the `wanted` item."""
    code = run.code
    removals = [
        each
        for each in changes_to(run, seen.value)
        if (call := code.around(each.node, ast.Call)) and call is not failing and last_name(call) in _REMOVING
        if wanted is None or _took_out(run, call, wanted.value)
    ]
    if removals:
        latest = max(removals, key=lambda each: each.time).node
        return latest if code.holds(latest) else None
    made = origin(run, seen).node
    if isinstance(made, ast.ListComp) and any(each.ifs for each in made.generators) and code.holds(made):
        return made
    # An empty list whose filling was skipped every time.
    for call in code.inside(code.scope(failing), ast.Call) if wanted is None else ():
        holder, condition = mutated_by(call), code.around(call, ast.If)
        is_filling = last_name(call) in _ADDING and path_of(holder) and path_of(holder) == path_of(seen.node)
        if is_filling and condition and run.last(condition.test) and not run.last(call):
            return condition
    return None


def _took_out(run: Recording, call: ast.Call, item: object) -> bool:
    taken = [value for node in (call.args if last_name(call) == "remove" else [call]) for value in run.values(node)]
    is_plain = type(item) in (int, float, str)
    is_among = any(each is item or (is_plain and type(each) is type(item) and each == item) for each in taken)
    return is_among or last_name(call) == "clear"


def loop_over_keys(run: Recording, seen: Seen) -> ast.For | None:
    """The loop over a dict whose variable this is."""
    loops = (each for each in run.code.ancestors(seen.node) if isinstance(each, ast.For))
    over_dicts = (each for each in loops if type(run.value(each.iter)) is dict)
    return next((each for each in over_dicts if is_name(seen.node, last_name(each.target))), None)
