"""The rows of the table that take a piece of the solution: an expression or a statement."""

import ast
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from harness.diagnoses.syntax import is_docstring, names_in
from harness.repair.edit import Edit, changed, negated
from harness.repair.pairing import Pairing
from harness.repair.program import Program, Scope, Site, blocks_of
from harness.repair.statements import JUMPS
from harness.repair.translation import Translator, shape

# What a piece costs more if it comes from another function than the partner, or if the member has it already.
_FOREIGN, _PRESENT = 0.7, 1.2
# A piece that works without the member's variables is likely to bypass a mistake in one of them.
_BYPASS = 0.9
_DEFINITIONS = (ast.FunctionDef, ast.ClassDef)


class Piece(NamedTuple):
    node: Any
    # Where it stands in the solution.
    origin: Site
    cost: float
    names: set[str]


def piece_edits(pairing: Pairing, answer: Program, scope: Scope, ran: Callable[[ast.stmt], bool]) -> Iterator[Edit]:
    present = {shape(site.node, scope.variables) for site in (*scope.statements, *scope.expressions)}
    pieces = list(_pieces(pairing, answer, scope, present))
    expressions = [each for each in pieces if isinstance(each.node, ast.expr)]
    statements = [each for each in pieces if isinstance(each.node, ast.stmt)]
    for site in scope.expressions:
        if ran(site.statement) and site.is_read:
            yield from _replaced_expressions(site, expressions)
    for site in scope.statements:
        if ran(site.node) and not isinstance(site.node, _DEFINITIONS):
            yield from _replaced_statements(site, statements)
            yield from _conditional(site, expressions)
        if ran(site.node) and (scope.is_function or site.position == 0 or not isinstance(site.node, _DEFINITIONS)):
            yield from _inserted(site, statements)


def _pieces(pairing: Pairing, answer: Program, scope: Scope, present: set[object]) -> Iterator[Piece]:
    partner = pairing.partner(scope)
    sources = [(partner, 0.0)] if partner else []
    if scope.is_function:
        functions = (each for each in pairing.solution.functions if each is not partner)
        others = (each for each in functions if each.name not in answer.names or not partner)
        sources += [(each, 0.2 if each.name == scope.name else _FOREIGN) for each in others]
    seen = set()
    for source, extra in sources:
        translator = Translator(pairing, source, answer, scope)
        for site in (*source.statements, *source.expressions):
            node = site.node
            is_part = site.field in ("func", "format_spec") or isinstance(site.parent, ast.Expr)
            if is_part or not site.is_read or isinstance(node, (*_DEFINITIONS, ast.Name, ast.Pass, ast.Starred)):
                continue
            for version, cost in translator.versions(node):
                if (key := (ast.dump(version), _role(site))) not in seen:
                    seen.add(key)
                    form = shape(version, scope.variables)
                    yield Piece(version, site, cost + extra + _PRESENT * (form in present), names_in(version))


def _role(site: Site) -> str:
    """A piece replaces only an expression that has the same role."""
    if isinstance(site.node, (ast.Slice, ast.FormattedValue)) or isinstance(site.parent, ast.JoinedStr):
        return type(site.node).__name__
    if site.is_test or isinstance(site.node, (ast.Compare, ast.BoolOp)):
        return "test"
    if site.field in ("iter", "exc", "type", "func", "format_spec"):
        return site.field
    is_whole = isinstance(site.parent, (ast.Return, ast.Assign, ast.AugAssign, ast.AnnAssign))
    return "whole" if is_whole else "holder" if isinstance(site.parent, (ast.Attribute, ast.Expr)) else "part"


