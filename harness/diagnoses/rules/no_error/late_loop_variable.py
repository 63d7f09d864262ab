"""Functions that are made in a loop, and all see the last value of its variable."""

import ast
from collections.abc import Iterator

from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import last_name


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for function in code.every(ast.Lambda):
        made = run.all(function)
        loops = [each for each in code.ancestors(function) if isinstance(each, ast.For)] if len(made) > 1 else []
        targets = [each.target for each in loops]
        targets += [each.target for each in getattr(code.parent(function), "generators", [])]
        names = set(map(last_name, targets)) - {each.arg for each in function.args.args}
        for node in ast.walk(function.body) if len(made) > 1 else ():
            reads = run.all(node) if isinstance(node, ast.Name) and node.id in names else []
            if reads and reads[0].time > made[-1].time:
                yield Finding("lambda", function, name=last_name(node))


RULE = Rule(observe=observe)
