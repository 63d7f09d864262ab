"""An `except` that catches every error, and does not look at it."""

import ast
from collections.abc import Iterator

from harness.design.note import Exercise, Note
from harness.design.shapes import in_functions
from harness.diagnoses.outline import Outline
from harness.diagnoses.syntax import last_name, within


def _catches_everything(handler: ast.ExceptHandler) -> bool:
    caught = getattr(handler.type, "elts", [handler.type])
    return any(each is None or last_name(each) in ("Exception", "BaseException") for each in caught)


def _hides_error(code: Outline, handler: ast.ExceptHandler) -> bool:
    raises_again = any(each.exc is None for each in within(handler, ast.Raise))
    return not raises_again and not (handler.name and code.reads(handler, handler.name))


def find(code: Outline, exercise: Exercise) -> Iterator[Note]:
    # Some tasks are about going on after any failure.
    must_catch_all = any(map(_catches_everything, exercise.solution.every(ast.ExceptHandler)))
    for handler, _ in in_functions(code, ast.ExceptHandler):
        if not _catches_everything(handler) or not _hides_error(code, handler):
            continue
        if handler.type is None:
            yield Note("bare", handler)
        elif all(isinstance(each, (ast.Pass, ast.Continue)) for each in handler.body):
            yield Note("silent", handler)
        elif not must_catch_all:
            yield Note("broad", handler)
