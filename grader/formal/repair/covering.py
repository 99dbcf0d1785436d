"""Choosing few edits that between them mend every error: set cover, greedily and with a small beam."""

from collections.abc import Callable, Sequence
from functools import reduce
from operator import and_

from grader.formal.repair.bit_counts import Counts, Edits, alike, first

# How many edits are tried as the first choice, the second and so on. Later choices are greedy.
_BEAM = (3, 2)


def cover(
    errors: Sequence[Edits], allowed: Edits, most: int, rivals: Callable[[Edits], Edits], depth: int = 0
) -> list[Edits] | None:
    """At most `most` edits such that each error is mended by one. An error is the set of edits that mend it.

    Of equally good edits it takes the first. `rivals` gives the edits that cannot be made along with one.
    """
    errors = list(dict.fromkeys(error & allowed for error in errors))
    if not errors:
        return []
    if most < 1 or not all(errors):
        return None
    if mends_all := reduce(and_, errors):
        return [first(mends_all)]
    best, options = None, min(errors, key=int.bit_count)
    mended = Counts(errors) if most > 1 else None
    for _ in range(_BEAM[depth] if depth < len(_BEAM) else 1):
        if not (mended and options and most > 1):
            break
        edit = first(mended.highest(options))
        options ^= alike(edit, errors, options)
        rest = [error for error in errors if not error & edit]
        if others := cover(rest, allowed & ~rivals(edit), most - 1, rivals, depth + 1):
            best, most = [edit, *others], len(others)
    return best
