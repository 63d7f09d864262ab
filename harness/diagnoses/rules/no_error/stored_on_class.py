"""A value that belongs to one object, and is stored on the class."""

import ast
import re
from collections.abc import Iterator

from harness.diagnoses.objects import is_own_class, is_own_object
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import Function, all_parameters, decorators, last_name


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for target, value in code.assignments:
        function = code.around(target, Function)
        owner = function and code.owner(function)
        if not isinstance(target, ast.Attribute) or not function or not owner or not isinstance(value, ast.Name):
            continue
        stored = run.values(value)
        if value.id not in all_parameters(function)[1:] or not is_own_class(run.value(target.value)) or len(stored) < 2:
            continue
        is_class_method = "classmethod" in decorators(function)
        if is_class_method and function.name != "__init__":
            uses = [each for each in code.everywhere(ast.Attribute) if each.attr == function.name]
            holders = [holder for each in uses if code.is_called(each) for holder in run.values(each.value)]
            objects = {id(each) for each in holders if is_own_object(each)}
            # A call on the class itself shows that the value is meant for all its objects.
            is_shared_by_mistake = len(objects) > 1 and not any(map(is_own_class, holders))
        else:
            is_shared_by_mistake = is_class_method or len(run.receivers(function)) > 1
        if is_shared_by_mistake and any(each is not stored[0] for each in stored):
            # A value that is stored only if it beats the old one is a record of all the objects.
            compared = (each for test in code.inside(function, ast.Compare) for each in ast.walk(test))
            is_record = target.attr in map(last_name, compared)
            is_named_so = re.search("last|latest|current|shared|default", target.attr)
            yield Finding("overwritten", target, name=target.attr, owner=owner.name).doubtful(is_named_so or is_record)


RULE = Rule(observe=observe)
