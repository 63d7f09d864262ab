import typing

import pytest

from harness import light_typing


@pytest.fixture(params=[typing.NamedTuple, light_typing.NamedTuple], ids=["typing", "light"])
def point(request):
    class Point(request.param):
        x: int
        y: int = 2
        label: "str | None" = None

        @property
        def total(self):
            return self.x + self.y

    return Point


def test_fields_are_given_by_place_by_name_or_by_default(point):
    assert point(1) == (1, 2, None)
    assert point(1, label="a") == (1, 2, "a")
    assert point(label="a", y=4, x=3) == point(3, 4, "a")
    assert (point(3).x, point(3).y, point(3).total) == (3, 2, 5)


def test_a_change_makes_a_new_tuple(point):
    first = point(1, 2, "a")
    second = first._replace(y=5, label=None)
    assert (first, second, type(second)) == ((1, 2, "a"), (1, 5, None), point)
    with pytest.raises(AttributeError):
        first.x = 0


def test_a_pattern_takes_the_fields_in_order(point):
    match point(7):
        case point(x, y):
            pass
    assert (x, y) == (7, 2)
