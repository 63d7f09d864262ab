"""The rows of the table that change, move, add or remove one statement."""

import ast
import builtins
from collections.abc import Iterator

from harness.diagnoses.syntax import names_in, within
from harness.repair.edit import Edit, call, changed, name
from harness.repair.expressions import OPERATORS
from harness.repair.program import Program, Site, blocks_of

_LOOPS = (ast.For, ast.While)
JUMPS = (ast.Return, ast.Raise, ast.Break, ast.Continue)


def updates(site: Site, _: Program) -> Iterator[Edit]:
    match node := site.node:
        case ast.AugAssign(target, operator, value):
            for other in OPERATORS.get(type(operator), []):
                yield site.edit("wrong-calculation/operator", 1.3, changed(node, op=other()))
            yield site.edit("wrong-calculation/adds", 1.7, ast.Assign([target], value))
            fresh = ast.BinOp(changed(target, ctx=ast.Load()), operator, value)
            yield site.edit("missing-copy/in-place", 2.2, ast.Assign([target], fresh))
        case ast.Assign([ast.Name() | ast.Attribute() | ast.Subscript() as target], value):
            for operator in (ast.Add(), ast.Sub()):
                yield site.edit("wrong-calculation/replaces", 1.5, ast.AugAssign(target, operator, value))
            if isinstance(value, (ast.Name, ast.Attribute)):
                backwards = ast.Assign([changed(value, ctx=ast.Store())], changed(target, ctx=ast.Load()))
                yield site.edit("wrong-calculation/order", 2.2, backwards)
            yield from _swap(site, target, value)
        case ast.Expr(ast.Compare(ast.Name() | ast.Attribute() | ast.Subscript() as target, [ast.Eq()], [value])):
            yield site.edit("wrong-statement/compares", 1, ast.Assign([changed(target, ctx=ast.Store())], value))


def _swap(site: Site, target: ast.expr, value: ast.expr) -> Iterator[Edit]:
    """`a = b` and then `b = a`."""
    match site.after[:1]:
        case [ast.Assign([other], old)] if [*map(ast.unparse, (other, old))] == [*map(ast.unparse, (value, target))]:
            both = ast.Assign([ast.Tuple([target, other], ast.Store())], ast.Tuple([value, old], ast.Load()))
            yield site.block_edit("wrong-statement/swap", 1.2, [*site.before, both, *site.after[1:]])


def jumps(site: Site, program: Program) -> Iterator[Edit]:
    node = site.node
    if isinstance(node, (ast.Break, ast.Continue, ast.Pass, ast.Return)):
        for other in (ast.Break, ast.Continue):
            if not isinstance(node, other) and _loop_around(site, program):
                yield site.edit("wrong-statement/jump", 2.2 if isinstance(node, ast.Return) else 1.6, other())
    if isinstance(node, ast.Return) and node.value and "Error" in ast.dump(node.value):
        yield site.edit("wrong-statement/returned-error", 1.2, ast.Raise(node.value, None))
    if isinstance(node, ast.If):
        yield site.edit("wrong-statement/once", 2.4, ast.While(node.test, node.body, node.orelse))
    if isinstance(site.parent, ast.If) and site.is_last and not isinstance(node, JUMPS):
        if _loop_around(site, program):
            yield site.edit("missing-step/stop", 2.3, node, ast.Break())
        yield site.edit("missing-step/stop", 2.6, node, ast.Return(None))


def removals(site: Site, _: Program) -> Iterator[Edit]:
    node = site.node
    if not isinstance(node, (ast.ClassDef, ast.Pass, ast.Import, ast.ImportFrom)):
        yield site.edit("wrong-statement/extra", 3.2 if hasattr(node, "body") else 2.6)
    if isinstance(node, ast.If):
        yield site.edit("wrong-condition/needless", 2.8, *node.body)


def branches(site: Site, _: Program) -> Iterator[Edit]:
    node = site.node
    if not isinstance(node, ast.If):
        return
    if node.orelse:
        first = node.orelse[0]
        is_elif = isinstance(first, ast.If) and first.col_offset == node.col_offset
        kind = "misplaced-statement/" + ("elif" if is_elif else "too-deep")
        yield site.edit(kind, 1.9, changed(node, orelse=[]), *node.orelse, line=first.lineno)
        if is_elif and isinstance(first, ast.If):
            swapped = changed(first, orelse=[changed(node, orelse=first.orelse)])
            yield site.edit("misplaced-statement/branches", 1.9, swapped)
    elif (rest := site.after) and not isinstance(node.body[-1], JUMPS):
        block = [*site.before, changed(node, orelse=rest[:1]), *rest[1:]]
        yield site.block_edit("misplaced-statement/no-else", 2, block, line=rest[0].lineno)


