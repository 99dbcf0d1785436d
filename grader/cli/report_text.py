"""A report, for a terminal."""

from grader.cli.exhibit_text import show
from grader.cli.terminal import say
from grader.exercises.report import Finding, Report

COLOURS = {"correct": "green", "incorrect": "red", "unreadable": "yellow", "undecided": "yellow"}


def print_report(name: str, report: Report) -> None:
    score = f", score {report.score:.2f}" if report.verdict == "incorrect" else ""
    say(f"{name}: {report.verdict}{score}", colour=COLOURS[report.verdict], bold=True, wrap=False)
    say(report.summary, indent=2)
    if report.score_reason:
        say(report.score_reason, indent=2)
    for violation in report.form.violations if report.form else []:
        say()
        place = "" if violation.line is None else f"Line {violation.line}: "
        say(place + violation.rule, indent=2, bold=True)
        say(violation.message, indent=4)
    for finding in report.findings:
        if finding.code != "unreadable":
            _print_finding(finding)
    say()


def _print_finding(finding: Finding) -> None:
    say()
    numbers = ", ".join(map(str, finding.lines))
    place = f"Line{'s' * (len(finding.lines) > 1)} {numbers}: " if numbers else ""
    if finding.title:
        say(place + finding.title, indent=2, bold=True)
        say(finding.message, indent=4)
    else:
        say(place + finding.message, indent=2)
    for exhibit in finding.exhibits:
        show(exhibit, indent=4)
