"""An exception, or a check's step that gave None, with the syntax and the values behind it."""

import ast
import re
from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from types import FrameType, TracebackType

from harness.diagnoses.objects import has_attribute, stored_attribute
from harness.diagnoses.recording import Recording, Seen
from harness.diagnoses.syntax import Function, arguments_of, first_line
from harness.runtime.module import CHECK_FILENAME, FILENAME


class Failure:
    def __init__(
        self,
        run: Recording,
        error: BaseException | None,
        namespace: dict[str, object],
        step: ast.Module | None = None,
        printed: bool = False,
    ) -> None:
        """`step` is the step of a check that was running, and `printed` says whether it printed anything."""
        self.run = run
        self.error = error
        self.namespace = namespace
        self.step = step
        self.printed = printed
        self._code = run.code
        # The innermost comes last.
        self._places = [each for each in _walk(error) if _filename(each) in (FILENAME, CHECK_FILENAME)]

    def says(self, kind: type[BaseException], pattern: str = "") -> re.Match[str] | None:
        """Matches the message of an exception that Python raised, not one of the member's own `raise`."""
        if type(self.error) is not kind or isinstance(self.node, ast.Raise):
            return None
        return re.search(pattern, self.message)

    @cached_property
    def message(self) -> str:
        """Empty unless the exception holds plain text, because `str()` of anything else may run the member's code."""
        if isinstance(self.error, SyntaxError):
            return str(self.error.msg)
        arguments = vars(BaseException)["args"].__get__(self.error) if self.error is not None else ()
        return arguments[0] if arguments and type(arguments[0]) is str else ""

    @cached_property
    def node(self) -> ast.AST | None:
        """The expression that raised, or that gave None. It may be part of a check."""
        if self.error is None:
            last = self.step.body[-1] if self.step and self.step.body else None
            return last.value if isinstance(last, ast.Expr) else None
        return self._node_at(self._places[-1]) if self._places else None

    @property
    def target(self) -> ast.AST | None:
        """As `node`, but what a statement such as `x += 1` assigns to."""
        return getattr(self.node, "target", self.node)

    @property
    def refused_call(self) -> ast.Call | None:
        """The call that raised because something cannot be called."""
        is_refused = self.says(TypeError, "object is not callable")
        return self.node if is_refused and isinstance(self.node, ast.Call) else None

    @cached_property
    def stack(self) -> list[ast.AST]:
        """What each of the innermost frames was doing, ending with `node`."""
        return [node for node in map(self._node_at, self._places[-12:]) if node]

    def repeated_nodes(self) -> list[ast.AST]:
        """In an endless recursion, the expressions that it goes round."""
        recent = self._places[-24:]
        keys = [(each.tb_frame.f_code, each.tb_lasti) for each in recent]
        looping = {key: each for key, each in zip(keys, recent) if keys.count(key) > 2}
        return [node for node in map(self._node_at, looping.values()) if node]

    @property
    def line(self) -> int | None:
        """The member's line that raised."""
        if isinstance(self.error, SyntaxError):
            return self.error.lineno
        return self._places[-1].tb_lineno if self._places and _filename(self._places[-1]) == FILENAME else None

    @property
    def function(self) -> Function | None:
        """The function whose body raised."""
        scope = self._code.scope(self.node) if self.node else None
        return scope if isinstance(scope, Function) else None

    @property
    def variables(self) -> dict[str, object]:
        """The variables of the function that raised, or of the program."""
        frame: FrameType | None = self._places[-1].tb_frame if self._places else None
        return dict(frame.f_locals) if frame else {}

    @property
    def receiver(self) -> object:
        """The `self` of the method that raised."""
        return self.variables.get(self._code.self_name(self.function) or "")

    @property
    def class_being_defined(self) -> ast.ClassDef | None:
        for node in reversed(self._code.classes):
            if not self.function and first_line(node) <= (self.line or 0) <= (node.end_lineno or 0):
                return node
        return None

    @cached_property
    def missing_name(self) -> str | None:
        found = self.says(NameError, r"(?:name|variable) '(\w+)'") or self.says(UnboundLocalError, r"variable '(\w+)'")
        return found[1] if found else None

    @cached_property
    def missing_attribute(self) -> str | None:
        found = self.says(AttributeError, r"has no attribute '(\w+)'")
        return found[1] if found else None

    @cached_property
    def holder(self) -> Seen | None:
        """The value in front of the dot, where an attribute could not be read or set."""
        node = self.node.target if isinstance(self.node, ast.AugAssign) else self.node
        if not isinstance(self.error, AttributeError) or node is None:
            return None
        if isinstance(node, ast.Attribute) and (seen := self.seen(node.value)):
            return seen
        return Seen(node, self.error.obj, 0) if self.error.name else None

    @property
    def lacking(self) -> object:
        """The object that lacks `missing_attribute`."""
        return getattr(self.error, "obj", None) if self.missing_attribute else None

    @cached_property
    def lacking_classes(self) -> list[ast.ClassDef]:
        """The classes of the object that lacks `missing_attribute`, its own first."""
        return self.run.classes_of(self.lacking) if self.missing_attribute else []

    @cached_property
    def operands(self) -> list[Seen]:
        """The values that the failing operation worked on. For a step that gave None, that None."""
        nodes = [self.node] if self.error is None else self._operand_nodes()
        return [seen for node in nodes if node and (seen := self.seen(node))]

    def blamed(self, value_type: str) -> list[Seen]:
        """The operands of this type, if the exception is about that type."""
        is_about = self.error is None or (
            type(self.error) in (TypeError, AttributeError) and re.search(rf"\b{value_type}\b", self.message)
        )
        return [each for each in self.operands if is_about and type(each.value).__name__ == value_type]

    def seen(self, node: ast.AST) -> Seen | None:
        """The latest value of an expression. Without a record of it, a variable or attribute is read as it is now."""
        if found := self.run.last(node):
            return found
        now = self.run.now + 1
        match node:
            case ast.Constant(value):
                return Seen(node, value, now)
            case ast.Name(name):
                return next(
                    (Seen(node, each[name], now) for each in (self.variables, self.namespace) if name in each), None
                )
            case ast.Attribute(inner, name) if (holder := self.seen(inner)) and has_attribute(holder.value, name):
                return Seen(node, stored_attribute(holder.value, name), now)
        return None

    def value_of(self, node: ast.AST) -> object:
        """None also stands for a value that is not known."""
        seen = self.seen(node)
        return seen.value if seen else None

    def _operand_nodes(self) -> list[ast.expr]:
        node = self.node
        parent = self._code.parent(node) if node else None
        # Newer versions of Python point at what a loop or a `with` works on, older ones at the statement.
        if isinstance(node, ast.expr) and isinstance(parent, (ast.For, ast.comprehension, ast.withitem)):
            if (latest := self._latest(node)) and latest.node is node:
                return [node]
        match node:
            case ast.Attribute(value) | ast.FormattedValue(value) | ast.For(iter=value) | ast.Starred(value):
                return [value]
            case ast.Subscript(value, index):
                return [value, index]
            case ast.With(items):
                return [each.context_expr for each in items]
            case ast.Call(called):
                return [called] if "not callable" in self.message else arguments_of(node)
            case ast.BinOp() | ast.Compare() | ast.UnaryOp() | ast.AugAssign():
                return [each for each in ast.iter_child_nodes(node) if isinstance(each, ast.expr)]
            case ast.JoinedStr(parts):
                return [each.value for each in parts if isinstance(each, ast.FormattedValue)]
            case ast.ListComp() | ast.GeneratorExp() | ast.SetComp() | ast.DictComp():
                return [each.iter for each in node.generators]
            case ast.Tuple(ctx=ast.Store()) if isinstance(parent, ast.Assign):
                return [parent.value]
            case ast.Set(items):
                return items
            case ast.Dict(keys):
                return [each for each in keys if each]
        return [node] if isinstance(node, ast.expr) else []

    def _latest(self, node: ast.AST) -> Seen | None:
        """Of the node and its parts, the one that was worked out last. It is the node itself if that did not raise."""
        seen = (found for each in ast.walk(node) if (found := self.run.last(each)))
        return max(seen, key=lambda each: each.time, default=None)

    def _node_at(self, place: TracebackType) -> ast.AST | None:
        positions = place.tb_frame.f_code.co_positions()
        line, end_line, column, end_column = next(islice(positions, place.tb_lasti // 2, None))
        if _filename(place) == FILENAME:
            nodes = self._code.ending_on(end_line)
        else:
            in_step = ast.walk(self.step) if self.step else ()
            nodes = [each for each in in_step if isinstance(each, (ast.expr, ast.stmt))]
        ending = [each for each in nodes if (each.end_lineno, each.end_col_offset) == (end_line, end_column)]
        exact = [each for each in ending if (each.lineno, each.col_offset) == (line, column)]
        # Python 3.11 gives every part of an f-string the place of the whole.
        if text := next((each for each in exact if isinstance(each, ast.JoinedStr)), None):
            return text
        # In a chain over several lines, Python moves the start of a call to the method's name.
        return next(reversed(exact or [each for each in ending if isinstance(each, (ast.Attribute, ast.Call))]), None)


def _walk(error: BaseException | None) -> Iterator[TracebackType]:
    place = error.__traceback__ if error is not None else None
    while place:
        yield place
        place = place.tb_next


def _filename(place: TracebackType) -> str:
    return place.tb_frame.f_code.co_filename
