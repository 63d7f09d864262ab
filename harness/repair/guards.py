"""The rows of the table that add a test for a special case, made from the member's own values."""

import ast
from collections.abc import Iterator

from harness.diagnoses.syntax import last_name, names_in
from harness.repair.edit import Edit, call, changed, name, negated
from harness.repair.program import Scope, Site
from harness.repair.statements import JUMPS
from harness.repair.terms import Terms, of_kind

_COLLECTIONS = ("list", "dict", "set")
_EMPTY_RESULTS = (ast.Constant(0), ast.List([], ast.Load()), ast.Constant(False), ast.Constant(None))


def _is_guard(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.If) and isinstance(statement.body[-1], (ast.Raise, ast.Return))


def guard_edits(site: Site, terms: Terms, exceptions: list[str]) -> Iterator[Edit]:
    """`exceptions` are those that a check expected while this function ran, and did not get."""
    node, scope = site.node, site.scope
    raises = [ast.Raise(name(each), None) for each in exceptions]
    yield from (edit for each in raises for edit in _refusals(site, each))
    if _is_guard(node):
        tested = names_in(node.test) - {"self", "len"}
        for test in _tests(terms):
            wider = changed(node, test=ast.BoolOp(ast.Or(), [test, node.test]))
            # A test of the same value with the same exception is likely to be the other half of this one.
            is_related = last_name(getattr(node.body[-1], "exc", node)) in exceptions and names_in(test) & tested
            cost = 2.2 if is_related else 2.8 if raises else 3.3
            yield site.edit("wrong-condition/missing-part", cost, wider)._replace(subject=test)
    if site is scope.statements[0]:
        yield from empty_case_edits(scope, terms)
    first_work = next((each.node for each in scope.statements if _is_work(each)), None)
    if node is first_work or site is scope.statements[0]:
        cost = (2.5 if raises else 3.2) + 0.1 * (node is not first_work)
        exits: list[ast.stmt] = [*raises] or [ast.Return(each) for each in _results(scope, terms)]
        for test in _tests(terms):
            for way_out in exits:
                yield site.edit("missing-step/case", cost, ast.If(test, [way_out], []), node)._replace(subject=test)


def empty_case_edits(scope: Scope, terms: Terms) -> Iterator[Edit]:
    """An early answer for an argument that is empty, or 0."""
    first = scope.statements[0]
    for value, kinds, _ in terms.parameters:
        form = "empty" if kinds & {*_COLLECTIONS, "str"} else "zero" if "int" in kinds else ""
        for result in _EMPTY_RESULTS if form else ():
            guard = ast.If(negated(value), [ast.Return(changed(result))], [])
            yield first.edit(f"missing-step/{form}", 2.9, guard, first.node)._replace(subject=value)


def _is_work(site: Site) -> bool:
    return not site.is_nested and not (_is_guard(site.node) and not site.node.orelse)


def _refusals(site: Site, refusal: ast.Raise) -> Iterator[Edit]:
    """The code notices the case, or runs out of cases, and then returns or prints."""
    node = site.node
    is_print = isinstance(node, ast.Expr) and last_name(node.value) == "print"
    is_plain_return = isinstance(node, ast.Return) and isinstance(node.value, (type(None), ast.Constant, ast.JoinedStr))
    if is_print or is_plain_return or isinstance(node, ast.Pass):
        yield site.edit("missing-step/raise", 1.5, refusal)
    elif not site.is_nested and site.is_last and not isinstance(node, JUMPS):
        yield site.edit("missing-step/raise-after", 2, node, refusal, line=node.end_lineno)
        last = node
        while isinstance(last, ast.If) and len(last.orelse) == 1:
            last = last.orelse[0]
        if isinstance(last, ast.If) and not last.orelse:
            edit = site.edit("missing-step/else", 2.1, line=last.lineno)
            yield edit._replace(changes=[(last, "orelse", [refusal])])


def _results(scope: Scope, terms: Terms) -> list[ast.expr | None]:
    """What the function may return for a special case."""
    returned = [each.node.value for each in scope.statements if isinstance(each.node, ast.Return) and each.node.value]
    if not returned:
        return [None]
    if any(isinstance(each, ast.Name) and each.id == "self" for each in returned):
        return [each.node for each in terms.me]
    return [None, ast.Constant(0), ast.Constant(False)]


def _tests(terms: Terms) -> Iterator[ast.expr]:
    for flag in of_kind(terms.attributes, "bool", "int", "NoneType", *_COLLECTIONS):
        yield from (flag.node, negated(flag.node))
    sizes = [call(name("len"), each.node) for each in of_kind(terms.attributes, *_COLLECTIONS)]
    counts = [each.node for each in of_kind(terms.attributes, "int")]
    for count in counts:
        yield from (ast.Compare(each, [ast.GtE()], [count]) for each in (*sizes, *counts) if each is not count)
        yield from (ast.Compare(count, [ast.GtE()], [each]) for each in sizes)
    for value, kinds, _ in terms.parameters:
        for holder in of_kind(terms.attributes, *_COLLECTIONS):
            yield from (ast.Compare(value, [each], [holder.node]) for each in (ast.In(), ast.NotIn()))
        if "int" in kinds:
            yield from (ast.Compare(value, [ast.Gt()], [each]) for each in (*sizes, *counts))
            yield from (ast.Compare(value, [each], [ast.Constant(0)]) for each in (ast.Lt(), ast.LtE()))
        for me in terms.me if "object" in kinds else ():
            yield negated(call(name("isinstance"), value, call(name("type"), me.node)))
