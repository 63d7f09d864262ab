"""A method that should hand back an object of its class, and hands back something else."""

from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import as_class, is_own_object, type_name
from harness.diagnoses.origins import callee, trail
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import decorators, last_name
from harness.runtime.introspect import class_name

_OPERATORS = ("__add__", "__sub__", "__mul__", "__truediv__", "__neg__")


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    run, name = failure.run, failure.missing_attribute
    for seen in failure.operands if type(failure.error) in (TypeError, AttributeError) else ():
        steps = trail(run, seen)
        for call, result in zip(steps, steps[1:]):
            function = callee(run, call)
            owner = function and code.owner(function)
            if not function or not owner or seen.value is None:
                continue
            gaps = {"method": function.name, "owner": owner.name}
            if function.name in _OPERATORS and not is_own_object(seen.value):
                if name in code.members(owner) or any(is_own_object(each.value) for each in failure.operands):
                    yield Finding("operator", result.node, **gaps, kind=type_name(seen.value), used=seen.node)
            elif "classmethod" in decorators(function) and name and last_name(result.node) == owner.name:
                through = as_class(run.value(getattr(getattr(call.node, "func", None), "value", None)))
                if through and through is not type(seen.value):
                    yield Finding("fixed-class", result.node, **gaps, child=class_name(through))


RULE = Rule(explain=explain)
