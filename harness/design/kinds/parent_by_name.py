"""A parent's method that is called through the parent's name."""

import ast
from collections.abc import Iterator

from harness.design.note import Exercise, Note
from harness.diagnoses.outline import Outline
from harness.diagnoses.syntax import last_name


def find(code: Outline, exercise: Exercise) -> Iterator[Note]:
    for owner, function, me in code.instance_methods():
        # With several parents, the name may be the only way to choose one.
        for call in code.inside(function, ast.Call) if len(owner.bases) == 1 else ():
            match call:
                case ast.Call(ast.Attribute(ast.Name(parent), method), [ast.Name(first), *_]):
                    if parent == last_name(owner.bases[0]) and first == me:
                        yield Note("named", call, parent=parent, method=method)
