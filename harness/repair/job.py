"""The job that searches for a repair. The verdict is decided by then, so it may have the answers and the solution."""

import ast
import gc

from harness.checks.runner import Checks
from harness.job_types import Expected, RepairJob
from harness.repair.expectations import Expectation
from harness.repair.program import definitions_of
from harness.repair.reference import Reference
from harness.repair.report import report_of
from harness.repair.search import Search
from harness.repair.trials import Check, Trials
from harness.runtime.channel import Channel

# Every trial leaves classes behind, which only the collector frees. Its usual pace would take a tenth of the time.
_OBJECTS_BETWEEN_COLLECTIONS = 20_000


def search_for_repair(job: RepairJob, code: str, tree: ast.Module, checks: Checks, channel: Channel) -> None:
    trials = Trials(checks, is_random=any("random" in each for each in [code, *job["solutions"]]))
    wanted = [Check(steps, [*map(_expectation, expected)]) for steps, expected in zip(checks.steps, job["expected"])]
    solutions = [definitions_of(ast.parse(each), checks.sources) for each in job["solutions"]]
    thresholds = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        with trials.prepared(code):
            reference = Reference(trials, wanted, solutions)
            search = Search(definitions_of(tree, checks.sources), list(ast.walk(tree)), reference, job["proposals"])
            search.run()
            channel.report(report_of(search))
    finally:
        gc.set_threshold(*thresholds)


def _expectation(expected: Expected) -> Expectation:
    if expected["kind"] == "shows":
        return Expectation.showing(expected["text"])
    return Expectation(expected["kind"], expected.get("type", ""), expected.get("message"))
