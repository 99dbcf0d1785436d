"""Turns pasted text into plain text, and keeps track of where each part was typed.

Nothing here knows what the text means. A reader passes in its `Alphabet`, since a sign such as * or $ is
markup only where it is not a symbol. Support for another markup belongs here, not in a reader.

    span, alphabet  text with positions, and the symbols that must be left alone
    characters      the table of look-alike characters
    latex           the table of LaTeX commands
    html, markdown  tags, entities, emphasis and code
    typst           its maths and tables
    document        what surrounds an answer of any kind, which every reader removes first
    tables          rows and cells
    titles          "Homework 4" above an answer, and "b)" before it
    lines           plain numbered lines, for answers that are read line by line
"""
