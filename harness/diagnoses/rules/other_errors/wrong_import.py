"""An import whose module or name is spelled differently."""

import ast
import sys
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.spelling import nearest

_COMMON = "abc collections dataclasses datetime enum functools itertools json math random string time typing".split()


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    node = failure.node
    if not isinstance(node, (ast.Import, ast.ImportFrom)):
        return
    if found := failure.says(ImportError, r"^cannot import name '(\w+)' from '(\w+)'"):
        known = vars(sys.modules[found[2]]) if found[2] in sys.modules else {}
        if meant := nearest(found[1], known):
            yield Finding("name", node, name=found[1], module=found[2], meant=meant)
    elif found := failure.says(ModuleNotFoundError, r"^No module named '(\w+)'"):
        if any(code.class_named(each.name) for each in node.names):
            yield Finding("own-class", node)
        elif found[1] not in sys.stdlib_module_names and (meant := nearest(found[1], _COMMON)):
            yield Finding("module", node, name=found[1], meant=meant)


RULE = Rule(explain=explain)
