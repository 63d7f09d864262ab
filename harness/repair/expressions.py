"""The rows of the table that change one expression."""

import ast
from collections.abc import Iterator

from harness.diagnoses.syntax import is_name
from harness.repair.edit import Edit, attribute, call, changed, name, negated
from harness.repair.program import Program, Site

_BOUNDARIES: dict[type, type] = {ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt}
_OPPOSITES: dict[type, list[type]] = {
    ast.Lt: [ast.Gt, ast.GtE],
    ast.LtE: [ast.GtE, ast.Gt],
    ast.Gt: [ast.Lt, ast.LtE],
    ast.GtE: [ast.LtE, ast.Lt],
    ast.Eq: [ast.NotEq],
    ast.NotEq: [ast.Eq],
    ast.In: [ast.NotIn],
    ast.NotIn: [ast.In],
    ast.Is: [ast.IsNot],
    ast.IsNot: [ast.Is],
}
_ORDERINGS: list[type] = [ast.Eq, ast.NotEq, ast.GtE, ast.LtE, ast.Gt, ast.Lt]
_IDENTITIES: dict[type, type] = {ast.Is: ast.Eq, ast.IsNot: ast.NotEq, ast.Eq: ast.Is, ast.NotEq: ast.IsNot}
_MEMBERSHIPS: dict[type, type] = {ast.In: ast.Eq, ast.NotIn: ast.NotEq, ast.Eq: ast.In, ast.NotEq: ast.NotIn}
# For each operator, those that it is mixed up with, the likeliest first.
OPERATORS: dict[type, list[type]] = {
    ast.Add: [ast.Sub, ast.Mult],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Add, ast.Pow, ast.Div],
    ast.Div: [ast.FloorDiv, ast.Mult, ast.Mod],
    ast.FloorDiv: [ast.Div, ast.Mod],
    ast.Mod: [ast.FloorDiv, ast.Div],
    ast.Pow: [ast.Mult],
    ast.BitAnd: [ast.BitOr],
    ast.BitOr: [ast.BitAnd],
}
_SIMILAR_FUNCTIONS = [
    group.split()
    for group in (
        "min max",
        "any all",
        "int round float",
        "sum len",
        "str repr",
        "list tuple set sorted",
        "floor ceil",
        "append extend",
        "remove discard",
        "remove pop",
        "upper lower title capitalize",
        "strip lstrip rstrip",
        "startswith endswith",
        "keys values items",
        "isdigit isalpha isalnum",
        "sort reverse",
        "copy deepcopy",
        "pop get",
    )
]
_EMPTY: list[ast.expr] = [ast.List([], ast.Load()), ast.Tuple([], ast.Load()), ast.Constant(0), ast.Constant("")]


