"""Runs each check's steps on a fresh copy of the member's definitions."""

import ast
import builtins
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cached_property, lru_cache, partial
from types import CodeType

from harness.checks.definitions import Rewrite, compile_definitions
from harness.checks.programs import RUN_PROGRAM, is_program, run_on_input
from harness.light_typing import NamedTuple
from harness.runtime.attempt import attempt
from harness.runtime.channel import Channel, Json
from harness.runtime.console import Console
from harness.runtime.errors import describe_error
from harness.runtime.fake_time import fake_time
from harness.runtime.module import CHECK_FILENAME, FILENAME, fresh_module
from harness.runtime.values import clip, describe_value

MAX_PRINTED_LENGTH = 4_000
MOST_READS = 200
# A step gives this when it ends in a statement, where the interactive prompt would show nothing.
NO_VALUE = object()


class Checks(NamedTuple):
    steps: list[list[str]]
    setup: str
    fake_time: bool
    # The top-level names of the model solution. The member's code may replace a built-in of one of these
    # names for the checks, and no other. None allows all of them.
    solution_names: list[str] | None = None

    @property
    def sources(self) -> list[str]:
        return ["\n".join([self.setup, *steps]) for steps in self.steps]


class Workspace(NamedTuple):
    """Where a check's steps run."""

    namespace: dict[str, object]
    # The first error that a definition raised. It matters only if a check then misses that definition.
    definition_error: BaseException | None
    setup_error: BaseException | None


class CheckRunner:
    def __init__(
        self, code: str, tree: ast.Module, checks: Checks, console: Console, rewrite: Rewrite | None = None
    ) -> None:
        self._code = code
        self._checks = checks
        self._console = console
        self._definitions = compile_definitions(tree, checks.sources, rewrite=rewrite)
        self._tree = tree
        self._rewrite = rewrite
        # For each call of `input` in the running step, the line and the column that its output had reached.
        self._reads: list[tuple[int, int]] = []

    def run_all(self, channel: Channel) -> None:
        for index, steps in enumerate(self._checks.steps):
            with self.workspace(steps) as workspace:
                event: Json = {"event": "check", "index": index}
                if workspace.definition_error is not None:
                    event["definitionError"] = describe_error(workspace.definition_error, self._code)
                if workspace.setup_error is not None:
                    event["setupError"] = describe_error(workspace.setup_error, self._code)
                observed = [self.observe(step, workspace.namespace) for step in steps]
            channel.report(event | {"steps": observed})

    @contextmanager
    def workspace(self, steps: list[str]) -> Iterator[Workspace]:
        with ExitStack() as stack:
            stack.enter_context(self._console.attached())
            extras: dict[str, object] = {"clock": stack.enter_context(fake_time())} if self._checks.fake_time else {}
            if is_program(steps):
                variables = vars(stack.enter_context(fresh_module("__main__", self._code)))
                variables[RUN_PROGRAM] = partial(self._run_program, variables)
                self._console.take()
                yield Workspace(variables, None, None)
                return
            members = vars(stack.enter_context(fresh_module("submission", self._code)))
            errors = [
                attempt(partial(exec, definition.code, members))[1]
                for definition in self._definitions
                if not definition.is_try_out(members)
            ]
            # The check gets a copy, or a method that wrongly reads a global `stack` would find the check's variable.
            namespace = {name: value for name, value in members.items() if not self._hides_builtin(name)} | extras
            _, setup_error = attempt(partial(run_step, self._checks.setup, namespace))
            self._console.take()
            yield Workspace(namespace, next((error for error in errors if error is not None), None), setup_error)

    @cached_property
    def _program(self) -> CodeType:
        body = [*map(self._rewrite, self._tree.body)] if self._rewrite else self._tree.body
        return compile(ast.Module(body, []), FILENAME, "exec", dont_inherit=True)

    def _run_program(self, variables: dict[str, object], typed: str) -> None:
        run_on_input(self._program, variables, typed, self._note_read)

    def _note_read(self) -> None:
        if len(self._reads) < MOST_READS:
            lines = self._console.peek().split("\n")
            # The bot counts in UTF-16.
            self._reads.append((len(lines) - 1, len(lines[-1].encode("utf-16-le")) // 2))

    def _hides_builtin(self, name: str) -> bool:
        allowed = self._checks.solution_names
        return allowed is not None and name not in allowed and name in vars(builtins) and not name.startswith("_")

    def observe(self, step: str, namespace: dict[str, object]) -> Json:
        return self.describe(*attempt(partial(run_step, step, namespace)))

    def describe(self, value: object, error: BaseException | None) -> Json:
        """Describe the step that has just run."""
        observation: Json = {"printed": clip(self._console.take(), MAX_PRINTED_LENGTH)}
        if self._reads:
            observation["reads"], self._reads = self._reads, []
        if error is not None:
            observation["error"] = describe_error(error, self._code)
        elif value is not NO_VALUE:
            observation["value"] = describe_value(value)
        # This drops what a __repr__ or __str__ printed just now.
        self._console.take()
        return observation


def run_step(source: str, namespace: dict[str, object]) -> object:
    statements, expression = _compile_step(source)
    if statements:
        exec(statements, namespace)
    return eval(expression, namespace) if expression else NO_VALUE


@lru_cache(maxsize=1024)
def _compile_step(source: str) -> tuple[CodeType | None, CodeType | None]:
    """Give the step's statements, and its last expression. The search for mistakes runs each step many times."""
    # Most steps are one expression, which compiles faster as text than as a tree.
    if "=" not in source:
        with suppress(SyntaxError):
            return None, compile(source, CHECK_FILENAME, "eval", dont_inherit=True)
    statements = ast.parse(source, CHECK_FILENAME).body
    last = statements.pop() if statements and isinstance(statements[-1], ast.Expr) else None
    return (
        compile(ast.Module(statements, []), CHECK_FILENAME, "exec", dont_inherit=True) if statements else None,
        compile(ast.Expression(last.value), CHECK_FILENAME, "eval", dont_inherit=True)
        if isinstance(last, ast.Expr)
        else None,
    )
