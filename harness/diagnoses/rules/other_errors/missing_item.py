"""A position, a key or an item that the collection does not have."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import class_attribute, is_own_object, items_of, type_name
from harness.diagnoses.origins import why_missing
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import is_name, last_name, path_of


def _removal(run: Recording, loop: ast.For, used: ast.Subscript) -> ast.AST | None:
    """A place in the loop, on another line than the one that failed, that has made the list shorter."""
    name = path_of(used.value)
    # A loop that stops at the length can go too far only if the list has shrunk.
    stops_at_length = ast.unparse(loop.iter).endswith((f"(len({name}))", f", len({name}))"))
    for node in ast.walk(loop):
        match node:
            case ast.Subscript(items, _, ast.Del()) | ast.Call(ast.Attribute(items, "remove" | "pop")):
                is_same = path_of(items) == name or run.value(items) is run.value(used.value)
                if name and is_same and node.lineno != used.lineno and run.ran(items):
                    return node
            case ast.Assign([target], value) if stops_at_length and path_of(target) == name and run.ran(value):
                return node
    return None


def _index(code: Outline, failure: Failure, node: ast.Subscript) -> Iterator[Finding]:
    holder, index = failure.value_of(node.value), failure.value_of(node.slice)
    if not isinstance(holder, (list, tuple, str)) or type(holder) not in (list, tuple, str):
        return
    name, size = path_of(node.value), len(holder)
    loops = [each for each in code.ancestors(node) if isinstance(each, ast.For)]
    counting = [each for each in loops if last_name(each.iter) == "range" and is_name(node.slice, path_of(each.target))]
    if isinstance(node.ctx, ast.Store) and index == size:
        yield Finding("assigned", node, name=name)
    elif counting and (removal := _removal(failure.run, counting[0], node)):
        yield Finding("shortened", removal, name=name, loop=counting[0], used=node)
    elif size == 0:
        yield Finding("empty", node, name=name)
    elif counting:
        yield Finding("loop", counting[0], name=name, size=size, used=node)
    else:
        yield Finding("index", node, name=name, size=size, last=size - 1)


def _earlier_cause(failure: Failure, call: ast.Call, collection: ast.expr) -> ast.AST | None:
    seen, wanted = failure.seen(collection), failure.seen(call.args[0])
    return why_missing(failure.run, seen, call, wanted) if seen and wanted else None


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    node = failure.target
    if isinstance(node, ast.Subscript) and failure.says(IndexError):
        yield from (each.general() for each in _index(code, failure, node))
    elif isinstance(node, ast.Subscript) and failure.says(KeyError):
        keys, key = failure.value_of(node.value), failure.value_of(node.slice)
        is_other_type = type(keys) is dict and keys and all(type(each) is not type(key) for each in keys)
        form = "counted" if isinstance(code.parent(node), ast.AugAssign) else "key-type" if is_other_type else "key"
        yield Finding(form, node, name=path_of(node.value), kind=type_name(key)).general()
    elif isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute):
        name, items = path_of(node.func.value), items_of(failure.value_of(node.func.value))
        if failure.says(IndexError, "empty"):
            yield Finding("empty", node, name=name if last_name(node) != "choice" else path_of(node.args[0])).general()
        elif failure.says(ValueError, "not in (list|deque)") and node.args:
            wanted = failure.value_of(node.args[0])
            if items and is_own_object(items[0]) and type(wanted) is not type(items[0]):
                yield Finding("other-kind", node, name=name, kind=type_name(wanted), owner=type_name(items[0]))
            elif is_own_object(wanted) and items and class_attribute(type(wanted), "__eq__") is object.__eq__:
                yield Finding("not-equal", node, name=name, owner=type_name(wanted))
            elif earlier := _earlier_cause(failure, node, node.func.value):
                yield Finding("taken-out", earlier, name=name, used=node).general()
            else:
                yield Finding("absent", node, name=name).general()


RULE = Rule(explain=explain)
