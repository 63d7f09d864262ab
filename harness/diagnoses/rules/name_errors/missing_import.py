"""A module, or a name from one, that is used without its import."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.standard_names import module_of_name

_MODULES = """abc collections copy csv dataclasses datetime enum functools itertools json math operator os random re
statistics string sys time typing uuid""".split()


def _is_used_as_a_variable(code: Outline, node: ast.AST, name: str) -> bool:
    """`date` or `choice` is a common name for a value. The library's one is called, or has a dot or an `@`."""
    if not name.islower() or "_" in name or name == "pi":
        return False
    match code.parent(node):
        case ast.Call(called):
            return called is not node
        case ast.Attribute() | ast.ClassDef() | ast.FunctionDef() | ast.arg() | ast.AnnAssign():
            return False
    return True


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    name = failure.missing_name
    if not name or not failure.node or type(failure.error) is not NameError:
        return
    imported = {each.name for statement in code.every(ast.Import) for each in statement.names}
    if name in _MODULES and isinstance(code.parent(failure.node), ast.Attribute):
        if partly := next((each for each in code.every(ast.ImportFrom) if each.module == name), None):
            yield Finding("only-a-part", failure.node, module=name, start=partly)
        else:
            yield Finding("module", failure.node, module=name)
    elif (module := module_of_name(name)) and not _is_used_as_a_variable(code, failure.node, name):
        yield Finding("needs-prefix" if module in imported else "name", failure.node, name=name, module=module)


RULE = Rule(explain=explain, tier="usage")
