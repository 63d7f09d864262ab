"""A text with gaps in curly brackets that nothing fills."""

import ast
import re
from collections.abc import Iterator

from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule

_GAP = r"(?<!\{)\{([^\W\d]\w*)[\w.()\[\]]*(?:[:!][^{}]*)?\}"


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for node in code.every(ast.Constant) if "{" in run.output or code.asked_names else ():
        found = re.search(_GAP, node.value) if type(node.value) is str else None
        if not found or not run.last(node) or isinstance(code.parent(node), ast.Attribute):
            continue
        is_variable = any(found[1] in code.variables(scope) for scope in (code.scope(node), code.tree))
        is_template = any(
            isinstance(call.func, ast.Attribute) and run.value(call.func.value) is node.value
            for call in code.everywhere(ast.Call)
        )
        if is_variable and not is_template and (found[0] in run.output or code.asked_names):
            yield Finding("plain", node, name=found[1])


RULE = Rule(observe=observe, tier="name")
