"""The signs that a constructor never ran."""

import ast

from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.syntax import Function


def lacks_constructor(code: Outline, failure: Failure, owner: ast.ClassDef, meant: Function) -> bool:
    """Whether the class refused the arguments, or its object lacks an attribute, that `meant` would take or set."""
    if owner in failure.lacking_classes:
        return any(store.attr == failure.missing_attribute for store in code.stores(meant))
    refused = failure.says(TypeError, r"takes no (keyword )?arguments|__init__\(\) (takes|got an unexpected)")
    takes_arguments = len(meant.args.args) > 1 or meant.args.vararg or meant.args.kwonlyargs
    if not refused or not takes_arguments or not isinstance(failure.node, ast.Call):
        return False
    around = code.around(failure.node, ast.ClassDef)
    if around and isinstance(failure.node.func, ast.Attribute) and failure.node.func.attr == "__init__":
        return owner in code.superclasses(around)
    return owner in failure.run.classes_of(failure.value_of(failure.node.func))
