"""A type annotation with a name that nothing defines. Since Python 3.14 that raises nothing."""

import ast
import builtins
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.standard_names import module_of_name
from harness.diagnoses.syntax import bound_name, is_dataclass, within


def _undefined(code: Outline) -> Iterator[tuple[ast.Name, Finding]]:
    annotations = [each.annotation for each in code.every(ast.arg)] + [each.returns for each in code.functions]
    annotations += [each.annotation for each in code.every(ast.AnnAssign)]
    names = [each for top in annotations if top for each in within(top, ast.Name)]
    names = [each for each in names if not hasattr(builtins, each.id) and each.id not in code.variables(code.tree)]
    # A type parameter, such as the T of `class Box[T]`, has a name and is no variable.
    defined = {bound_name(each) or getattr(each, "name", None) for each in ast.walk(code.tree)} if names else set()
    for node in names if "*" not in defined else ():
        if node.id not in defined:
            module = module_of_name(node.id)
            form = "not-imported" if module else "unknown"
            yield node, Finding(form, node, name=node.id, module=module or "builtins")


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    for node, finding in _undefined(code):
        owner = code.around(node, ast.ClassDef)
        # Without its import, `ClassVar` makes an ordinary field, and the dataclass then fails in other ways.
        is_field = node.id == "ClassVar" and owner and is_dataclass(owner)
        if failure.node is node or (is_field and type(failure.error) in (TypeError, ValueError)):
            yield finding


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    return (finding for _, finding in _undefined(code))


RULE = Rule(explain=explain, observe=observe, tier="definition")