def comparisons(site: Site, _: Program) -> Iterator[Edit]:
    node = site.node
    if not isinstance(node, ast.Compare):
        return
    for at, operator in enumerate(map(type, node.ops)):
        options = {each: ("comparison", 1.55) for each in _ORDERINGS if operator in _ORDERINGS}
        # Turning one comparison of a chain round does not give the opposite of the whole.
        turned = "reversed" if len(node.ops) == 1 else "comparison"
        options |= {each: (turned, 1.2 + 0.1 * rank) for rank, each in enumerate(_OPPOSITES[operator])}
        if operator in _BOUNDARIES:
            options[_BOUNDARIES[operator]] = ("boundary", 1)
        if operator in _MEMBERSHIPS:
            options[_MEMBERSHIPS[operator]] = ("membership", 1.8)
        if operator in _IDENTITIES:
            options[_IDENTITIES[operator]] = ("identity", 2)
        for other, (form, cost) in options.items():
            if other is not operator:
                operators = [*node.ops[:at], other(), *node.ops[at + 1 :]]
                yield site.edit(f"wrong-condition/{form}", cost, changed(node, ops=operators))
    match node:
        case ast.Compare(left, [first, ast.Eq() | ast.Is()], [right, ast.Constant(bool(truth))]):
            alone = changed(node, ops=[first], comparators=[right])
            yield site.edit("wrong-condition/chain", 1, alone if truth else negated(alone))
        case ast.Compare(low, [_, _], [middle, high]):
            yield site.edit("wrong-condition/reversed", 1.5, changed(node, left=high, comparators=[middle, low]))
        case ast.Compare(left, [ast.Eq() | ast.NotEq() as test], [ast.List([]) | ast.Tuple([])]):
            yield site.edit("wrong-condition/empty", 1.5, negated(left) if isinstance(test, ast.Eq) else left)
        case ast.Compare(left, [ast.Lt() | ast.GtE() | ast.Gt() | ast.LtE() as test], [ast.Constant(int(limit))]):
            # As in `count < 2`, which is true of 0 too.
            nearest = ast.Constant(limit - 1 if isinstance(test, (ast.Lt, ast.GtE)) else limit + 1)
            exact = ast.Eq() if isinstance(test, (ast.Lt, ast.Gt)) else ast.NotEq()
            yield site.edit("wrong-condition/too-wide", 2, changed(node, ops=[exact], comparators=[nearest]))


def conditions(site: Site, _: Program) -> Iterator[Edit]:
    node = site.node
    if isinstance(node, ast.BoolOp):
        other = ast.Or() if isinstance(node.op, ast.And) else ast.And()
        yield site.edit("wrong-condition/and-or", 1.2, changed(node, op=other))
        yield site.edit("wrong-condition/order", 1.6, changed(node, values=node.values[::-1]))
        for dropped in node.values:
            rest = [each for each in node.values if each is not dropped]
            yield site.edit("wrong-condition/extra-part", 2.4, changed(node, values=rest) if rest[1:] else rest[0])
    is_negation = isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not)
    if is_negation or (site.is_test and not isinstance(node, ast.Compare)):
        yield site.edit("wrong-condition/reversed", 1.5, negated(node))
    tested = node.operand if is_negation else node
    if site.is_test and isinstance(tested, (ast.Name, ast.Attribute, ast.Call)):
        is_none = ast.Compare(tested, [ast.Is() if is_negation else ast.IsNot()], [ast.Constant(None)])
        yield site.edit("wrong-condition/falsy", 1.8, is_none)
    if isinstance(node, ast.IfExp):
        yield site.edit("wrong-condition/reversed", 1.6, changed(node, body=node.orelse, orelse=node.body))


def arithmetic(site: Site, _: Program) -> Iterator[Edit]:
    node = site.node
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        yield site.edit("wrong-calculation/sign", 1.8, node.operand)
    if not isinstance(node, ast.BinOp):
        return
    left, right = node.left, node.right
    for at, other in enumerate(OPERATORS.get(type(node.op), [])):
        yield site.edit("wrong-calculation/operator", 1.3 + 0.3 * at, changed(node, op=other()))
    if not isinstance(node.op, ast.Mult):
        yield site.edit("wrong-calculation/order", 1.6, changed(node, left=right, right=left))
    is_one = isinstance(right, ast.Constant) and right.value == 1
    yield site.edit(*(("off-by-one/value", 1.3) if is_one else ("wrong-calculation/extra-part", 2.2)), left)
    yield site.edit("wrong-calculation/extra-part", 2.4, right)
    if isinstance(left, ast.BinOp):
        yield site.edit("wrong-calculation/grouping", 1.7, changed(left, right=changed(node, left=left.right)))
    if isinstance(right, ast.BinOp):
        yield site.edit("wrong-calculation/grouping", 1.7, changed(right, left=changed(node, right=right.left)))


