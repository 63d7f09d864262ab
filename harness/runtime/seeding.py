"""Makes a replayed program draw the random numbers that it drew before."""

import random
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

from harness.light_typing import Any


@contextmanager
def seeded(seed: int) -> Iterator[None]:
    """`random.Random()` and `random.seed()` would ask the system for a seed, so they get the next of ours."""
    seeds = count(seed)
    real_method, real_function = random.Random.seed, random.seed

    def seed_generator(self: random.Random, a: Any = None, version: int = 2) -> None:
        real_method(self, next(seeds) if a is None else a, version)

    random.Random.seed = seed_generator  # type: ignore[method-assign]
    random.seed = vars(random)["_inst"].seed
    random.seed()
    try:
        yield
    finally:
        random.Random.seed, random.seed = real_method, real_function  # type: ignore[method-assign]
        random.seed()
