"""The rows of the table that add a change of state, made from the member's own values.

An answer that keeps its data in another way than the solution can borrow no such statement from it.
"""

import ast
from collections.abc import Iterator

from harness.diagnoses.syntax import last_name, mutated_by
from harness.repair.edit import Edit, attribute, call, changed
from harness.repair.program import Site
from harness.repair.statements import JUMPS
from harness.repair.terms import Term, Terms, direction_of, of_kind

_USES_AN_UNUSED_VARIABLE = 1.2
_UNDOES_ANOTHER_STEP = 0.7
_FIXED_VALUES = (("int", 0), ("bool", True), ("bool", False), ("object", None), ("NoneType", None))

# A new statement and its cost.
Addition = tuple[ast.stmt, float]


def changes_state(statement: ast.stmt) -> bool:
    if isinstance(statement, (ast.Assign, ast.AugAssign)):
        return bool(mutated_by(statement.targets[0] if isinstance(statement, ast.Assign) else statement.target))
    return isinstance(statement, (ast.Expr, ast.Delete))


def added_steps(site: Site, terms: Terms) -> Iterator[Edit]:
    """A forgotten change of state mostly belongs after the other changes, or at the end of a block."""
    node, is_nested = site.node, site.is_nested
    is_change = changes_state(node) or isinstance(node, ast.AugAssign) or (isinstance(node, ast.Assign) and is_nested)
    is_last = site.is_last and not (isinstance(node, JUMPS) and is_nested)
    if not is_change and not is_last:
        return
    is_followed = any(map(changes_state, site.after))
    place = 0.2 * (not is_change) + 0.6 * isinstance(site.parent, ast.If) + 0.05 * is_followed
    for step, cost in _changes(site, terms):
        if not isinstance(node, JUMPS):
            yield site.edit("missing-step/beside", cost + place + 0.1 * (not changes_state(node)), node, step)
        if not is_change or isinstance(node, ast.Expr):
            yield site.edit("missing-step/beside", cost + place + 0.15, step, node)
    if isinstance(node, ast.Expr) and last_name(node.value) == "pop":
        for total in of_kind(terms.attributes, "int"):
            yield site.edit("missing-step/unused", 2, ast.AugAssign(_stored(total), ast.Sub(), node.value))


def _changes(site: Site, terms: Terms) -> Iterator[Addition]:
    own = terms.variables if site.is_nested else of_kind(terms.locals, "list", "dict", "set")
    # As in `if price(car) < lowest:`, after which `lowest` is often to be updated.
    test = getattr(site.parent, "test", None)
    compared = [test.left, *test.comparators] if isinstance(test, ast.Compare) else []
    # Changing the variable of a `for` loop only makes up for a mistake elsewhere.
    loops = (each.node for each in site.scope.statements if isinstance(each.node, ast.For))
    counted = {last_name(each.target) for each in loops if last_name(each.iter) == "range"}
    own = [each for each in own if last_name(each.node) not in counted]
    for target in (*terms.attributes, *terms.others_attributes, *own):
        extra = 0.4 * (target in terms.parameters or target in terms.others_attributes)
        if any(ast.dump(each) == ast.dump(target.node) for each in compared):
            yield from ((ast.Assign([_stored(target)], each), 1.8) for each in compared)
        for step, cost in (*_assignments(target, terms), *_collection_changes(target, terms)):
            yield step, cost + extra - _UNDOES_ANOTHER_STEP * (direction_of(step) in terms.missing_directions)


def _assignments(target: Term, terms: Terms) -> Iterator[Addition]:
    stored, kinds = _stored(target), target.kinds
    values = (each for each in (*terms.variables, *terms.me) if each is not target)
    for value in (each for each in values if each.kinds & kinds or kinds == {"NoneType"}):
        yield ast.Assign([stored], value.node), _cost(3.1, value)
        for operator in (ast.Add(), ast.Sub()) if "int" in kinds else ():
            yield ast.AugAssign(stored, operator, value.node), _cost(2.9, value)
    for operator in (ast.Add(), ast.Sub()) if "int" in kinds else ():
        yield ast.AugAssign(stored, operator, ast.Constant(1)), 2.6
    yield from ((ast.Assign([stored], ast.Constant(each)), 2.8) for kind, each in _FIXED_VALUES if kind in kinds)


def _collection_changes(target: Term, terms: Terms) -> Iterator[Addition]:
    holder, kinds = target.node, target.kinds
    if not kinds & {"list", "dict", "set"}:
        return
    yield ast.Expr(call(attribute(holder, "clear"))), 2.9
    methods = ["append", "remove"] if "list" in kinds else ["add", "remove"] if "set" in kinds else ["pop"]
    items = [each for each in (*terms.variables, *terms.me) if each is not target]
    for item in items:
        yield from ((ast.Expr(call(attribute(holder, each), item.node)), _cost(2.7, item)) for each in methods)
    for key in items if "dict" in kinds else of_kind(items, "int") if "list" in kinds else ():
        place = ast.Subscript(holder, key.node, ast.Store())
        yield ast.Assign([place], ast.Constant(None)), 3
        yield from ((ast.Assign([place], each.node), _cost(3, key, each)) for each in items if each is not key)
    if "list" in kinds:
        yield ast.Expr(call(attribute(holder, "pop"))), 3
        yield ast.Expr(call(attribute(holder, "pop"), ast.Constant(0))), 3.2
        for kept in of_kind(terms.attributes, "int", "str", "object"):
            yield ast.Expr(call(attribute(holder, "append"), kept.node)), 3.2
        for end in of_kind(terms.attributes, "int"):
            yield ast.Delete([ast.Subscript(holder, ast.Slice(end.node, None, None), ast.Del())]), 3.1


def _cost(usual: float, *used: Term) -> float:
    return usual - _USES_AN_UNUSED_VARIABLE * any(each.is_unused for each in used)


def _stored(target: Term) -> ast.Attribute:
    stored: ast.Attribute = changed(target.node, ctx=ast.Store())
    return stored