def sequences(site: Site, _: Program) -> Iterator[Edit]:
    if isinstance(node := site.node, (ast.Tuple, ast.List)) and len(items := node.elts) <= 4:
        for at in range(1, len(items)):
            swapped = [*items[: at - 1], items[at], items[at - 1], *items[at + 1 :]]
            yield site.edit("wrong-calculation/order", 1.8, changed(node, elts=swapped))


def off_by_one(site: Site, _: Program) -> Iterator[Edit]:
    node, parent = site.node, site.parent
    if not isinstance(node, (ast.Name, ast.Attribute, ast.Call, ast.BinOp)) or not is_value(site):
        return
    is_range = isinstance(parent, ast.Call) and is_name(parent.func, "range")
    is_position = site.field == "slice" or isinstance(parent, ast.Slice)
    for operator in (ast.Add(), ast.Sub()):
        kind, cost = ("range", 1.4) if is_range else ("position", 1.6) if is_position else ("value", 2.6)
        yield site.edit(f"off-by-one/{kind}", cost, ast.BinOp(node, operator, ast.Constant(1)))
    if isinstance(node, ast.Call) and is_name(node.func, "range") and len(node.args) == 1:
        yield site.edit("off-by-one/range", 1.6, call(node.func, ast.Constant(1), node.args[0]))
        end = ast.BinOp(node.args[0], ast.Add(), ast.Constant(1))
        yield site.edit("off-by-one/range", 1.7, call(node.func, ast.Constant(1), end))


def constants(site: Site, _: Program) -> Iterator[Edit]:
    match site.node:
        case ast.Constant(bool(value)):
            yield site.edit("wrong-constant/truth", 1.5, ast.Constant(not value))
        case ast.Constant(int(value)):
            kind = "off-by-one/position" if site.field == "slice" else "wrong-constant/number"
            for other in dict.fromkeys([value + 1, value - 1, 0, 1]):
                if other < 0 and site.field == "slice":
                    yield site.edit("wrong-constant/end", 1.4, ast.Constant(other))
                elif abs(other - value) == 1:
                    yield site.edit(kind, 1.4, ast.Constant(other))
                elif other != value:
                    yield site.edit("wrong-constant/number", 2.2, ast.Constant(other))
        case ast.UnaryOp(ast.USub(), ast.Constant(1)) if site.field == "slice":
            yield site.edit("wrong-constant/end", 1.3, ast.Constant(0))
        case ast.Subscript(whole, ast.Slice(), ast.Load()):
            yield site.edit("wrong-calculation/extra-part", 2.2, whole)
    is_empty = isinstance(site.node, (ast.List, ast.Tuple)) and not site.node.elts
    is_result = isinstance(site.parent, ast.Return) and isinstance(site.node, ast.Constant)
    if is_value(site) and (is_empty or is_result):
        yield from (site.edit("wrong-constant/value", 2.3, changed(each)) for each in _EMPTY)
    if is_result and type(getattr(site.node, "value")) is not bool:
        yield from (site.edit("wrong-constant/value", 2.3, ast.Constant(each)) for each in (False, True))


def variables(site: Site, program: Program) -> Iterator[Edit]:
    node, scope, me = site.node, site.scope, site.scope.me
    if site.field == "func" and isinstance(node, ast.Name) or not scope.is_function:
        return
    own = [each for each, owners in program.attributes.items() if me and scope.owner in owners]
    if isinstance(node, ast.Name) and not isinstance(site.parent, (ast.For, ast.comprehension)) or site.field == "iter":
        for other in scope.variables if isinstance(node, ast.Name) else ():
            if other != node.id and (other != me or isinstance(site.parent, (ast.Attribute, ast.Return))):
                yield site.edit("wrong-variable/variable", 1.9, changed(node, id=other))
        for other in own if isinstance(node, ast.Name) and node.id != me else ():
            cost = 1.4 if other.strip("_") == node.id else 2.4
            yield site.edit("wrong-variable/variable", cost, ast.Attribute(name(me), other, node.ctx))
    if not isinstance(node, ast.Attribute):
        return
    methods = [each.name for each in program.functions if each.owner and not each.name.startswith("__")]
    for other in methods if node.attr in methods else program.attributes if site.field != "func" else ():
        if other not in (node.attr, scope.name):
            yield site.edit("wrong-variable/variable", 1.9 if other in own else 2.3, changed(node, attr=other))
    if site.field != "func" and isinstance(node.value, ast.Name):
        for other in scope.variables:
            if other != me:
                kind = "wrong-calculation/formula" if other == node.value.id else "wrong-variable/variable"
                yield site.edit(kind, 2.3, ast.Name(other, node.ctx))
        if scope.owner and me:
            holder = name(scope.owner.name if node.value.id == me else me)
            yield site.edit("wrong-variable/holder", 1.8, changed(node, value=holder))


