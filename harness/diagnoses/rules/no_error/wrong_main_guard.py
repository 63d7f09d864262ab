"""A misspelled `if __name__ == "__main__":`, whose block never runs."""

import ast
from collections.abc import Iterator

from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for node in code.inside(code.tree, ast.If):
        match node.test:
            case ast.Compare(
                ast.Name("__name__") | ast.Constant("__name__") as left, [ast.Eq()], [ast.Constant(str(name))]
            ):
                if "main" in name.lower() and (name != "__main__" or isinstance(left, ast.Constant)):
                    yield Finding("main-guard", node)


RULE = Rule(observe=observe)
