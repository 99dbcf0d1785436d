"""`grader check`: grade answer files, with no service."""

import json
import sys
from collections import Counter
from pathlib import Path

import click

from grader.cli.assignment_files import BadAssignmentError, open_assignment, variant_option
from grader.cli.exhibit_text import show
from grader.cli.terminal import allow_any_character, say
from grader.exercises.assignment import Assignment, AssignmentError
from grader.exercises.report import FEEDBACK_LEVELS, FeedbackLevel, Report
from grader.notation.decoding import decode
from grader.notation.errors import NotationError
from grader.notation.limits import MAX_ANSWER_BYTES, TOO_MANY_BYTES

# The limit is on the text, and a file may spend four bytes on each of its characters.
_MOST_BYTES_READ = 4 * MAX_ANSWER_BYTES + 4
_COLOURS = {"correct": "green", "incorrect": "red", "unreadable": "yellow", "undecided": "yellow"}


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
            _print(name, shown)
    if len(answer_files) > 1 and not as_json:
        say(", ".join(f"{verdicts[verdict]} {verdict}" for verdict in _COLOURS if verdicts[verdict]))
    sys.exit(2 if bad_call else int(verdicts["correct"] < len(answer_files)))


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


def _print(name: str, report: Report) -> None:
    score = f", score {report.score:.2f}" if report.verdict == "incorrect" else ""
    say(f"{name}: {report.verdict}{score}", colour=_COLOURS[report.verdict], bold=True, wrap=False)
    say(report.summary, indent=2)
    if report.score_reason:
        say(report.score_reason, indent=2)
    for violation in report.form.violations if report.form else []:
        say()
        place = "" if violation.line is None else f"Line {violation.line}: "
        say(place + violation.rule, indent=2, bold=True)
        say(violation.message, indent=4)
    for finding in report.findings:
        if finding.code == "unreadable":
            continue
        say()
        place = f"Line {', '.join(map(str, finding.lines))}: " if finding.lines else ""
        say(place + finding.message, indent=2)
        for exhibit in finding.exhibits:
            show(exhibit, indent=4)
    say()
