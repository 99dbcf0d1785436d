"""What a student is shown of their own automaton while typing it."""

from collections.abc import Collection

from grader.exercises.assignment import Preview
from grader.exercises.automata.showing import MAX_DRAWN, braced
from grader.exercises.exhibits import Exhibit
from grader.exercises.pda_runs import affordable_run, steps_of, tell_ending
from grader.exercises.reading_warnings import as_sentences
from grader.exercises.shown_pda import conventions_of, pda_exhibit
from grader.exercises.wording import counted, spelled
from grader.formal.grammar import Terminal
from grader.formal.pushdown.automata import Pda
from grader.notation.grammars.forms import read_word
from grader.notation.machines.pushdown.reading import PdaReading

_MOST_LISTED = 20


def preview_pda(reading: PdaReading) -> Preview:
    pda = reading.pda
    summary = (
        f"{counted(len(pda.states), 'state')} and {counted(len(pda.moves), 'transition')}. "
        f"Stack symbols: {' '.join(pda.stack_alphabet[:_MOST_LISTED]) or 'none'}"
        f"{' …' * (len(pda.stack_alphabet) > _MOST_LISTED)}. {conventions_of(pda)}"
    )
    warnings = as_sentences(reading.warnings)
    pushed = {*pda.stack_start, *(s for move in pda.moves for s in move.push if s not in move.pop)}
    if absent := sorted({symbol for move in pda.moves for symbol in move.pop} - pushed):
        warnings.append(f"Some moves pop {braced(absent[:_MOST_LISTED])}, which is never on the stack.")
    exhibits: list[Exhibit] = [pda_exhibit(pda)] if len(pda.states) + len(pda.moves) <= MAX_DRAWN else []
    return Preview(
        summary=summary + " It is too large to draw." * (not exhibits), warnings=warnings, exhibits=exhibits
    )


def try_on_pda(pda: Pda, text: str, alphabet: Collection[Terminal]) -> Preview:
    word = read_word(text, sorted({*alphabet, *pda.alphabet}))
    if (run := affordable_run(pda, word)) is None:
        return Preview(summary="This word is too costly to try on your automaton. Try a shorter one.")
    verb = "accepts" if run.accepted else "rejects"
    return Preview(
        summary=f"Your automaton {verb} {spelled(word)}. {tell_ending(pda, run)}", exhibits=steps_of(run)
    )
