"""Reads machines that were drawn in another program or language.

    reading       recognises the format, and restates the drawing as typed lines for any sort of machine
    sketch        the circles and arrows that every format comes down to
    tikz, fsm_designer, dot, mermaid, automatarium   a format each, imported only when its cue is seen

A part of a drawing that is not understood is refused, never skipped.
"""
