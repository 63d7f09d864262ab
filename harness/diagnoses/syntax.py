"""Questions about a piece of syntax that need nothing around it."""

import ast
from collections.abc import Iterator

from harness.light_typing import TypeVar

Function = ast.FunctionDef
Node = TypeVar("Node", bound=ast.AST)

# Functions that give another result each time that they are called.
CHANGING_RESULTS = frozenset("choice now randint random randrange time today uniform utcnow uuid4".split())

_IN_PLACE = frozenset("add append appendleft clear discard extend insert remove reverse sort update".split())
_MUTATING = _IN_PLACE | {"pop", "popitem", "popleft", "setdefault"}
_CONTAINERS = frozenset("Counter OrderedDict bytearray defaultdict deque dict list set".split())
_PROPERTY_MARKS = frozenset(["property", "cached_property", "getter", "setter", "deleter"])


def children(node: ast.AST) -> list[ast.AST]:
    """As `ast.iter_child_nodes`, which is several times slower, and without the `Load` and `Store` marks."""
    found: list[ast.AST] = []
    for name in node._fields:
        value = getattr(node, name, None)
        if type(value) is list:
            found += [each for each in value if isinstance(each, ast.AST)]
        elif name != "ctx" and isinstance(value, ast.AST):
            found.append(value)
    return found


def within(node: ast.AST, kind: type[Node]) -> list[Node]:
    """The node and all its parts that are of this kind."""
    return [each for each in ast.walk(node) if isinstance(each, kind)]


def names_in(node: ast.AST) -> set[str]:
    return {each.id for each in within(node, ast.Name)}


def arguments_of(call: ast.Call) -> list[ast.expr]:
    """Those that are given by position, and then those that are given by name."""
    return [*call.args, *(each.value for each in call.keywords)]


def last_name(node: ast.AST) -> str:
    """`c` for `c`, `a.b.c` and `a.b.c(d)`."""
    match node:
        case ast.Name(name) | ast.Attribute(attr=name):
            return name
        case ast.Call(func=inner) | ast.Subscript(value=inner):
            return last_name(inner)
    return ""


def root_name(node: ast.AST) -> str:
    """`a` for `a` and `a.b[0].c`."""
    while isinstance(node, (ast.Attribute, ast.Subscript)):
        node = node.value
    return node.id if isinstance(node, ast.Name) else ""


def is_name(node: ast.AST | None, name: str | None) -> bool:
    return isinstance(node, ast.Name) and node.id == name


def is_docstring(node: ast.AST) -> bool:
    return type(node) is ast.Expr and type(node.value) is ast.Constant and type(node.value.value) is str


def own_lines(statement: ast.stmt) -> range:
    """The lines of a statement, without those of its blocks."""
    body = getattr(statement, "body", None)
    end = body[0].lineno - 1 if body else statement.end_lineno or 0
    return range(statement.lineno, max(end, statement.lineno) + 1)


def is_dunder(name: str) -> bool:
    return name.startswith("__") and name.endswith("__")


def decorators(node: Function | ast.ClassDef) -> set[str]:
    return {last_name(each) for each in node.decorator_list}


def is_property(function: Function) -> bool:
    return bool(decorators(function) & _PROPERTY_MARKS)


def is_dataclass(node: ast.ClassDef) -> bool:
    return "dataclass" in decorators(node)


def parameters(function: Function) -> list[str]:
    """Those that can be given by position."""
    return [each.arg for each in function.args.posonlyargs + function.args.args]


def all_parameters(function: Function) -> list[str]:
    return parameters(function) + [each.arg for each in function.args.kwonlyargs]


def methods(node: ast.ClassDef) -> dict[str, Function]:
    return {each.name: each for each in node.body if isinstance(each, Function)}


def find_method(classes: list[ast.ClassDef], name: str) -> Function | None:
    """As the first of these classes that has it defines it."""
    return next((methods(each)[name] for each in classes if name in methods(each)), None)


def class_variables(node: ast.ClassDef) -> Iterator[tuple[str, ast.Assign | ast.AnnAssign]]:
    for statement in node.body:
        match statement:
            case ast.Assign([ast.Name(name)]) | ast.AnnAssign(ast.Name(name)):
                yield name, statement


