"""Two names, or two places in a list, for one object, where a copy was meant."""

import ast
import re
from collections.abc import Iterator

from harness.diagnoses.objects import is_container, is_mutable, is_own_object, items_of
from harness.diagnoses.origins import callee, changes_to, origin
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.spelling import plain
from harness.diagnoses.syntax import Function, all_parameters, arguments_of, last_name, path_of
from harness.runtime.introspect import own_attributes

_COPY_WORDS = "copy|backup|old|orig|saved|temp|tmp|new|clone|prev|snapshot|dup|before"


def _aliases(code: Outline, run: Recording) -> Iterator[Finding]:
    for target, value in code.assignments:
        seen = run.last(value)
        if not isinstance(value, (ast.Name, ast.Attribute)) or not seen or not path_of(target):
            continue
        if not is_mutable(seen.value) or len(run.all(value)) > 1:
            continue
        function = code.around(target, Function)
        if function and isinstance(value, ast.Name) and value.id in all_parameters(function)[1:]:
            continue
        changes = [each for each in changes_to(run, seen.value) if each.time > seen.time]
        if not changes:
            continue
        is_named_copy = re.search(_COPY_WORDS, f"{last_name(target)} {function.name if function else ''}".lower())
        is_sibling = plain(last_name(target)).rstrip("0123456789") == plain(last_name(value)).rstrip("0123456789")
        identity_tests = (each for each in code.every(ast.Compare) if isinstance(each.ops[0], ast.Is))
        is_shown = any(not isinstance(each.comparators[0], ast.Constant) for each in identity_tests)
        is_meant = is_shown or re.search(r"alias|same|ref\b|\bid\(", "\n".join(code.lines).lower())
        is_likely = is_named_copy or (is_sibling and last_name(target) != last_name(value))
        finding = Finding("alias", target, name=path_of(target), other=path_of(value), changed=changes[0].node)
        yield finding.doubtful(is_meant or not is_likely)


def _shallow_copies(code: Outline, run: Recording) -> Iterator[Finding]:
    for _, value in code.assignments:
        match value:
            case ast.Call(ast.Attribute(ast.Name("copy"), "copy") | ast.Name("list" | "dict" | "copy"), [original]):
                pass
            case ast.Call(ast.Attribute(original, "copy"), []) | ast.Subscript(original, ast.Slice(None, None, None)):
                pass
            case _:
                continue
        seen, source = run.last(value), run.value(original)
        if seen and callee(run, seen):
            continue
        parts = list(own_attributes(source).values()) if is_own_object(source) else items_of(source)
        changes = [each for part in parts if is_container(part) for each in changes_to(run, part)]
        if seen and (later := [each for each in changes if each.time > seen.time]):
            is_meant = re.search("shallow|deepcopy", "\n".join(code.lines).lower())
            yield Finding("shallow", value, changed=later[0].node).doubtful(is_meant)


def _shared_parts(code: Outline, run: Recording) -> Iterator[Finding]:
    """`Menu(self.dishes)`: a new object that is given the collection of another one of its class."""
    for call in (each for each in code.every(ast.Call) if is_own_object(run.value(each))):
        made = run.all(call)[-1]
        for part in arguments_of(call):
            value = run.value(part)
            is_from_same_class = isinstance(part, ast.Attribute) and type(run.value(part.value)) is type(made.value)
            if not is_from_same_class or not is_container(value):
                continue
            changes = [each for each in changes_to(run, value) if each.time > made.time]
            if changes and any(each is value for each in own_attributes(made.value).values()):
                function = code.around(call, Function)
                is_copy = not function or re.search(_COPY_WORDS, function.name)
                yield Finding("shared-part", call, name=path_of(part), changed=changes[0].node).doubtful(not is_copy)


def _repeated(code: Outline, run: Recording) -> Iterator[Finding]:
    for node in code.every(ast.BinOp):
        if isinstance(node.op, ast.Mult) and isinstance(node.left, ast.List) and len(items_of(run.value(node))) > 1:
            item = run.value(node.left.elts[0])
            if is_mutable(item) and changes_to(run, item):
                yield Finding("multiplied", node)
    for call in code.every(ast.Call):
        added = run.all(call.args[0]) if last_name(call) == "append" and call.args else []
        if len(added) > 1 and added[0].value is added[1].value and is_mutable(added[0].value):
            is_one_list = len({id(each) for each in run.values(getattr(call.func, "value", call))}) == 1
            changes = changes_to(run, added[0].value) if is_one_list else []
            if any(added[0].time < each.time < added[1].time for each in changes):
                yield Finding("added-again", origin(run, added[0]).node, name=path_of(call.args[0]), added=call)


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    yield from _repeated(code, run)
    yield from _shared_parts(code, run)
    yield from _shallow_copies(code, run)
    yield from _aliases(code, run)


RULE = Rule(observe=observe, tier="symptom")
