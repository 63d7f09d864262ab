"""The rows of the table for collections: an item, its position and its parts are easily taken for each other."""

import ast
from collections.abc import Iterator

from harness.diagnoses.syntax import is_name, last_name
from harness.repair.edit import Edit, attribute, call, changed, name
from harness.repair.expressions import is_value
from harness.repair.program import Site
from harness.repair.terms import Terms, of_kind
from harness.repair.translation import copied

_ORDERING_FUNCTIONS = ("sorted", "sort", "max", "min")
_PARTS = (1, 0)


def item_edits(site: Site, terms: Terms) -> Iterator[Edit]:
    lists = [last_name(each.node) for each in of_kind(terms.values, "list")]
    if lists:
        for row in (_parts, _positions, _collections):
            yield from row(site, lists)
    for count in of_kind(terms.parameters, "int"):
        first = ast.Slice(None, count.node, None)
        match site.node:
            case ast.Name(whole) if whole in lists and isinstance(site.parent, ast.Return) and count.is_unused:
                yield site.edit("wrong-approach/ignored", 1.6, _item(site.node, first))._replace(subject=count.node)
            case ast.Subscript(items, ast.Name(position), ast.Load()) if position == last_name(count.node):
                yield site.edit("wrong-item/one", 2, _item(items, first))


def _item(whole: ast.expr, position: ast.expr | int) -> ast.Subscript:
    return ast.Subscript(whole, ast.Constant(position) if isinstance(position, int) else position, ast.Load())


def _may_have_parts(node: ast.expr, lists: list[str]) -> bool:
    if isinstance(node, ast.Subscript):
        return not isinstance(node.slice, ast.Slice)
    return isinstance(node, ast.Name) and node.id in lists


def _parts(site: Site, lists: list[str]) -> Iterator[Edit]:
    node = site.node
    match node:
        case ast.Compare(left, [_], [right]) if _may_have_parts(left, lists) and _may_have_parts(right, lists):
            for at in _PARTS:
                by_part = changed(node, left=_item(left, at), comparators=[_item(right, at)])
                yield site.edit("wrong-item/compared-whole", 1.9, by_part)
        case ast.Call() if last_name(node) in _ORDERING_FUNCTIONS and all(each.arg != "key" for each in node.keywords):
            for at in _PARTS:
                key = ast.keyword("key", copied(ast.parse(f"lambda item: item[{at}]", mode="eval").body, {}, {}))
                yield site.edit("wrong-item/compared-whole", 1.9, changed(node, keywords=[*node.keywords, key]))
                backwards = [key, ast.keyword("reverse", ast.Constant(True))]
                yield site.edit("wrong-item/compared-whole", 2.6, changed(node, keywords=backwards))
        case ast.Subscript(whole, ast.Constant(int()), ast.Load()):
            yield site.edit("wrong-item/part", 2.2, whole)
    if _may_have_parts(node, lists) and is_value(site) and site.field != "iter":
        yield from (site.edit("wrong-item/whole", 2.4, _item(node, at)) for at in _PARTS)


def _counted_collection(node: ast.expr) -> ast.expr | None:
    match node:
        case ast.Call(ast.Name("range"), [*_, ast.Call(ast.Name("len"), [items])]):
            return items
    return None


def _positions(site: Site, lists: list[str]) -> Iterator[Edit]:
    node, parent = site.node, site.parent
    if site.field == "iter":
        if items := _counted_collection(node):
            yield site.edit("wrong-item/loop-over-positions", 2, items)
        elif isinstance(node, (ast.Name, ast.Attribute)):
            yield site.edit("wrong-item/loop-over-items", 2, call(name("range"), call(name("len"), node)))
    if not isinstance(node, (ast.Name, ast.Attribute)) or not is_value(site):
        return
    if last_name(node) in lists and (isinstance(parent, (ast.Compare, ast.BinOp)) or last_name(parent) == "range"):
        yield site.edit("wrong-item/length", 2, call(name("len"), node))
    for loop in (each.node for each in site.scope.statements if isinstance(each.node, ast.For)):
        if isinstance(node, ast.Name) and is_name(loop.target, node.id) and site.field != "slice":
            if items := _counted_collection(loop.iter):
                yield site.edit("wrong-item/position", 2.1, _item(items, node))
            elif isinstance(loop.iter, (ast.Name, ast.Attribute)):
                yield site.edit("wrong-item/item", 2.1, call(attribute(loop.iter, "index"), node))


def _collections(site: Site, lists: list[str]) -> Iterator[Edit]:
    node, parent = site.node, site.parent
    match node:
        case ast.Call(ast.Name("set"), [items]):
            yield site.edit("wrong-item/set", 1.8, call(attribute(name("dict"), "fromkeys"), items))
        case ast.Call(ast.Attribute(items, "remove")) if isinstance(parent, ast.Expr):
            turn = call(attribute(items, "reverse"))
            yield site.edit("wrong-item/first-equal", 2.2, ast.Tuple([turn, node, turn], ast.Load()))
    if isinstance(parent, (ast.BinOp, ast.AugAssign)) and isinstance(parent.op, ast.Add) and is_value(site):
        sides = (parent.left, parent.right) if isinstance(parent, ast.BinOp) else (parent.target,)
        is_joined = any(last_name(each) in lists for each in sides if each is not node)
        if is_joined and isinstance(node, (ast.Name, ast.Attribute, ast.Subscript, ast.Call)):
            for collection in (ast.List, ast.Tuple):
                yield site.edit("wrong-item/joined", 2, collection([node], ast.Load()))
