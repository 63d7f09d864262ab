"""Chooses what to say about the result of a search. A report holds ids, lines, counts and the member's own names."""

import ast
from collections.abc import Collection
from itertools import takewhile
from types import CodeType, FrameType

from harness.diagnoses.syntax import first_line, last_name
from harness.repair.additions import changes_state
from harness.repair.edit import Edit, name
from harness.repair.kinds import Trait, has_trait
from harness.repair.pairing import fingerprint
from harness.repair.program import Scope
from harness.repair.search import Search
from harness.repair.steps import Step, is_trusted
from harness.repair.table import statement_costs
from harness.repair.trials import PASSED, Check
from harness.runtime.channel import Json
from harness.trace.visits import names_read

# A lead that is part of no repair is reported only if it is at least this promising.
_LEAST_PROMISE = 1.2
_MOST_SLIPS = 10


def report_of(search: Search) -> Json:
    best, leads = search.best, search.start.leads.values()
    if best:
        steps = [_instead_of_rewrite(search, each) if each.is_rewrite else each for each in best.steps]
    else:
        # Each rule's fix that helps is worth telling, and of the other leads only the most promising.
        steps = _promising_leads(search, None)
        steps += [each for each in leads if each.edit.proposal is not None and each not in steps][:_MOST_SLIPS]
        steps = steps or _suspects(search)
    confirmed = best.steps if best and best.is_confirmed else []
    return {"event": "repair", "slips": [_describe(search, each, each in confirmed) for each in steps]}


def _promising_leads(search: Search, function: ast.AST | None) -> list[Step]:
    def is_promising(lead: Step) -> bool:
        if lead.edit.proposal is not None:
            return True
        if function and lead.edit.function is not function:
            return False
        if lead.after.count(PASSED) <= lead.before.count(PASSED):
            return False
        is_large = has_trait(lead.edit.kind, Trait.LARGE)
        return is_large or (lead.promise <= _LEAST_PROMISE and not search.switches_code_off(lead))

    leads = sorted(filter(is_promising, search.start.leads.values()), key=lambda each: each.promise)
    return leads if function else [_instead_of_rewrite(search, each) if each.is_rewrite else each for each in leads[:1]]


def _suspects(search: Search) -> list[Step]:
    """When no change helps: a place for which something speaks. A wrong guess is worse than none."""
    start = search.start
    if not start.coverage.failed or not search.reference.solutions:
        return []
    first = min(start.coverage.failed)
    after = tuple(reach + 0.01 * (index == first) for index, reach in enumerate(start.reach))
    edit = _missing_refusal(search) or _ignored_parameter(search) or _only_suspect(search)
    return [Step(edit, start.reach, after, 0)] if edit else []


def _share(scope: Scope, checks: Collection[set[int]]) -> float:
    lines = scope.lines()
    return sum(not lines.isdisjoint(each) for each in checks) / max(1, len(checks))


def _missing_refusal(search: Search) -> Edit | None:
    """A call was not refused, although each `raise` on its way works in some check. So a rule is missing."""
    start = search.start
    first = min(start.coverage.failed)
    if first not in start.coverage.not_raised:
        return None
    ran = [each for each in start.program.functions if _share(each, [start.coverage.failing_step[first]])]
    raises = {site.node.lineno for each in ran for site in each.statements if isinstance(site.node, ast.Raise)}
    for check in search.reference.checks:
        for _ in search.reference.trials.results(start.program.code, check):
            pass
        raises.difference_update(search.reference.trials.limits.lines)
    step = ast.parse(search.reference.checks[first].steps[int(start.reach[first])])
    names = {*map(last_name, ast.walk(step))}
    called = [each for each in ran if each.name in names] or ran
    if raises or len(called) != 1:
        return None
    body = [site.node for site in called[0].statements if not site.is_nested]
    place = next((each for each in body if changes_state(each) or isinstance(each, ast.Return)), body[0])
    return Edit("missing-step/refusal", 0, place.lineno, [], None, None)


def _ignored_parameter(search: Search) -> Edit | None:
    start = search.start
    for scope in start.program.functions:
        if _share(scope, start.coverage.failed.values()) == 1 and start.ignores_a_parameter(scope):
            ignored = name(min(scope.unused_parameters()))
            return Edit("wrong-approach/ignored", 0, _most_suspect_line(search, scope), [], None, None, ignored)
    return None


def _only_suspect(search: Search) -> Edit | None:
    """The one function that every failed check runs and some passed check does not, if a failing step runs it."""
    failed, passed, failing_step, _ = search.start.coverage
    functions = (each for each in search.start.program.functions if each.name != "__init__")
    suspects = [each for each in functions if _share(each, failed.values()) == 1 and _share(each, passed) < 1]
    if len(suspects) != 1 or not any(_operations(site.node) for site in suspects[0].statements):
        return None
    if not _share(suspects[0], failing_step.values()):
        return None
    return Edit("wrong-approach/suspect", 0, _most_suspect_line(search, suspects[0]), [], None, None)


