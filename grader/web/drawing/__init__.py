"""Typesetting and drawing: the filters behind parts/exhibits.html, parts/task.html and parts/report.html."""

from flask import Flask

from grader.courses import points
from grader.web.drawing import allowance, automata, findings, fitting, listing, prose, symbols, times, trees


def init_app(app: Flask) -> None:
    app.jinja_env.finalize = allowance.within_page
    app.jinja_env.filters.update(
        fitted=fitting.fitted,
        leading_part=allowance.leading_part,
        with_math=prose.with_math,
        markdown=prose.markdown,
        with_arrows=prose.with_arrows,
        typeset=prose.typeset,
        local_time=times.local_time,
        clock_time=times.clock_time,
        duration=times.duration,
        number=points.number,
        points_of=points.points_of,
        variable=symbols.variable,
        word=symbols.word,
        sentential_form=symbols.sentential_form,
        svg_label=symbols.svg_label,
        tree_drawing=trees.draw_tree,
        automaton_drawing=automata.draw_automaton,
        as_drawn=automata.report_as_drawn,
        rules_by_variable=listing.rules_by_variable,
        marked_lines=listing.marked_lines,
        arranged=findings.arranged,
    )
