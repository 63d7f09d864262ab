"""Two values that each went to the other's name."""

import ast
from collections.abc import Iterator
from types import FunctionType

from harness.diagnoses.origins import arguments_by_parameter
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import Function, is_name, last_name


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for call in code.every(ast.Call):
        called = run.value(call.func)
        function = run.function_of(called) if len(call.args) > 1 else None
        if not function or function is code.around(call, Function):
            continue
        given = arguments_by_parameter(call, function, type(called) is not FunctionType)
        named = ((name, each) for name, each in given.items() if isinstance(each, (ast.Name, ast.Attribute)))
        names = {name: last_name(each).lstrip("_") for name, each in named}
        for name, value in names.items():
            if value != name and value in names and names[value] != value and len(name) > 1:
                yield Finding("call", call, value=value, name=name, defined=function)
    for _, function, _ in code.instance_methods():
        stored = {last_name(to).lstrip("_"): value for to, value in code.stored_values(function).items()}
        for name, source in stored.items() if function.name == "__init__" and run.ran(function) else ():
            other = stored.get(last_name(source))
            if isinstance(source, ast.Name) and source.id != name and is_name(other, name):
                yield Finding("stored", source, value=source.id, name=name)


RULE = Rule(observe=observe)
