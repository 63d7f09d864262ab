"""An object that is printed as `<Dog object at 0x...>`."""

import ast
import re
from collections.abc import Iterator
from types import GeneratorType

from harness.diagnoses.objects import MOST_ITEMS, items_of, type_name
from harness.diagnoses.outline import Outline
from harness.diagnoses.printed import is_demonstration, printed_values
from harness.diagnoses.recording import Recording, Seen
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.spelling import plain
from harness.diagnoses.syntax import Function, last_name, path_of

# An address after "of" belongs to a method that was printed and not called, which is another mistake.
_ADDRESS = re.compile(r"(?<! of )<(?:__main__|submission)\.(?:[\w<>]+\.)*(\w+) object at 0x")
_OTHER_NAMES = ("str", "tostring", "repr", "string", "unicode")


def _object_inside(value: object, name: str, depth: int = 0) -> bool:
    inside = [*items_of(value), *(list(value)[:MOST_ITEMS] if type(value) is dict else [])] if depth < 3 else []
    return any(type_name(each) == name or _object_inside(each, name, depth + 1) for each in inside)


def _asks_for_repr(code: Outline, node: ast.AST) -> bool:
    parent = code.parent(node)
    if isinstance(parent, ast.FormattedValue):
        return parent.conversion == ord("r")
    return last_name(parent or node) == "repr"


def _unpacked(code: Outline, run: Recording) -> Iterator[Seen]:
    """The collections whose items were printed one by one, as in `print(*dogs)`."""
    for node in code.everywhere(ast.Starred):
        if last_name(code.parent(node) or node) == "print":
            yield from run.all(node.value)[-1:]


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for name in dict.fromkeys(_ADDRESS.findall(run.output)):
        owner = code.class_named(name)
        shown = [
            each for each in printed_values(run) if type_name(each.value) == name or _object_inside(each.value, name)
        ]
        if not owner:
            continue
        members = code.members(owner)
        has_str, expects_address = "__str__" in members, "0x" in "".join(code.lines)
        if has_str:
            # An object that was printed on its own used its `__str__`, unless `repr` was asked for.
            shown = [each for each in shown if type_name(each.value) != name or _asks_for_repr(code, each.node)]
        else:
            shown += [each for each in _unpacked(code, run) if _object_inside(each.value, name)]
        if not shown:
            if not has_str:
                yield Finding("no-line", owner, owner=name).doubtful(expects_address)
            continue
        used = shown[0].node
        is_meant = is_demonstration(run, used, "default", "repr", "address", "memory") or expects_address
        # With nothing in it to show, an object is printed only to tell it from another.
        is_meant = is_meant or not any(isinstance(each, ast.Attribute) for each in members.values())
        is_meant = is_meant or any(last_name(each.node) == "self" for each in shown)
        beside = map(last_name, ast.walk(code.around(used, ast.stmt) or used))
        is_meant = is_meant or not {"type", "id", "__class__"}.isdisjoint(beside)
        misnamed = next((members[each] for each in members if plain(each) in _OTHER_NAMES and each != "__str__"), None)
        if has_str:
            yield Finding("only-str", members["__str__"], owner=name, used=used).doubtful(_asks_for_repr(code, used))
        elif isinstance(misnamed, Function) and not run.ran(misnamed):
            yield Finding("other-name", misnamed, found=misnamed.name, used=used)
        else:
            yield Finding("none", owner, owner=name, used=used).doubtful(is_meant)
    for seen in printed_values(run) if re.search(r"<(generator|map|filter|zip) obj", run.output) else ():
        if type(seen.value) in (GeneratorType, map, filter, zip):
            is_meant = is_demonstration(run, seen.node, "generator", "lazy", "iterator")
            yield Finding("generator", seen.node, name=path_of(seen.node)).doubtful(is_meant)


RULE = Rule(observe=observe, tier="usage")
