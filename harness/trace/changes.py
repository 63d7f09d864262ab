"""Says which variables and attributes changed between two steps.

Only text and ids are kept. A reference to an object would delay its `__del__`, and so change the program.
"""

from collections import Counter, deque
from collections.abc import Hashable, Iterator, Mapping
from itertools import islice
from types import MethodType, ModuleType

from harness.light_typing import cast
from harness.runtime.channel import Json
from harness.runtime.introspect import class_name, is_a, is_members_class, own_attributes
from harness.runtime.values import clip
from harness.trace.values import as_text, class_attributes, first_items, is_data, is_enum

MAX_VALUES_READ = 400
MAX_ITEMS_READ = 100
MAX_ITEMS_SHOWN = 6
MAX_NESTING_SHOWN = 2
MAX_TEXT_LENGTH = 80

# A scope is a set of variables, with a key that is the same at every step.
Scope = tuple[Hashable, Mapping[str, object]]


class ChangeFinder:
    def __init__(self) -> None:
        self._texts: dict[Hashable, dict[str, str]] = {}
        self._seen_last: set[Hashable] = set()
        self._numbers: dict[tuple[int, str], int] = {}
        self._counts: Counter[str] = Counter()
        # Whether the last comparison left values out, so that it may have missed a change.
        self.has_skipped = False

    def changes(self, scopes: list[Scope]) -> list[Json]:
        """An attribute is named by the shortest way to it, and earlier scopes are preferred."""
        found: list[Json] = []
        seen: set[Hashable] = set()
        self.has_skipped = False
        for owner, name_format, values in self._owners(scopes):
            seen.add(owner)
            texts = {name: self.text(value) for name, value in values.items()}
            known = self._texts.get(owner, {})
            # An object that was out of sight may have died, and a new one may have its id.
            was_seen = owner in self._seen_last or not isinstance(owner, int)
            for name in {**texts, **(known if was_seen else {})}:
                if texts.get(name) != known.get(name):
                    path = clip(name_format.replace("{}", name), MAX_TEXT_LENGTH)
                    before = known.get(name) if was_seen else None
                    found.append({"name": path, "value": texts.get(name), "before": before})
            self._texts[owner] = texts
        self._seen_last = seen
        return found

    def note_new_object(self, value: object) -> None:
        """Python reuses the id of an object that has died, and the new object must not pass for the old one."""
        self._numbers.pop((id(value), class_name(type(value))), None)
        self._texts.pop(id(value), None)

    def text(self, value: object) -> str:
        text = self._text(value, 0)
        self.has_skipped |= len(text) > MAX_TEXT_LENGTH
        return clip(text, MAX_TEXT_LENGTH)

    def _text(self, value: object, depth: int) -> str:
        if is_a(value, ModuleType):
            return f"<module {as_text(own_attributes(value).get('__name__'))}>"
        if type(value) is not tuple and (text := as_text(value)) is not None:
            self.has_skipped |= "…" in text
            return text
        if is_a(value, type):
            return f"<class {class_name(cast(type, value))}>"
        if type(value) is MethodType:
            return f"<method of {self._text(value.__self__, depth + 1)}>"
        if is_members_class(type(value)):
            return self._object_text(value)
        return self._container_text(value, depth)

    def _object_text(self, value: object) -> str:
        name = class_name(type(value))
        if (id(value), name) not in self._numbers:
            self._counts[name] += 1
            self._numbers[id(value), name] = self._counts[name]
        return f"<{name} {self._numbers[id(value), name]}>"

    def _container_text(self, value: object, depth: int) -> str:
        items, count = first_items(value, MAX_ITEMS_SHOWN if depth < MAX_NESTING_SHOWN else 0)
        is_dict = is_a(value, dict)
        parts = [(f"{key}: " if is_dict else "") + self._text(item, depth + 1) for key, item in items]
        if count > len(items):
            parts.append(f"… {count - len(items)} more")
            # The rest of a list or a dict is compared item by item, if its first items are in this text.
            self.has_skipped |= not items or is_a(value, set, frozenset)
        inside = ", ".join(parts)
        if is_a(value, tuple):
            return f"({inside},)" if count == 1 else f"({inside})"
        if is_a(value, set, frozenset) and count == 0:
            return "set()"
        return f"{{{inside}}}" if is_a(value, dict, set, frozenset) else f"[{inside}]"

    def _owners(self, scopes: list[Scope]) -> Iterator[tuple[Hashable, str, Mapping[str, object]]]:
        """Give each scope and each object that they lead to: its key, the format of its names, and its values."""
        waiting: deque[tuple[str, object]] = deque()
        visited: set[int] = set()
        for key, variables in scopes:
            named = {name: value for name, value in variables.items() if type(name) is str and _is_variable(name)}
            self.has_skipped |= len(named) > MAX_VALUES_READ
            named = dict(islice(named.items(), MAX_VALUES_READ))
            yield key, "{}", named
            waiting += named.items()
        values_read = 0
        while waiting and values_read < MAX_VALUES_READ:
            path, value = waiting.popleft()
            values_read += 1
            if id(value) in visited or as_text(value) is not None:
                continue
            visited.add(id(value))
            attributes = dict(islice(_attributes(value), MAX_ITEMS_READ + 1))
            first, count = first_items(value, MAX_ITEMS_READ)
            self.has_skipped |= max(count, len(attributes)) > MAX_ITEMS_READ
            items = [(f"[{key or '…'}]", item) for key, item in first]
            parts = {f".{name}": attribute for name, attribute in attributes.items()}
            waiting += [(path + suffix, part) for suffix, part in [*parts.items(), *items]]
            # A plain container's first items are part of its own text, so only the others are compared here.
            if is_members_class(type(value)) or is_a(value, type):
                yield id(value), path + "{}", parts | dict(items)
            elif len(items) > MAX_ITEMS_SHOWN and not is_a(value, set, frozenset):
                yield id(value), path + "{}", dict(items[MAX_ITEMS_SHOWN:])
        self.has_skipped |= bool(waiting)


def _is_variable(name: str) -> bool:
    return name.isidentifier() and not name.startswith("__")


def _attributes(value: object) -> Iterator[tuple[str, object]]:
    if is_a(value, type):
        cls = cast(type, value)
        yield from () if is_enum(cls) else (entry for entry in class_attributes(cls) if is_data(*entry))
    elif is_members_class(type(value)):
        yield from own_attributes(value).items()
