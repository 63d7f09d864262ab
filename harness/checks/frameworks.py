"""What `unittest` and pytest have in common here, and which of them a file needs."""

import ast
from collections.abc import Callable, Iterable
from importlib.util import find_spec

from harness.light_typing import NamedTuple, Protocol


class Test(NamedTuple):
    function: str
    # Its class, or else its module.
    owner: str
    # pytest's id for one case of a parametrized test.
    case_id: str = ""


class Comparison(NamedTuple):
    """The two sides of an `assert` that failed, each as its `repr`."""

    left: str
    right: str


class Outcome(NamedTuple):
    error: BaseException | None = None
    # The parameters of the case or the `subTest` that failed.
    case: str = ""
    skipped: bool = False
    comparison: Comparison | None = None


# This is told all the tests, and gives the indexes of those to run.
Choose = Callable[[list[Test]], Iterable[int]]
Finished = Callable[[int, Outcome], None]


class Tests(Protocol):
    def run(self, choose: Choose, finished: Finished) -> BaseException | None:
        """Report each chosen test once and in order. Give the error if the tests could not be loaded."""


def has_pytest() -> bool:
    return find_spec("pytest") is not None


def imports_pytest(tree: ast.Module) -> bool:
    names = (
        node.name if isinstance(node, ast.alias) else node.module or ""
        for node in ast.walk(tree)
        if isinstance(node, (ast.alias, ast.ImportFrom))
    )
    return any(name.partition(".")[0] == "pytest" for name in names)


def plain_tests(tree: ast.Module) -> list[ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef]:
    """The test functions and classes that pytest finds, and `unittest` does not."""
    return [
        node
        for node in tree.body
        if (isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef)) and node.name.startswith("test"))
        or (isinstance(node, ast.ClassDef) and node.name.startswith("Test") and not node.bases and _has_tests(node))
    ]


def _has_tests(node: ast.ClassDef) -> bool:
    return any(isinstance(each, ast.FunctionDef) and each.name.startswith("test") for each in node.body)


def files_need_pytest(trees: dict[str, ast.Module]) -> bool:
    """Beside a `TestCase`, what the files use themselves is a helper, even if its name starts with `test`."""
    nodes = [node for tree in trees.values() for node in ast.walk(tree)]
    bases = [ast.unparse(base) for node in nodes if isinstance(node, ast.ClassDef) for base in node.bases]
    has_cases = any(base.endswith("TestCase") for base in bases)
    used = {node.id for node in nodes if has_cases and isinstance(node, ast.Name)}
    return "conftest.py" in trees or any(
        imports_pytest(tree) or any(each.name not in used for each in plain_tests(tree)) for tree in trees.values()
    )
