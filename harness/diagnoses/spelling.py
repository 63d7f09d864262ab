"""Whether one name is a misspelling of another."""

from collections.abc import Collection, Iterable


def plain(name: str) -> str:
    return name.replace("_", "").lower()


def closest(wanted: str, candidates: Iterable[str]) -> str | None:
    others = [each for each in candidates if each != wanted]
    same_letters = (each for each in others if plain(each) == plain(wanted))
    return next(same_letters, None) or next((each for each in others if _is_typo(plain(wanted), plain(each))), None)


def _is_typo(first: str, second: str) -> bool:
    """One letter added, dropped or changed, or two swapped. `get_x` and `set_x`, or `x1` and `x2`, are two names."""
    shorter, longer = sorted((first, second), key=len)
    if len(longer) < 4 or len(longer) - len(shorter) > 1 or first[0] != second[0]:
        return False
    at = next((index for index, pair in enumerate(zip(shorter, longer)) if pair[0] != pair[1]), len(shorter))
    short, long = shorter[at:], longer[at:]
    if long[:1].isdigit():
        return False
    if len(short) < len(long):
        return short == long[1:]
    is_swap = short[:2] == long[1::-1] and short[2:] == long[2:]
    # A short word with a changed letter is usually another word, and a changed last letter a sibling: pos_x, pos_y.
    return is_swap or (short[1:] == long[1:] and len(longer) > 4 and len(short) > 1)


def similar(wanted: str, candidates: Iterable[str]) -> str | None:
    """A looser match than `closest`, for a name that is certainly wrong: one with most of the same letters in order."""
    scored = [(_likeness(plain(wanted), plain(each)), each) for each in candidates if _may_be_meant(wanted, each)]
    likeness, best = max(scored, default=(0.0, None))
    return best if likeness >= 0.74 else None


def nearest(wanted: str, candidates: Collection[str]) -> str | None:
    return closest(wanted, candidates) or similar(wanted, candidates)


def _may_be_meant(wanted: str, other: str) -> bool:
    """`books` beside `book` is a list that was never made, and `set_x` beside `get_x` another method."""
    return wanted not in (other, f"{other}s") and plain(wanted)[:1] == plain(other)[:1]


def _likeness(first: str, second: str) -> float:
    """The share of their letters that are in their longest common subsequence."""
    lengths = [0] * (len(second) + 1)
    for letter in first:
        above = lengths[:]
        for at, other in enumerate(second):
            lengths[at + 1] = above[at] + 1 if letter == other else max(above[at + 1], lengths[at])
    return 2 * lengths[-1] / max(len(first) + len(second), 1)
