"""Pumping arguments, as students write them.

    word: a^p b^(p+1)
    pump: 0, 2

That is the core. `reading` finds these two among the other ways to say them, `words` and `counts` read their
right sides, and `writing` writes them back.
`classifications` divides an answer that has an argument as one of its parts.
"""
