"""Chooses what to say about the result of a search. A report holds ids, lines, counts and the member's own names."""

import ast
from collections.abc import Collection
from itertools import takewhile
from types import CodeType, FrameType

from harness.diagnoses.syntax import last_name
from harness.repair.edit import Edit
from harness.repair.pairing import fingerprint
from harness.repair.program import Scope, own_lines
from harness.repair.search import Reach, Search, Step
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
        if function and lead.edit.function is not function and lead.edit.proposal is None:
            return False
        passes_a_check = lead.after.count(PASSED) > lead.before.count(PASSED)
        is_large = lead.edit.kind.startswith("wrong-approach")
        return lead.edit.proposal is not None or (passes_a_check and (is_large or lead.promise <= _LEAST_PROMISE))

    leads = sorted(filter(is_promising, search.start.leads.values()), key=lambda each: each.promise)
    return leads if function else [_instead_of_rewrite(search, each) if each.is_rewrite else each for each in leads[:1]]


def _suspects(search: Search) -> list[Step]:
    """When no change helps: the function that every failed check runs, if one stands out."""
    start = search.start
    failed, passed = start.coverage
    if not failed or not search.reference.solutions:
        return []

    def share(scope: Scope, checks: Collection[set[int]]) -> float:
        lines = {line for site in scope.statements for line in own_lines(site.node)}
        return sum(not lines.isdisjoint(each) for each in checks) / max(1, len(checks))

    def after(check: int) -> Reach:
        return tuple(reach + 0.01 * (index == check) for index, reach in enumerate(start.reach))

    first = min(failed)
    expected = search.reference.checks[first].expected[int(start.reach[first])]
    suspects = [each for each in start.program.functions if each.statements and share(each, failed.values()) == 1]
    if expected.kind == "raises" and expected.text not in {*map(last_name, start.program.sites)}:
        called = names_read(ast.parse(search.reference.checks[first].steps[int(start.reach[first])]).body[0])
        if unguarded := [each for each in suspects if each.name in called]:
            line = unguarded[0].statements[0].node.lineno
            return [Step(Edit("missing-step/case", 0, line, [], None, None), start.reach, after(first), 0)]
    suspects = [each for each in suspects if each.name != "__init__" and share(each, passed) < 1]
    if len(suspects) > 1:
        suspects = [each for each in suspects if share(each, passed) == 0]
    if len(suspects) != 1:
        return []
    edit = Edit("wrong-approach/suspect", 0, _most_suspect_line(search, suspects[0]), [], None, None)
    return [Step(edit, start.reach, after(first), 0)]


def _instead_of_rewrite(search: Search, step: Step) -> Step:
    """A function needs more than small edits. Give one that helps, or else the function's most suspect line."""
    if not (scope := _scope_at(search, step.edit.line)):
        return step
    if leads := _promising_leads(search, scope.node):
        return leads[0]
    return step._replace(edit=step.edit._replace(line=_most_suspect_line(search, scope) or step.edit.line))


def _most_suspect_line(search: Search, scope: Scope) -> int:
    start = search.start
    costs = statement_costs(start.program, scope, search.reference.pairing(start.program), start.coverage)
    found = min(costs, key=lambda each: (sum(costs[each]) - 0.1 * _operations(each), -each.lineno), default=None)
    return found.lineno if found else 0


def _operations(statement: ast.stmt) -> int:
    """A line that computes or decides more has more that can be wrong."""
    parts = (each for each in ast.iter_child_nodes(statement) if isinstance(each, ast.expr))
    kinds = (ast.BinOp, ast.BoolOp, ast.Compare, ast.Call, ast.Subscript, ast.JoinedStr)
    return min(4, sum(isinstance(node, kinds) for part in parts for node in ast.walk(part)))


def _scope_at(search: Search, line: int) -> Scope | None:
    """The innermost function or class around a line."""
    for scope in reversed(search.start.program.scopes):
        if not isinstance(scope.node, ast.Module):
            first = min(each.lineno for each in (scope.node, *scope.node.decorator_list))
            if first <= line <= (scope.node.end_lineno or 0):
                return scope
    return None


def _describe(search: Search, step: Step, is_confirmed: bool) -> Json:
    edit, scope = step.edit, _scope_at(search, step.edit.line)
    helps = [index for index, (old, new) in enumerate(zip(step.before, step.after)) if new > old]
    slip: Json = {
        "kind": edit.kind,
        "line": edit.line,
        "helps": helps,
        "fixes": sum(step.after[index] == PASSED for index in helps),
        "support": "located" if step.is_rewrite or not edit.changes else "confirmed" if is_confirmed else "likely",
        "scope": scope.name if scope else "",
        "name": last_name(edit.subject)[:80] if edit.subject else "",
    }
    if edit.proposal is not None:
        return slip | {"proposal": edit.proposal}
    # The bot has the values of the member's own code, so the edit must not build on another in its function.
    earlier = takewhile(lambda each: each is not step, search.best.steps if search.best else ())
    is_independent = step.before == search.start.reach or all(
        each.edit.function not in (None, edit.function) for each in earlier
    )
    if edit.subject and edit.statement and is_independent and not step.is_rewrite:
        is_new = edit.kind.startswith("missing-step")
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