def _instead_of_rewrite(search: Search, step: Step) -> Step:
    """A function needs more than small edits. Give one that helps, or else the function's most suspect line."""
    if not (scope := _scope_at(search, step.edit.line)):
        return step
    leads = _promising_leads(search, scope.node)
    if trusted := [each for each in leads if is_trusted(each, None)]:
        return trusted[0]
    line = leads[0].edit.line if leads else _most_suspect_line(search, scope)
    return step._replace(edit=step.edit._replace(line=line or step.edit.line))


def _most_suspect_line(search: Search, scope: Scope) -> int:
    start = search.start
    costs = statement_costs(scope, start.pairing, start.coverage)
    at_failure = set().union(*start.coverage.failing_step.values())
    ran = [each for each in costs if each.lineno in at_failure] or costs
    found = min(ran, key=lambda each: (sum(costs[each]) - 0.1 * _operations(each), -each.lineno), default=None)
    return found.lineno if found else 0


def _operations(statement: ast.stmt) -> int:
    """A line that computes or decides more has more that can be wrong."""
    parts = (each for each in ast.iter_child_nodes(statement) if isinstance(each, ast.expr))
    kinds = (ast.BinOp, ast.BoolOp, ast.Compare, ast.Call, ast.Subscript, ast.JoinedStr)
    return min(4, sum(isinstance(node, kinds) for part in parts for node in ast.walk(part)))


def _scope_at(search: Search, line: int) -> Scope | None:
    """The innermost function or class around a line."""
    for scope in reversed(search.start.program.scopes):
        if not isinstance(node := scope.node, ast.Module) and first_line(node) <= line <= (node.end_lineno or 0):
            return scope
    return None


def _cleared_lines(search: Search, step: Step) -> list[int]:
    """The lines of other functions that work once this one is replaced. An error there came from what it passed on."""
    start, trials = search.start, search.reference.trials
    own = _scope_at(search, step.edit.line)
    if not own or step.before != start.reach or not (code := start.program.compile_with(step.edit)):
        return []
    lines: set[int] = set()
    for index in start.coverage.failed:
        if trials.reach(code, search.reference.checks[index]) == PASSED:
            lines.update(trials.limits.lines)
    return sorted(lines - own.lines())


def _whereabouts(search: Search, scope: Scope | None) -> str:
    """The solution's version of a function also does without the member's helpers, so the mistake may be in those."""
    program = search.start.program
    partner = search.start.pairing.partner
    helpers = {each.name for each in program.functions if each.function is each.node and not partner(each)}
    used = {last_name(each.node) for each in scope.expressions} - {scope.name} if scope else set()
    return "wrong-approach/helpers" if helpers & used else "wrong-approach/function"


def _describe(search: Search, step: Step, is_confirmed: bool) -> Json:
    edit, scope = step.edit, _scope_at(search, step.edit.line)
    is_guess = not is_trusted(step, search.best)
    is_known_block = is_confirmed and edit.kind == "wrong-statement/block"
    helps = [index for index, (old, new) in enumerate(zip(step.before, step.after)) if new > old]
    slip: Json = {
        "kind": _whereabouts(search, scope) if is_guess and not is_known_block else edit.kind,
        "line": edit.line,
        "helps": helps,
        "fixes": sum(step.after[index] == PASSED for index in helps),
        "support": "located" if is_guess or not edit.changes else "confirmed" if is_confirmed else "likely",
        "scope": scope.name if scope else "",
        "name": last_name(edit.subject)[:80] if edit.subject else "",
    }
    if edit.proposal is not None:
        return slip | {"proposal": edit.proposal}
    if step.is_rewrite:
        slip["cleared"] = _cleared_lines(search, step)
    # That is certain, and says more than a place does.
    if is_guess and scope and search.start.ignores_a_parameter(scope):
        return slip | {"kind": "wrong-approach/ignored", "name": min(scope.unused_parameters())}
    # The bot has the values of the member's own code, so the edit must not build on another in its function.
    earlier = takewhile(lambda each: each is not step, search.best.steps if search.best else ())
    is_independent = step.before == search.start.reach or all(
        each.edit.function not in (None, edit.function) for each in earlier
    )
    if edit.subject and edit.statement and is_independent and not is_guess:
        is_new = has_trait(edit.kind, Trait.ADDS_CODE)
        whole = edit.subject if is_new or isinstance(edit.subject, ast.Compare) else edit.statement
        slip |= {"names": names_read(whole), "visit": _visit(search, edit, search.reference.checks[helps[0]], is_new)}
    return slip


def _visit(search: Search, edit: Edit, check: Check, is_new: bool) -> int:
    """How many times the edit's line had begun when the edit first made a difference."""
    program = search.start.program
    old = _history(search, program.code, check)
    code = None if is_new or edit.function not in program.sites else program.compile_with(edit)
    new = _history(search, code, check) if code else old
    same = next((at for at, pair in enumerate(zip(old, new)) if pair[0] != pair[1]), len(old))
    return sum(each[:2] == ("line", edit.line) for each in old[:same])


def _history(search: Search, code: CodeType, check: Check) -> list[tuple[str, int, object]]:
    history: list[tuple[str, int, object]] = []

    def watch(frame: FrameType, event: str) -> None:
        values = [fingerprint(each) for each in frame.f_locals.values()] if frame.f_code.co_flags & 1 else None
        history.append((event, frame.f_lineno, values))

    search.reference.trials.reach(code, check, watch)
    return history