def container_kind(value: ast.expr | None) -> str | None:
    """The type's name, if the expression makes a list, a dict or the like."""
    match value:
        case ast.List() | ast.ListComp() | ast.BinOp(left=ast.List()):
            return "list"
        case ast.Dict() | ast.DictComp():
            return "dict"
        case ast.Set() | ast.SetComp():
            return "set"
        case ast.Call(func) if last_name(func) in _CONTAINERS:
            return last_name(func)
    return None


def mutated_by(node: ast.AST) -> ast.expr | None:
    """The object that this node changes in place, if it does."""
    match node:
        case ast.Attribute(changed, ctx=ast.Store() | ast.Del()) | ast.Subscript(changed, ctx=ast.Store() | ast.Del()):
            return changed
        case ast.Call(ast.Attribute(changed, method)) if method in _MUTATING:
            return changed
        case ast.Call(func, [changed]) if last_name(func) == "shuffle":
            return changed
        case ast.AugAssign(ast.Name() as changed, ast.Add() | ast.BitOr(), value):
            return None if isinstance(value, ast.Constant) else changed
    return None


def is_in_place_call(node: ast.AST) -> bool:
    """Whether it reads like one of the built-in calls that change their object and return None."""
    return isinstance(node, ast.Call) and last_name(node) in _IN_PLACE | {"shuffle"} and mutated_by(node) is not None


def can_run_off_its_end(body: list[ast.stmt]) -> bool:
    match body[-1] if body else None:
        case ast.Return() | ast.Raise() | ast.While(ast.Constant(True)) | ast.Match():
            return False
        case ast.If(_, then, otherwise):
            return can_run_off_its_end(then) or can_run_off_its_end(otherwise)
        case ast.With(body=inner):
            return can_run_off_its_end(inner)
        case ast.Try(inner, handlers, otherwise):
            return any(map(can_run_off_its_end, [inner + otherwise, *(each.body for each in handlers)]))
    return True


def first_line(node: Function | ast.ClassDef) -> int:
    return min([node.lineno, *(each.lineno for each in node.decorator_list)])


def defaults(function: Function) -> dict[str, ast.expr]:
    arguments = function.args
    by_position = zip(reversed(parameters(function)), reversed(arguments.defaults))
    by_keyword = zip((each.arg for each in arguments.kwonlyargs), arguments.kw_defaults)
    return {name: value for name, value in (*by_position, *by_keyword) if value}


def assigned_pairs(node: ast.Assign | ast.AnnAssign) -> Iterator[tuple[ast.expr, ast.expr]]:
    for target in node.targets if isinstance(node, ast.Assign) else [node.target]:
        if isinstance(target, ast.Tuple) and isinstance(node.value, ast.Tuple):
            yield from zip(target.elts, node.value.elts)
        elif node.value:
            yield target, node.value


def bound_name(node: ast.AST) -> str | None:
    """The variable that this node gives a value, if it does."""
    match node:
        case ast.Name(name, ast.Store()) | ast.arg(name) | ast.ClassDef(name) | ast.FunctionDef(name):
            return name
        case ast.AsyncFunctionDef() | ast.ExceptHandler() | ast.MatchAs() | ast.MatchStar():
            return node.name
        case ast.alias(module, alias):
            return alias or module.partition(".")[0]
    return None


def path_of(node: ast.AST | None) -> str:
    """The source of a chain of names, such as `self.engine.start()`, for a gap such as `{name:value}`.

    Arguments are left out, and any other expression gives an empty string.
    """
    match node:
        case ast.Name(name):
            return name
        case ast.Attribute(holder, name) if (start := path_of(holder)) and start.count(".") < 3:
            return f"{start}.{name}"
        case ast.Call(ast.Name() | ast.Attribute() as called) if start := path_of(called):
            return f"{start}()"
    return ""


def is_super_call(node: ast.AST | None) -> bool:
    return isinstance(node, ast.Call) and is_name(node.func, "super")


def does_nothing(statement: ast.stmt) -> bool:
    """Whether it is `pass`, `...` or a docstring."""
    is_constant = isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)
    return is_constant or isinstance(statement, ast.Pass)


def is_empty(function: Function) -> bool:
    return all(map(does_nothing, function.body))
