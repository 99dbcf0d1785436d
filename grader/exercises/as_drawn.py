"""Shows a machine's diagram as its author drew it."""

from collections.abc import Iterable

from grader.exercises.exhibits import Exhibit
from grader.notation.layouts import read_layout, with_layout


def as_drawn(exhibits: Iterable[Exhibit], *texts: str | None) -> list[Exhibit]:
    """Give the diagrams the layouts in these texts, one each. The last text serves for all that remain."""
    layouts, shown = [read_layout(text or "") for text in texts], []
    for exhibit in exhibits:
        if exhibit.type == "automaton":
            layout = layouts.pop(0) if len(layouts) > 1 else layouts[0]
            if not layout.places.keys().isdisjoint(exhibit.states):
                exhibit = exhibit.model_copy(update={"layout": with_layout("", layout).strip()})
        shown.append(exhibit)
    return shown
