"""One step of a derivation, straight from the definition."""

from grader.formal.grammar import Variable


def successors(grammar, form, order="any"):
    places = [place for place, symbol in enumerate(form) if isinstance(symbol, Variable)]
    places = {"any": places, "leftmost": places[:1], "rightmost": places[-1:]}[order]
    return [
        form[:place] + right + form[place + 1 :]
        for place in places
        for left, right in grammar.rules
        if left == form[place]
    ]
