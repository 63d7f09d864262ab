"""An attribute that could be worked out from others, and that the methods keep up to date by hand."""

import ast
import re
from collections import defaultdict
from collections.abc import Iterator

from harness.design.note import Exercise, Note
from harness.design.shapes import own_attribute, statements
from harness.diagnoses.outline import Outline
from harness.diagnoses.syntax import (
    Function,
    container_kind,
    decorators,
    last_name,
    mutated_by,
    names_in,
    parameters,
    path_of,
    within,
)
from harness.light_typing import NamedTuple

_GROWING = frozenset(["add", "append", "appendleft", "insert"])
_SHRINKING = frozenset(["discard", "pop", "popleft", "remove"])
_CALCULATIONS = (ast.BinOp, ast.BoolOp, ast.Call, ast.Compare, ast.IfExp, ast.JoinedStr, ast.UnaryOp)
_PURE_FUNCTIONS = frozenset("abs all any bool float int len max min round sorted str sum".split())
# A number that is handed out, or a place in a collection, only looks like that collection's length.
_NOT_A_LENGTH = re.compile(r"(^|_)(id|next|serial|index|position|pos|cursor|last)($|_)|^_*current$", re.IGNORECASE)
# A record of what happened follows the state, and not the other way round.
_RECORD = re.compile("hist|log|undo|transaction|statement|event", re.IGNORECASE)


class Update(NamedTuple):
    statement: ast.Assign | ast.AugAssign | ast.AnnAssign
    function: Function
    me: str


def _updates(code: Outline, owner: ast.ClassDef) -> dict[str, list[Update]]:
    found: dict[str, list[Update]] = defaultdict(list)
    for function in code.inside(owner, Function):
        for store in code.stores(function) if (me := code.self_name(function)) else ():
            if isinstance(statement := code.parent(store), (ast.Assign, ast.AugAssign, ast.AnnAssign)):
                found[store.attr].append(Update(statement, function, me or ""))
    return found


def _step(update: Update) -> tuple[int, ast.expr] | None:
    """The sign and the amount of `self.x += amount`, also when it is written `self.x = self.x + amount`."""
    match update.statement:
        case ast.AugAssign(_, ast.Add() | ast.Sub() as operator, amount):
            return 1 if isinstance(operator, ast.Add) else -1, amount
        case ast.Assign([target], ast.BinOp(left, ast.Add() | ast.Sub() as operator, amount)):
            if path_of(left) == path_of(target):
                return 1 if isinstance(operator, ast.Add) else -1, amount
    return None


def _resizes(node: ast.AST, me: str | None) -> Iterator[tuple[str, int, ast.AST]]:
    """Each collection of the object that grows (1) or shrinks (-1) in this code, and the place where it does."""
    for each in ast.walk(node):
        match each:
            case ast.Call(ast.Attribute(holder, method)) if method in _GROWING | _SHRINKING:
                sign = 1 if method in _GROWING else -1
            case ast.Assign([ast.Subscript(holder)], value):
                sign = -1 if isinstance(value, ast.Constant) and value.value is None else 1
            case ast.Delete([ast.Subscript(holder)]):
                sign = -1
            case _:
                continue
        if name := own_attribute(holder, me):
            yield name, sign, each


def _follows(update: Update, collection: str) -> int:
    """1 if the update goes up as the collection grows, -1 if it goes down, and 0 if it has another reason."""
    resizes = [each for each in _resizes(update.function, update.me) if each[0] == collection]
    if not (step := _step(update)) or len({sign for _, sign, _ in resizes}) != 1:
        return 0
    (sign, amount), (_, direction, place) = step, resizes[0]
    used = names_in(amount) - {update.me}
    is_one = isinstance(amount, ast.Constant) and amount.value == 1
    is_in_item = direction < 0 or (used and used <= names_in(place))
    return sign * direction if is_one or is_in_item else 0


def _counted_collection(code: Outline, owner: ast.ClassDef, name: str, later: list[Update]) -> str | None:
    """The collection whose length or sum the attribute is: the two always change together."""
    steps = [each for each in later if _step(each)]
    if not steps or _NOT_A_LENGTH.search(name):
        return None
    ordinary = [each for each in code.inside(owner, Function) if each.name != "__init__"]
    for collection, _, _ in _resizes(steps[0].function, steps[0].me):
        signs = {_follows(each, collection) for each in steps}
        changing = {
            function
            for function in ordinary
            if any(each[0] == collection for each in _resizes(function, code.self_name(function)))
            or any(each.attr == collection for each in code.stores(function))
            or any(path_of(each).endswith(f".{collection}.clear()") for each in within(function, ast.Call))
        }
        if signs in ({1}, {-1}) and changing == {each.function for each in later} and not _RECORD.search(collection):
            return collection
    return None


def _formula_source(code: Outline, name: str, update: Update) -> str | None:
    """The attribute that the new value is worked out from, if nothing but the object's own data goes into it."""
    value, function = update.statement.value, update.function
    if isinstance(update.statement, ast.AugAssign) or not isinstance(value, _CALCULATIONS) or container_kind(value):
        return None
    stored = {
        path_of(given): attribute
        for target, given in code.assignments
        if code.scope(target) is function and isinstance(given, ast.Name)
        if (attribute := own_attribute(target, update.me))
    }
    names = names_in(value)
    own = {each.id for each in within(value, ast.Name) if isinstance(each.ctx, ast.Store)}
    sources = [each for part in ast.walk(value) if (each := own_attribute(part, update.me))]
    sources += [stored[each] for each in sorted(names & set(stored))]
    is_pure = all(last_name(each) in _PURE_FUNCTIONS | {"values", "sqrt"} for each in within(value, ast.Call))
    has_other_input = (names & code.variables(function)) - {update.me, *stored, *own}
    if not sources or name in sources or not is_pure or has_other_input:
        return None
    # A value that is worked out before its source changes is a record of the old state.
    earlier = [each for each in within(function, ast.expr) if each.lineno <= update.statement.lineno]
    changed = {own_attribute(mutated_by(each), update.me) for each in earlier}
    changed |= {each.attr for each in code.stores(function) if each in earlier} | set(stored.values())
    is_helper = all(isinstance(each, ast.Assign) for each in statements(function)) and len(parameters(function)) == 1
    return next((each for each in sources if each in changed), sources[0] if is_helper else None)


def _formula_note(code: Outline, name: str, updates: list[Update], later: list[Update]) -> Note | None:
    formulas = {each: source for each in later if (source := _formula_source(code, name, each))}
    if not formulas:
        return None
    first, source = next(iter(formulas.items()))

    def goes_with_source(update: Update) -> bool:
        # A `None` marks a cache, which is worked out only when it is needed.
        is_cleared = ast.unparse(update.statement).endswith("= None")
        return not is_cleared and any(each.attr == source for each in code.stores(update.function))

    calls = sum(last_name(each) == first.function.name for each in code.every(ast.Call))
    is_repeated = len(updates) > 1 or calls > 1 or "setter" in decorators(first.function)
    is_derived = all(each in formulas or goes_with_source(each) for each in later)
    return Note("formula", first.statement, name=name, source=source) if is_repeated and is_derived else None


def find(code: Outline, exercise: Exercise) -> Iterator[Note]:
    for owner in code.classes:
        for name, updates in _updates(code, owner).items():
            later = [each for each in updates if each.function.name not in ("__init__", "__post_init__")]
            if not later:
                continue
            if collection := _counted_collection(code, owner, name, later):
                yield Note("counted", later[0].statement, name=name, source=collection)
            elif note := _formula_note(code, name, updates, later):
                yield note
