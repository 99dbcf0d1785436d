"""`grader check`: grade answer files, with no service."""

import atexit
import gc
import json
import os
import sys
from collections import Counter
from pathlib import Path

import click

from grader.cli.assignment_files import BadAssignmentError, open_assignment, variant_option
from grader.cli.report_text import COLOURS, print_report
from grader.cli.terminal import allow_any_character, say
from grader.exercises.assignment import Assignment, AssignmentError
from grader.exercises.report import FEEDBACK_LEVELS, FeedbackLevel, Report
from grader.notation.decoding import decode
from grader.notation.errors import NotationError
from grader.notation.limits import MAX_ANSWER_BYTES, TOO_MANY_BYTES

# The limit is on the text, and a file may spend four bytes on each of its characters.
_MOST_BYTES_READ = 4 * MAX_ANSWER_BYTES + 4


@click.command()
@click.option("--json", "as_json", is_flag=True, help="Print one JSON report a line, in the order given.")
@click.option(
    "--feedback",
    type=click.Choice(FEEDBACK_LEVELS[1:]),
    default=FEEDBACK_LEVELS[-1],
    help="Show only what a student sees at this feedback level. By default everything is shown.",
)
@variant_option
@click.argument("assignment_file", metavar="ASSIGNMENT", type=click.Path(path_type=Path, readable=False))
@click.argument("answer_files", metavar="ANSWER...", nargs=-1, required=True)
def check(
    as_json: bool, feedback: FeedbackLevel, variant: int, assignment_file: Path, answer_files: tuple[str, ...]
) -> None:
    """Grade answer files against an assignment file. An ANSWER of - is standard input.

    Exits 0 if every answer is correct, 1 if not, and 2 for a bad call or a bad assignment.
    """
    _skip_needless_work()
    allow_any_character()
    assignment = open_assignment(assignment_file, variant)
    verdicts: Counter[str] = Counter()
    bad_call = False
    for name in answer_files:
        try:
            report = _grade(assignment, _contents(name), name)
        except OSError as error:
            bad_call = True
            report = Report.unreadable(NotationError(f"The file cannot be opened: {error.strerror}."))
            if as_json:
                say(f"{name}: {report.summary}", err=True)
        except AssignmentError as error:
            raise BadAssignmentError(assignment_file, error) from error
        verdicts[report.verdict] += 1
        shown = report.shown_at(feedback) or report
        if as_json:
            click.echo(json.dumps(shown.model_dump(mode="json")))
        else:
            print_report(name, shown)
    if len(answer_files) > 1 and not as_json:
        say(", ".join(f"{verdicts[verdict]} {verdict}" for verdict in COLOURS if verdicts[verdict]))
    sys.exit(2 if bad_call else int(verdicts["correct"] < len(answer_files)))


def _skip_needless_work() -> None:
    """Switch off two things that would take longer than grading one answer."""
    # Pydantic would read the metadata of every installed package, in search of plugins.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    # Python would search all that was imported for garbage as it exits.
    atexit.register(gc.freeze)


def _contents(name: str) -> bytes:
    with click.open_file(name, "rb") as file:
        data: bytes = file.read(_MOST_BYTES_READ + 1)
    return data


def _grade(assignment: Assignment, data: bytes, name: str) -> Report:
    try:
        if len(data) > _MOST_BYTES_READ:
            raise NotationError(TOO_MANY_BYTES)
        return assignment.grade(decode(data))
    except NotationError as error:
        return Report.unreadable(error)
    except AssignmentError:
        raise
    except Exception:  # A fault of ours must not pass or fail this answer, nor hide the other reports.
        import traceback

        say(f"{name}: grading failed.\n{traceback.format_exc()}", wrap=False, err=True)
        summary = "Grading failed because of a fault in the grader, so this answer must be checked by hand."
        return Report(verdict="undecided", score=0, summary=summary)
