"""A function that prints what its caller needs back."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.origins import callee, origin, trail
from harness.diagnoses.outline import Outline
from harness.diagnoses.printed import is_demonstration, printed_nones
from harness.diagnoses.recording import Recording, Seen
from harness.diagnoses.rule import Edit, Finding, Fix, Rule
from harness.diagnoses.syntax import Function, is_name, is_property, last_name


def _prints(code: Outline, function: Function) -> list[ast.Call]:
    return [each for each in code.inside(function, ast.Call) if is_name(each.func, "print") and each.args]


def _only_prints(code: Outline, function: Function) -> list[ast.Call]:
    prints = _prints(code, function)
    is_generator = code.inside(function, ast.Yield)
    return prints if not is_generator and all(each in prints for each in code.returned(function)) else []


def _passed_through(run: Recording, seen: Seen) -> list[Function]:
    return [function for each in trail(run, seen) if (function := callee(run, each))]


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    if failure.error is None and not failure.printed:
        return
    functions = [function for each in failure.blamed("NoneType") for function in _passed_through(failure.run, each)]
    if found := failure.says(TypeError, r"(__str__|__repr__).* (returned non-string \(type|not) NoneType"):
        names = ["__str__", "__repr__"] if found[1] == "__str__" else ["__repr__"]
        functions = [each for name in names for each in code.functions if each.name == name]
    for function in functions:
        if not (prints := _only_prints(code, function)):
            continue
        # An action that reports what it did, in a chain, lacks its object and not the text.
        owner = code.owner(function)
        if owner and failure.missing_attribute in code.members(owner):
            continue
        acts = code.mutated_in(function)
        shows_value = any(not isinstance(each, ast.Constant) for call in prints for each in call.args)
        if shows_value or not acts:
            yield Finding("printed", prints[-1], method=function.name)


def propose(code: Outline) -> Iterator[Fix]:
    calls = [each for each in (*code.every(ast.Call), *code.check_nodes) if isinstance(each, ast.Call)]
    alone = {each.value for each in (*code.every(ast.Expr), *code.check_nodes) if isinstance(each, ast.Expr)}
    used = {last_name(each) for each in calls if each not in alone}
    for function in code.functions:
        # A call that is a whole step shows its None, and needs no trial.
        if not (function.name in used or code.returned(function) or is_property(function)):
            continue
        prints = [each for each in _prints(code, function) if len(each.args) == 1]
        # Only a print that ends its block can stand where a return was meant.
        statements = [(each, code.parent(each)) for each in prints]
        last = [(call, each) for call, each in statements if isinstance(each, ast.stmt) and _ends_block(code, each)]
        if last:
            edits = [Edit(statement, f"return {ast.unparse(call.args[0])}") for call, statement in last]
            yield Fix(Finding("printed", last[-1][0], method=function.name), edits)


def _ends_block(code: Outline, statement: ast.stmt) -> bool:
    parent = code.parent(statement)
    for block in (getattr(parent, "body", []), getattr(parent, "orelse", [])):
        if statement in block:
            rest = block[block.index(statement) + 1 :]
            return not rest or (isinstance(rest[0], ast.Return) and rest[0].value is None)
    return False


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for seen in printed_nones(run):
        is_meant = is_demonstration(run, seen.node, "none", "return")
        functions = _passed_through(run, seen)
        if functions and (prints := [each for each in _only_prints(code, functions[-1]) if run.ran(each)]):
            outer, name = code.parent(seen.node), functions[-1].name
            if callee(run, seen) and isinstance(outer, ast.Call) and outer.args == [seen.node] and code.holds(outer):
                yield Finding("printed-again", seen.node, method=name, inner=prints[-1]).doubtful(is_meant)
            else:
                yield Finding("none-shown", prints[-1], method=name, shown=seen.node).doubtful(is_meant)
        elif last_name(made := origin(run, seen).node) == "print":
            yield Finding("print-result", made).doubtful(is_meant)


RULE = Rule(explain=explain, explains_none=True, observe=observe, propose=propose)
