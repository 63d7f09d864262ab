"""The result of an in-place method such as `sort()`, which is None, used as if it were the list."""

import ast
from collections.abc import Iterable, Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.origins import callee, origin
from harness.diagnoses.outline import Outline
from harness.diagnoses.printed import is_demonstration, printed_nones
from harness.diagnoses.recording import Recording, Seen
from harness.diagnoses.rule import Edit, Finding, Fix, Rule
from harness.diagnoses.syntax import is_in_place_call, last_name, mutated_by


def _is_used_in_place_call(code: Outline, node: ast.AST) -> bool:
    return is_in_place_call(node) and not isinstance(code.parent(node), ast.Expr | None)


def _in_place_origins(run: Recording, values: Iterable[Seen]) -> Iterator[Finding]:
    for seen in values:
        made = origin(run, seen)
        if not callee(run, made) and _is_used_in_place_call(run.code, made.node):
            yield Finding("in-place", made.node, method=last_name(made.node))


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    return _in_place_origins(failure.run, failure.blamed("NoneType"))


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for seen in printed_nones(run):
        is_shown_on_purpose = is_demonstration(run, seen.node, "none", "return")
        yield from (each.doubtful(is_shown_on_purpose) for each in _in_place_origins(run, [seen]))


def propose(code: Outline) -> Iterator[Fix]:
    for call in code.every(ast.Call):
        changed = mutated_by(call)
        if changed and _is_used_in_place_call(code, call):
            on_it = ast.unparse(call).replace(ast.unparse(changed), "_it", 1)
            # Only a built-in container stands in for its None: the member's own methods have other rules.
            fixed = f"(lambda _it: {on_it} or (_it if isinstance(_it, (list, dict, set)) else None))"
            edit = Edit(call, f"{fixed}({ast.unparse(changed)})")
            yield Fix(Finding("in-place", call, method=last_name(call)), [edit])


RULE = Rule(explain=explain, explains_none=True, observe=observe, propose=propose)