def _replaced_expressions(site: Site, pieces: list[Piece]) -> Iterator[Edit]:
    node, role = site.node, _role(site)
    computed = _computed(site)
    for piece in pieces:
        new, other_role = piece.node, _role(piece.origin)
        bypass = _BYPASS * bool(computed - piece.names)
        piece = piece._replace(cost=piece.cost + 0.2 * (type(site.statement) is not type(piece.origin.statement)))
        if isinstance(node, ast.Constant) and isinstance(new, ast.Constant):
            is_text = isinstance(node.value, str)
            if is_text == isinstance(new.value, str) and node.value != new.value and node.value is not None:
                form = "text" if is_text else "number" if type(node.value) in (int, float) else "value"
                yield site.edit(f"wrong-constant/{form}", 1.4 + piece.cost, new)
        elif role == other_role == "test":
            yield site.edit("wrong-condition/other", 2.5 + piece.cost + bypass, new)
            yield site.edit("wrong-condition/other", 2.9 + piece.cost + bypass, negated(new))
            for operator in () if isinstance(site.parent, ast.BoolOp) else (ast.And(), ast.Or()):
                # A whole condition of the solution is tried alone first, because the member's part may do nothing.
                cost = piece.cost + (2.4 if isinstance(piece.origin.parent, ast.BoolOp) else 2.6)
                yield site.edit("wrong-condition/missing-part", cost, ast.BoolOp(operator, [new, node]))
                opposite = ast.BoolOp(operator, [negated(new), node])
                yield site.edit("wrong-condition/missing-part", cost + 0.4, opposite)
        elif role == "iter" == other_role:
            yield site.edit("wrong-statement/loop", 2.5 + piece.cost, new)
        elif role in ("exc", "type") and role == other_role:
            yield site.edit("wrong-statement/exception", 2.3 + piece.cost, new)
        elif role == other_role != "holder" or {role, other_role} in ({"whole", "part"}, {"whole", "test"}):
            is_same_use = isinstance(site.parent, ast.Return) and isinstance(piece.origin.parent, ast.Return)
            is_alike = type(node) is type(new) or role == other_role == "whole" or is_same_use
            is_text = isinstance(new, ast.JoinedStr) or role in ("FormattedValue", "Constant")
            kind = "wrong-constant/text" if is_text else "wrong-calculation/formula"
            cost = (2.7 if is_alike else 3.5) + 0.3 * (role != other_role) + piece.cost + bypass
            yield site.edit(kind, cost, new, line=_first_difference(node, new))
        if role in ("whole", "part", "iter") and not isinstance(node, ast.Constant):
            for wrapped in _around(node, new):
                yield site.edit("wrong-calculation/unfinished", 2.8 + piece.cost, wrapped)


def _first_difference(old: ast.AST, new: ast.AST) -> int:
    """In an expression of several lines: the line of the part that differs, if only one does. Otherwise 0."""
    line = 0
    while type(old) is type(new) and getattr(old, "end_lineno", 1) != getattr(old, "lineno", 0):
        ours, theirs = list(ast.iter_child_nodes(old)), list(ast.iter_child_nodes(new))
        differing = [(a, b) for a, b in zip(ours, theirs) if ast.dump(a) != ast.dump(b)]
        if len(differing) != 1 or len(ours) != len(theirs):
            break
        old, new = differing[0]
        line = getattr(old, "lineno", line)
    return line


def _around(node: ast.expr, piece: ast.expr) -> Iterator[ast.expr]:
    """The member's expression inside the outermost operation of the piece, as in `max(0, ...)` or `....lower()`."""
    match piece:
        case ast.Call(ast.Name(), arguments):
            for at, argument in enumerate(arguments):
                if not isinstance(argument, ast.Constant):
                    yield changed(piece, args=[*arguments[:at], node, *arguments[at + 1 :]])
        case ast.Call(ast.Attribute() as method, []):
            yield changed(piece, func=changed(method, value=node))
        case ast.BinOp():
            yield changed(piece, left=node)
            yield changed(piece, right=node)


def _computed(site: Site) -> set[str]:
    """The member's own variables that a piece of code uses, other than parameters."""
    return names_in(site.node) & site.scope.variables.keys() - {*site.scope.parameters}


def _replaced_statements(site: Site, pieces: list[Piece]) -> Iterator[Edit]:
    computed = _computed(site)
    for piece in pieces:
        is_alike = type(piece.node) is type(site.node)
        if isinstance(piece.node, ast.Match) and is_alike:
            for mine, theirs in zip(site.node.cases, piece.node.cases):
                cases = [changed(each, pattern=theirs.pattern) if each is mine else each for each in site.node.cases]
                edit = site.edit("wrong-statement/pattern", 2.2, changed(site.node, cases=cases))
                yield edit._replace(line=mine.pattern.lineno)
        if _has_loop(piece.node) and not _has_loop(site.node):
            continue
        cost = (3.3 if is_alike else 3.6) + piece.cost + 0.4 * _size(site.node) + 0.2 * _size(piece.node)
        cost += _BYPASS * bool(computed - piece.names)
        kind = "wrong-statement/block" if hasattr(site.node, "body") else "wrong-statement/other"
        yield site.edit(kind, cost, piece.node)


