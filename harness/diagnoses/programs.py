"""The search for mistakes in a whole program, as `/run` has it."""

import ast

from harness.diagnoses.failure import Failure
from harness.diagnoses.findings import explanations, observations, report_fix, timeout_explanations
from harness.diagnoses.line_limit import LineLimit
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rules import family_of
from harness.diagnoses.search import LimitReached, Search
from harness.runtime.attempt import attempt
from harness.runtime.channel import Json
from harness.runtime.module import FILENAME, fresh_module

# How long the recorded run may take. A program that ended normally is not kept waiting for long.
SECONDS_AFTER_SUCCESS = 0.05
SECONDS_AFTER_ERROR = 0.5
SECONDS_AFTER_TIMEOUT = 0.5
# What these start can outlive a second run, or end the job. pytest runs the file under another name.
_UNREPEATABLE = {
    "_thread",
    "atexit",
    "concurrent",
    "ctypes",
    "multiprocessing",
    "pytest",
    "signal",
    "subprocess",
    "threading",
}


def diagnose_syntax_error(search: Search, error: SyntaxError) -> None:
    failure = Failure(Recording(Outline(search.source, ast.Module([], []))), error, {})
    for finding in explanations(search, failure):
        search.report(finding)


def diagnose_program(search: Search, tree: ast.Module, stdin: str, error: BaseException | None) -> None:
    """`error` is what stopped the run that the member sees."""
    code = Outline(search.source, tree)
    first = Failure(Recording(code), error, {})
    seconds = SECONDS_AFTER_SUCCESS if error is None else SECONDS_AFTER_ERROR
    second = _record(search, code, stdin, seconds) if _is_repeatable(code) and not search.is_over else None
    if error is None:
        findings = observations(search, second.run) if second else []
    elif second and type(second.error).__name__ == type(error).__name__ and _is_same_place(first, second):
        findings = explanations(search, second)
        if _is_own_check(code, second):
            _try_fixes(search, code, stdin)
            findings += observations(search, second.run, lambda rule: not rule.propose)
        elif family_of(error) == "other_errors":
            findings = _notes_on_conditions(search, second) + findings
    else:
        findings = explanations(search, first)
    for finding in findings:
        search.report(finding)


def diagnose_slow_program(search: Search, tree: ast.Module, stdin: str) -> None:
    """Runs, for a moment, a program that an earlier job had to stop."""
    code = Outline(search.source, tree)
    if _is_repeatable(code):
        for finding in timeout_explanations(search, _record(search, code, stdin, SECONDS_AFTER_TIMEOUT)):
            search.report(finding)


def _record(search: Search, code: Outline, stdin: str, seconds: float) -> Failure:
    run = Recording(code)
    tree = run.instrument(code.tree)
    with run.active(seconds):
        variables, error = _execute(search, tree, stdin)
    run.output, run.slept = search.console.take(), search.slept
    run.is_partial = run.is_partial or error is not None
    return Failure(run, error, variables)


def _execute(search: Search, tree: ast.Module, stdin: str) -> tuple[dict[str, object], BaseException | None]:
    compiled = compile(tree, FILENAME, "exec", dont_inherit=True)
    search.rewind_random()
    with search.console.attached(stdin), fresh_module("__main__", search.source) as module:
        _, error = attempt(lambda: exec(compiled, vars(module)))
    return vars(module), None if isinstance(error, SystemExit) and error.code in (None, 0) else error


def _notes_on_conditions(search: Search, failure: Failure) -> list[Json]:
    """A condition that is always true is the cause of the bad value that it let into its block."""
    around = (each for node in failure.stack for each in failure.run.code.ancestors(node))
    lines = {each.lineno for each in around if isinstance(each, (ast.If, ast.While))}
    notes = observations(search, failure.run) if lines else []
    return [each | {"evidence": "explains"} for each in notes if each["line"] in lines]


def _is_repeatable(code: Outline) -> bool:
    imported = [each.name for each in code.every(ast.alias)] + [each.module for each in code.every(ast.ImportFrom)]
    forks = any(each.attr == "fork" for each in code.every(ast.Attribute))
    return not forks and not any(name.partition(".")[0] in _UNREPEATABLE for name in imported if name)


def _is_same_place(first: Failure, second: Failure) -> bool:
    # The recording needs room on the stack too, so an endless recursion may stop on another of its lines.
    return first.line == second.line or type(first.error) is RecursionError


def _is_own_check(code: Outline, failure: Failure) -> bool:
    """An `assert` outside the classes is the one way in which a program says what it expects."""
    asserts = (each for each in code.every(ast.Assert) if not code.around(each, ast.ClassDef))
    lines = {line for each in asserts for line in range(each.lineno, (each.end_lineno or 0) + 1)}
    return type(failure.error) is AssertionError and failure.line in lines


def _try_fixes(search: Search, code: Outline, stdin: str) -> None:
    def passes(tree: ast.Module) -> bool:
        with LineLimit().enforced():
            return _execute(search, tree, stdin)[1] is None

    try:
        # A program that finishes at another try, unchanged, would seem cured by any edit.
        if not passes(code.tree):
            report_fix(search, code, passes)
    except LimitReached:
        return