def indentation(site: Site, program: Program) -> Iterator[Edit]:
    node, before, after = site.node, site.before, site.after
    for field, block in blocks_of(node):
        for count in range(1, min(len(block), 3) + 1):
            shorter = changed(node, **{field: block[:-count]})
            line = block[-count].lineno
            if count < len(block) or (field != "body" and not isinstance(node, ast.If)):
                yield site.edit("misplaced-statement/too-deep", 1.2 + 0.3 * count, shorter, *block[-count:], line=line)
        if isinstance(node, _LOOPS) and isinstance(inner := block[-1], ast.If) and not inner.orelse:
            # Out of an `if` and of the loop around it.
            for count in range(1, min(len(inner.body), 4)):
                shorter = changed(node, **{field: [*block[:-1], changed(inner, body=inner.body[:-count])]})
                last = inner.body[-count:]
                yield site.edit("misplaced-statement/too-deep", 1.6 + 0.3 * count, shorter, *last, line=last[0].lineno)
        for moved in block if len(block) > 1 else ():
            without = changed(node, **{field: [each for each in block if each is not moved]})
            kind = "misplaced-statement/" + ("every-round" if isinstance(node, _LOOPS) else "too-deep")
            yield site.edit(kind, 1.9, moved, without, line=moved.lineno)
        for count in range(1, min(len(after), 2) + 1):
            indented = [*before, changed(node, **{field: block + after[:count]}), *after[count:]]
            yield site.block_edit("misplaced-statement/too-shallow", 1.4 + 0.3 * count, indented, line=after[0].lineno)
        if before and isinstance(node, _LOOPS) and field == "body":
            indented = [*before[:-1], changed(node, body=[before[-1], *block]), *after]
            yield site.block_edit("misplaced-statement/too-shallow", 2.8, indented, line=before[-1].lineno)
    is_last_branch = isinstance(site.parent, ast.If) and site.field == "orelse" and len(site.block) == 1
    if is_last_branch and isinstance(node, (ast.Return, ast.Raise)) and (loop := _loop_around(site, program)):
        edit = site.edit("misplaced-statement/gives-up", 1.3)
        yield edit._replace(changes=[*edit.changes, loop.replacement(loop.node, node)], statement=loop.node)


def order(site: Site, _: Program) -> Iterator[Edit]:
    if site.position is None or not site.scope.is_function:
        return
    others = [each for each in site.block if each is not site.node]
    ends_loop = isinstance(site.node, ast.If) and isinstance(site.node.body[-1], ast.Break)
    for place in range(max(0, site.position - 4), min(len(others), site.position + 4) + 1):
        # Moving a statement up by one is the same as moving the one above it down.
        if place not in (site.position, site.position - 1):
            form = "too-early" if place > site.position else "too-late"
            # A test that ends a loop mostly belongs at the start of the round.
            distance = 0 if place == 0 and ends_loop else abs(place - site.position)
            block = [*others[:place], site.node, *others[place:]]
            edit = site.block_edit(f"misplaced-statement/{form}", 1.8 + 0.1 * distance, block)
            yield edit._replace(statement=site.block[min(place, site.position)])


def late_tests(site: Site, _: Program) -> Iterator[Edit]:
    """A test for a special case that stands in a loop, or after the branch that fails on that case."""
    node, scope = site.node, site.scope
    if not scope.is_function or site is not scope.statements[0]:
        return
    for late in scope.statements[1:]:
        test = late.node
        if isinstance(test, ast.If) and isinstance(test.body[-1], ast.Return) and late.is_nested:
            if names_in(test.test) & scope.variables.keys() <= {*scope.parameters}:
                alone = changed(test, orelse=[])
                first = site.edit("misplaced-statement/late-test", 1.8, alone, node, line=test.lineno)
                yield first._replace(changes=[*first.changes, late.replacement(*test.orelse)], subject=None)


def results(site: Site, _: Program) -> Iterator[Edit]:
    node, scope = site.node, site.scope
    if not scope.is_function:
        return
    if isinstance(node, ast.Expr):
        yield site.edit("missing-step/unused", 2, ast.Return(node.value))
        match node.value:
            case ast.Call(ast.Attribute(target)) | ast.Call(_, [target, *_]) | ast.BinOp(target):
                if isinstance(target, (ast.Name, ast.Attribute)):
                    stored = ast.Assign([changed(target, ctx=ast.Store())], node.value)
                    yield site.edit("missing-step/unused", 1.8, stored)
    if not site.is_nested and site.is_last and not isinstance(node, JUMPS):
        lengths = [call(name("len"), name(each)) for each in scope.parameters]
        for value in [*map(name, scope.variables), *map(ast.Constant, (False, True, 0)), *lengths]:
            yield site.edit("missing-step/return", 2.2, node, ast.Return(value), line=node.end_lineno)


def counters(site: Site, _: Program) -> Iterator[Edit]:
    node = site.node
    if isinstance(node, ast.While):
        for counter in dict.fromkeys(each.id for each in within(node.test, ast.Name)):
            for operator in (ast.Add(), ast.Sub()):
                step = ast.AugAssign(ast.Name(counter, ast.Store()), operator, ast.Constant(1))
                yield site.edit("missing-step/counter", 2.2, changed(node, body=[*node.body, step]))


def unknown_names(site: Site, program: Program) -> Iterator[Edit]:
    """A name that never gets a first value is usually another variable's, in every place where it stands."""
    scope = site.scope
    if not scope.is_function or site is not scope.statements[0]:
        return
    uses = [each for each in scope.expressions if isinstance(each.node, ast.Name)]
    stores = (each for each in uses if isinstance(each.node.ctx, ast.Store))
    known = [*scope.parameters, *(each.node.id for each in stores if not isinstance(each.parent, ast.AugAssign))]
    defined = {*known, *program.names, *vars(builtins)}
    for unknown in dict.fromkeys(each.node.id for each in uses if each.node.id not in defined):
        first, *others = [each for each in uses if each.node.id == unknown]
        for meant in dict.fromkeys(known):
            edit = first.edit("wrong-variable/unknown", 1.2, first.node)
            yield edit._replace(changes=[(each.node, "id", meant) for each in (first, *others)], subject=name(unknown))


def _loop_around(site: Site, program: Program) -> Site | None:
    while site.is_nested:
        site = program.sites[site.parent]
        if isinstance(site.node, _LOOPS):
            return site
    return None


ROWS = (updates, jumps, removals, branches, indentation, order, late_tests, results, counters, unknown_names)