def _has_loop(node: ast.AST) -> bool:
    return isinstance(node, (ast.For, ast.While)) or any(
        _has_loop(each) for _, block in blocks_of(node) for each in block
    )


def _finds_the_answer(origin: Site) -> bool:
    """Whether it is the loop from which the solution returns its result, or the test that does so in that loop."""
    for loop in (each for each in origin.scope.statements if isinstance(each.node, (ast.For, ast.While))):
        is_followed_by_work = any(not isinstance(each, JUMPS) for each in loop.after)
        if loop.node in (origin.node, origin.parent) and not is_followed_by_work:
            return any(isinstance(each, ast.Return) for each in ast.walk(origin.node))
    return False


def _assigned(statement: ast.AST) -> str | None:
    return ast.dump(statement.targets[0]) if isinstance(statement, ast.Assign) else None


def _size(statement: ast.stmt) -> int:
    """The number of statements inside it."""
    blocks = (*getattr(statement, "body", ()), *getattr(statement, "orelse", ()))
    return sum(1 + _size(each) for each in blocks)


def _conditional(site: Site, pieces: list[Piece]) -> Iterator[Edit]:
    rest = site.block[site.position :]
    for piece in pieces:
        if piece.origin.field == "test" and site.scope.is_function:
            for test, cost in ((piece.node, 2.9), (negated(piece.node), 3.2)):
                yield site.edit("missing-step/condition", cost + piece.cost, ast.If(test, [site.node], []))
                for count in range(2, min(len(rest), 3) + 1):
                    block = [*site.before, ast.If(test, rest[:count], []), *rest[count:]]
                    yield site.block_edit("missing-step/condition", cost + 0.2 + piece.cost, block)


def _inserted(site: Site, pieces: list[Piece]) -> Iterator[Edit]:
    """Several places often work. The one that is most like the piece's place in the solution costs least."""
    node, position = site.node, site.position or 0
    is_first = all(map(is_docstring, site.before))
    has_loop = any(isinstance(each.node, (ast.For, ast.While)) for each in site.scope.statements)
    stores = (each.node for each in site.scope.statements if "Subscript" in (_assigned(each.node) or ""))
    assigned = {_assigned(each) for each in (*site.block, *stores)} - {None}
    for piece in pieces:
        new, origin = piece.node, piece.origin
        # These would do the member's work again in the solution's way, and leave the mistake where it is.
        if (has_loop and _has_loop(new)) or _assigned(new) in assigned or _finds_the_answer(origin):
            continue
        is_guard = isinstance(new, ast.If) and isinstance(new.body[-1], JUMPS)
        form = "case" if is_guard else "return" if isinstance(new, ast.Return) else "statement"
        form = form if site.scope.is_function else "in-class"
        if isinstance(new, ast.If) and is_guard:
            new = changed(new, orelse=[])
        cost = 2.3 + piece.cost + 0.1 * _size(new) + 0.3 * (type(origin.parent) is not type(site.parent))
        theirs = (origin.position or 0) / max(1, len(origin.block) - 1)
        if is_first and not isinstance(new, JUMPS):
            yield site.edit(f"missing-step/{form}", cost + 0.25 * theirs, new, node)._replace(subject=new)
        if not isinstance(node, JUMPS) and (site.is_last or not isinstance(new, JUMPS)):
            distance = abs(theirs - (position + 1) / len(site.block))
            following = [] if site.is_last else site.after[:1]
            # A case is missing before the line that mishandles it. Other steps are missing after a line.
            is_before = following and (is_guard or hasattr(node, "body"))
            line = following[0].lineno if is_before else node.end_lineno
            after = "statement-after" if form == "statement" and not is_before else form
            yield site.edit(f"missing-step/{after}", cost + 0.25 * distance, node, new, line=line)._replace(subject=new)
        if isinstance(node, ast.If) and not node.orelse and origin.field == "orelse":
            yield site.edit("missing-step/else", cost, changed(node, orelse=[piece.node]))
        is_last_of_try = isinstance(origin.parent, ast.Try) and origin.field == "finalbody"
        if is_last_of_try and not site.is_last:
            protected = ast.Try([node], [], [], [piece.node])
            yield site.edit("missing-step/clean-up", 2.5, protected)