def calls(site: Site, _: Program) -> Iterator[Edit]:
    node = site.node
    if not isinstance(node, ast.Call):
        return
    field = "attr" if isinstance(node.func, ast.Attribute) else "id"
    called, arguments = getattr(node.func, field, ""), node.args
    for other in (each for group in _SIMILAR_FUNCTIONS if called in group for each in group if each != called):
        yield site.edit("wrong-call/function", 1.7, changed(node, func=changed(node.func, **{field: other})))
    for at in range(len(arguments)):
        yield site.edit("wrong-call/arguments", 2.4, changed(node, args=arguments[:at] + arguments[at + 1 :]))
        if at:
            swapped = [*arguments[: at - 1], arguments[at], arguments[at - 1], *arguments[at + 1 :]]
            yield site.edit("wrong-call/order", 1.7, changed(node, args=swapped))
    for dropped in node.keywords:
        kept = [each for each in node.keywords if each is not dropped]
        yield site.edit("wrong-call/arguments", 2, changed(node, keywords=kept))
    if called in ("sorted", "sort"):
        backwards = [*node.keywords, ast.keyword("reverse", ast.Constant(True))]
        yield site.edit("wrong-call/sorting", 1.6, changed(node, keywords=backwards))
    if called == "pop" and not arguments:
        yield site.edit("wrong-call/arguments", 1.6, changed(node, args=[ast.Constant(0)]))
    if called == "enumerate" and len(arguments) == 1:
        # This also makes up for a needless `- 1` in the loop, so it costs more than taking that away.
        yield site.edit("off-by-one/range", 2.2, changed(node, args=[*arguments, ast.Constant(1)]))
    if not isinstance(site.parent, ast.Expr):
        for inner in [node.func.value] if isinstance(node.func, ast.Attribute) else arguments[:2]:
            yield site.edit("wrong-call/needless", 2.4, inner)


def conversions(site: Site, _: Program) -> Iterator[Edit]:
    node = site.node
    if not isinstance(node, (ast.Name, ast.Attribute, ast.Call, ast.BinOp, ast.Subscript)) or not is_value(site):
        return
    if isinstance(node, (ast.Name, ast.Attribute)) and not isinstance(site.parent, (ast.BinOp, ast.Compare)):
        form = "loop" if site.field == "iter" else "shared"
        yield site.edit(f"missing-copy/{form}", 2, call(attribute(node, "copy")))
    if isinstance(site.parent, (ast.Return, ast.Assign, ast.For)):
        for function in ("list", "sorted", "abs", "len", "str", "int"):
            yield site.edit("wrong-calculation/unfinished", 3, call(name(function), node))


def is_value(site: Site) -> bool:
    """Whether the node is read for its own value, and not just to reach a method, an attribute or an item."""
    if site.field == "func" or not site.is_read:
        return False
    return not (site.field == "value" and isinstance(site.parent, (ast.Attribute, ast.Subscript, ast.Expr)))


ROWS = (comparisons, conditions, arithmetic, sequences, off_by_one, constants, variables, calls, conversions)
