"""The search for mistakes in a submission. It is told where the checks failed, and never what they expected.

A finding comes with one kind of evidence: `at`, the step whose exception or None it accounts for; `during`, the checks
in which it was noticed; or `proposal`, a fix that the search in harness/repair has yet to confirm.
"""

import ast
import sys
from collections.abc import Iterator
from functools import partial
from itertools import islice

from harness.checks.runner import NO_VALUE, CheckRunner, Checks, Workspace
from harness.diagnoses.failure import Failure
from harness.diagnoses.findings import explanations, observations, proposals, timeout_explanations
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.search import LimitReached, Search
from harness.diagnoses.syntax import Function
from harness.light_typing import cast
from harness.runtime.attempt import attempt
from harness.runtime.channel import FailedSteps
from harness.runtime.module import CHECK_FILENAME
from harness.trace.origin import watch_check

RECORDED_SECONDS = 0.5
MOST_PROPOSALS = 50


def diagnose_checks(search: Search, tree: ast.Module, checks: Checks, failed_steps: FailedSteps) -> None:
    code, parsed = _outline(search, tree, checks)
    for finding, proposal in islice(proposals(search, code), MOST_PROPOSALS):
        search.report(finding | {"proposal": proposal})
    _explain_steps(search, code, checks, parsed, failed_steps)
    shown = next((index for index, step in enumerate(failed_steps) if step is not None), None)
    if shown is not None and not search.is_over:
        _seed_random()
        runner = CheckRunner(search.source, tree, checks, search.console)
        search.channel.report({"event": "values", "check": shown} | watch_check(runner, tree, checks.steps[shown]))


def _explain_steps(
    search: Search, code: Outline, checks: Checks, parsed: list[list[ast.Module]], failed_steps: FailedSteps
) -> None:
    run = Recording(code)
    # The checks run again, because holding on to their values the first time could change what they observe.
    runner = CheckRunner(search.source, code.tree, checks, search.console, run.instrument)
    entered: list[set[Function]] = []
    with run.active(RECORDED_SECONDS):
        for index, steps in enumerate(parsed):
            started = run.now
            for at, failure in enumerate(_recorded_steps(run, runner, checks.steps[index], steps)):
                for finding in explanations(search, failure) if failure and at == failed_steps[index] else ():
                    search.report(finding | {"at": {"check": index, "step": at}})
            if run.is_partial or search.is_over:
                break
            entered.append({each for each in code.functions if (start := run.last(each)) and start.time > started})

    # A rule that can propose a fix will have it tried, which is better evidence than a note.
    for note in observations(search, run, lambda rule: not rule.propose):
        nodes: list[ast.AST] = [*code.ending_on(cast(int, note["line"]))]
        functions = {code.around(each, Function) for each in nodes or [code.tree]}
        during = [index for index, called in enumerate(entered) if None in functions or functions & called]
        search.report(note | {"during": during})


def diagnose_slow_checks(search: Search, tree: ast.Module, checks: Checks) -> None:
    """Runs, for a moment, the checks of a submission that an earlier job had to stop."""
    code, parsed = _outline(search, tree, checks)
    run = Recording(code)
    stopped = Failure(run, None, {})
    runner = CheckRunner(search.source, tree, checks, search.console, run.instrument)
    with run.active(RECORDED_SECONDS):
        failures = (failure for check in zip(checks.steps, parsed) for failure in _recorded_steps(run, runner, *check))
        stopped = next((each for each in failures if each and type(each.error) is LimitReached), stopped)
        failures.close()
    run.slept = search.slept
    for finding in timeout_explanations(search, stopped):
        search.report(finding)


def _outline(search: Search, tree: ast.Module, checks: Checks) -> tuple[Outline, list[list[ast.Module]]]:
    code = Outline(search.source, tree, [checks.setup])
    return code, [[code.add_step(source) for source in steps] for steps in checks.steps]


def _recorded_steps(
    run: Recording, runner: CheckRunner, sources: list[str], steps: list[ast.Module]
) -> Iterator[Failure | None]:
    """For each step of one check, its failure if it raised or gave None."""
    _seed_random()
    with runner.workspace(sources) as workspace:
        for step in steps:
            value, error = attempt(partial(_run_step, run, step, workspace))
            # A missing name is only a consequence, when its definition raised.
            cause = workspace.definition_error if type(error) is NameError else None
            if type(error) is LimitReached or type(cause) is LimitReached:
                yield Failure(run, cause or error, workspace.namespace, step)
                return
            observed = runner.describe(value, error)
            run.output += str(observed["printed"])
            failure = Failure(
                run, error if cause is None else cause, workspace.namespace, step, bool(observed["printed"])
            )
            yield failure if value is None else None


def _run_step(run: Recording, step: ast.Module, workspace: Workspace) -> object:
    exec(compile(run.instrument(step), CHECK_FILENAME, "exec", dont_inherit=True), workspace.namespace)
    last = step.body[-1] if step.body else None
    return run.value(last.value) if isinstance(last, ast.Expr) else NO_VALUE


def _seed_random() -> None:
    """So that luck does not pass for the effect of an edit."""
    if random := sys.modules.get("random"):
        random.seed(0)
