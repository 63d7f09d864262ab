"""A class used where one of its objects was meant, usually because `()` is missing."""

import ast
import re
from collections.abc import Iterator

from harness.diagnoses.arguments import call_without_object
from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import as_class, is_own_class
from harness.diagnoses.origins import origin, trail
from harness.diagnoses.outline import Outline
from harness.diagnoses.printed import is_demonstration, printed_values
from harness.diagnoses.recording import Recording, Seen
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import Function, decorators, is_name, last_name, parameters, path_of
from harness.runtime.introspect import class_name


def _where_named(run: Recording, seen: Seen) -> Finding | None:
    """If the class came here through a variable, an argument or a list: the place where it was named."""
    cls, made = as_class(seen.value), origin(run, seen).node
    if cls and made is not seen.node and is_name(made, class_name(cls)):
        return Finding("no-parentheses", made, owner=class_name(cls), name=path_of(seen.node), used=seen.node)
    return None


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    run, node = failure.run, failure.node
    if found := call_without_object(code, failure):
        call, function = found
        assert isinstance(call.func, ast.Attribute)
        holder, owner = failure.seen(call.func.value), code.owner(function)
        parents = code.superclasses(code.around(call, ast.ClassDef))
        is_in_child = owner in parents and code.self_name(code.around(call, Function))
        if holder and owner and not is_in_child and parameters(function)[0] != "cls":
            is_meant_for_objects = parameters(function)[0] == "self" or code.stores(function)
            direct = Finding("method", call, owner=last_name(call.func.value), method=function.name)
            yield from filter(None, [_where_named(run, holder) or (direct if is_meant_for_objects else None)])
    elif (holder := failure.holder) and is_own_class(holder.value) and (name := failure.missing_attribute):
        classes = run.classes_of(holder.value)
        if classes and name in code.members(classes[0]):
            is_own_class_argument = failure.function and last_name(holder.node) in parameters(failure.function)[:1]
            is_class_method = failure.function and "classmethod" in decorators(failure.function)
            form = "in-class-method" if is_own_class_argument and is_class_method else "attribute"
            named = _where_named(run, holder) if form == "attribute" else None
            yield named or Finding(form, holder.node, owner=classes[0].name, name=name)
    elif failure.says(TypeError, r"^(unbound method|descriptor '\w+' (for|requires))") and isinstance(node, ast.Call):
        if isinstance(node.func, ast.Attribute) and (holder := failure.seen(node.func.value)):
            yield from filter(None, [_where_named(run, holder)])
    elif type(failure.error) is TypeError and re.search(r"\b(type|ABCMeta)['\"]|not type|^type '", failure.message):
        for seen in failure.operands:
            if (cls := as_class(seen.value)) and not isinstance(code.parent(seen.node), ast.ClassDef):
                if is_own_class(cls) and re.search("iterable|subscriptable|len", failure.message):
                    yield Finding("collection", origin(run, seen).node, owner=class_name(cls), used=seen.node)
                yield _where_named(run, seen) or Finding("operand", seen.node, owner=class_name(cls))
    for seen in failure.blamed("property"):
        yield from _property_on_class(run, seen)


def _property_on_class(run: Recording, seen: Seen) -> Iterator[Finding]:
    if isinstance(seen.node, ast.Attribute) and (holder := run.last(seen.node.value)) and as_class(holder.value):
        direct = Finding("property", seen.node, owner=last_name(holder.node), name=seen.node.attr)
        yield _where_named(run, holder) or direct


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    def has_no_objects(seen: Seen) -> bool:
        return not any(run.value(call.func) is seen.value for call in code.everywhere(ast.Call))

    for seen in printed_values(run):
        if type(seen.value) is property and "<property object" in run.output:
            is_meant = is_demonstration(run, seen.node, "property", "class")
            yield from (each.doubtful(is_meant) for each in _property_on_class(run, seen))
        elif is_own_class(seen.value) and has_no_objects(seen) and (finding := _where_named(run, seen)):
            yield finding.doubtful(not any(isinstance(code.parent(each.node), ast.Assign) for each in trail(run, seen)))
    for target, _ in code.assignments:
        if isinstance(target, ast.Attribute) and (holder := run.last(target.value)) and is_own_class(holder.value):
            if not is_name(holder.node, "cls") and (finding := _where_named(run, holder)):
                is_assigned = isinstance(code.parent(origin(run, holder).node), ast.Assign)
                is_likely = is_assigned and has_no_objects(holder) and not last_name(holder.node)[0].isupper()
                yield finding.doubtful(not is_likely)


RULE = Rule(explain=explain, observe=observe, tier="definition")
