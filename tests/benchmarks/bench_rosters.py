"""What one roster request costs the web process, for a class of 5,000 and for the costliest files we know.

Each case runs in a process of its own, under a cap on memory and CPU time. All people here are made up.
"""

import gc
import io
import random
import resource
import sys
from functools import partial
from html import unescape
from multiprocessing import get_context
from pathlib import Path
from re import findall, search
from shutil import copytree, rmtree
from tempfile import TemporaryDirectory
from zipfile import ZIP_BZIP2

from grader.store.schema import open_database
from grader.store.settings import Settings
from grader.web.app import create_app
from tests.benchmarks.measuring import print_head, print_row, timed
from tests.support.classroom import PASSWORD, Classroom
from tests.support.forms import error_at, form_of
from tests.support.workbooks import workbook

MOST_SECONDS, MOST_MEGABYTES, MOST_PAGE_BYTES = 1, 200, 1_000_000
CAP_SECONDS, CAP_BYTES = 30, 1_000_000_000
URL = "/courses/theory/people/roster"
HEADER = ["Name", "Email", "Student number", "Login", "Section", "Status"]


def people(domain="school.invalid", marks=0, seed=0):
    draw = random.Random(seed)

    def word():
        return "".join(draw.choices("abcdefghiklmnoprstuvé", k=7)).title()

    rows = [
        [f"{word()}, {word()}", domain and f"s{n}@{domain}", f"{n * 7919:08}", f"s{n}", "A", "Enrolled"]
        for n in range(5000)
    ]
    return [HEADER + [f"Quiz {n}" for n in range(marks)]] + [
        row + [f"{draw.randrange(100) / 10}" for _ in range(marks)] for row in rows
    ]


def text(rows, encoding="utf-8"):
    return "\n".join(";".join(row) for row in rows).encode(encoding)


def web_page(rows):
    lines = ("<tr><td>" + "</td><td>".join(row) + "</td></tr>" for row in rows)
    return f"<table>{''.join(lines)}</table>".encode()


def shared_workbook(rows):
    strings = {cell: n for n, cell in enumerate({cell: 0 for row in rows for cell in row})}
    cells = (
        "".join(
            f'<c r="{chr(65 + n)}{r}" s="0" t="s"><v>{strings[cell]}</v></c>' for n, cell in enumerate(row)
        )
        for r, row in enumerate(rows, 1)
    )
    listed = "".join(f"<si><t>{cell}</t></si>" for cell in strings)
    return workbook("".join(f"<row>{row}</row>" for row in cells), strings=listed)


def named(name, count):
    return text([["Name", "Email"]] + [[f"{name}{n}", f"s{n}@school.invalid"] for n in range(count)])


SHARED_CELL = '<c t="s"><v>0</v></c>'
# Each case gives the files that are previewed and saved in turn. The figures are for the last.
CASES = {
    "5,000 new students, CSV": lambda: [text(people())],
    "The same again": lambda: [text(people())] * 2,
    "5,000 get their first address": lambda: [text(people("")), text(people())],
    "5,000 addresses change": lambda: [text(people("old.invalid")), text(people())],
    "5,000 ids under other names": lambda: [text(people("")), text(people(seed=1))],
    "5,000 are removed": lambda: [text(people()), b"one@school.invalid"],
    "5,000 with 33 marks each, Windows-1252": lambda: [text(people(marks=33), "cp1252")],
    "5,000 with 4 marks each, workbook": lambda: [shared_workbook(people(marks=4))],
    "5,000, web page": lambda: [web_page(people(marks=10))],
    "5,000 addresses on one line": lambda: [", ".join(row[1] for row in people()[1:]).encode()],
    "5,000 Cyrillic names, Windows-1251": lambda: [
        named("Выдуманный Студент " * 4, 5000).decode().encode("cp1251")
    ],
    "5,000 namesakes": lambda: [
        text([["Name", "ID"]] + [["Li", f"x{n}"] for n in range(5000)]),
        text([["Name", "Login"]] + [["Li", f"y{n}"] for n in range(5000)]),
    ],
    "Names of 190 quotation marks": lambda: [named("a" + "'" * 190, 5000)],
    "Names of 190 accents": lambda: [named("a" + "\u0301" * 95 + "\u0316" * 95, 3400)],
    "Names that unfold 18 times": lambda: [named("\ufdfa" * 80, 5000)] * 2,
    "400,000 styles": lambda: [workbook(styles=f"<cellXfs>{'<xf/>' * 400_000}</cellXfs>")],
    "A zip of 200 MB": lambda: [workbook(" " * 200_000_000)],
    "A bzip2 zip": lambda: [workbook(" " * 9_000_000, method=ZIP_BZIP2)],
    "A 6 MB string in 70,000 cells": lambda: [
        workbook(f"<row>{SHARED_CELL * 100}</row>" * 700, strings=f"<si><t>{'a ' * 3_000_000}</t></si>")
    ],
    "A million shared strings": lambda: [workbook(strings="<si/>" * 1_000_000)],
    "A million empty rows, workbook": lambda: [workbook("<row/>" * 1_000_000)],
    "A million empty cells, workbook": lambda: [workbook(f"<row>{'<c/>' * 1_000_000}</row>")],
    "400,000 attributes": lambda: [
        workbook(f"<row {' '.join(f'a{n}={chr(34) * 2}' for n in range(400_000))}/>")
    ],
    "400,000 attributes in 1,000 rows": lambda: [
        workbook("".join("<row" + "".join(f' a{r}x{n}=""' for n in range(400)) + "/>" for r in range(1000)))
    ],
    "A million empty rows, CSV": lambda: [b"Name,Email\n" + b"\n" * 1_000_000],
    "A million empty columns, CSV": lambda: [b"Name,Email\nAl,al@school.invalid" + b"," * 1_000_000],
    "500 columns of different words": lambda: [
        text([["Name"] + ["Note"] * 499] + [[f"w{r}x{n}" for n in range(500)] for r in range(299)])
    ],
    "24,000 different statuses": lambda: [
        text([["Name"] + ["Status"] * 6] + [[f"é{r} and {n} " * 3 for n in range(7)] for r in range(4000)])
    ],
    "1.4 MB of random bytes": lambda: [bytes(random.Random(0).choices(range(128, 256), k=1_400_000))],
    "1.4 MB of @": lambda: [b"a@" * 700_000],
    "Unclosed tags": lambda: [b"<table><td>" + b"<a b='" * 190_000],
    "190,000 cells in a web page's row": lambda: [b"<table>" + b"<td>a" * 190_000],
}


def peak_megabytes():
    return (
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    )


def warm_client(folder):
    """A signed-in client that has shown a preview and holds no connection, so that it can be forked."""
    settings = Settings(data=folder)
    database = open_database(settings)
    with database.session() as session:
        email = Classroom(session).person("instructor", password=True).user.email
    app = create_app(settings)
    app.config.update(TESTING=True, WTF_CSRF_ENABLED=False)
    client = app.test_client()
    client.post(client.get(URL).location, data={"email": email, "password": PASSWORD})
    client.get(URL)
    client.post(URL, data={"pasted": "warm@school.invalid"})
    for engine in (database.engine, app.extensions["grader"].database.engine):
        engine.dispose()
    gc.freeze()  # as the web server does, with the thresholds of every part of the service
    gc.set_threshold(20_000, 5, 5)
    return client


def send(client, data):
    """Preview and save. Return the CPU seconds of each request, the page's size and the outcome."""
    fields = {"file": (io.BytesIO(data), "roster"), "encoding": ""}
    previewing, page = timed(lambda: client.post(URL, data=fields))
    if 'name="save"' not in page.text:
        return previewing, 0, len(page.data), (error_at(page, "file") or "Asks.").split(". ")[0][:110]
    answers = form_of(page, {"save": "", "doubts": "accept", "remove_absent": "on"})
    saving, reply = timed(lambda: client.post(f"{URL}/confirm", data=answers))
    assert reply.status_code == 303
    return previewing, saving, len(page.data), unescape(findall("Roster saved[^<]*", client.get(URL).text)[0])


def measure(client, name, folder):
    resource.setrlimit(resource.RLIMIT_CPU, (CAP_SECONDS, CAP_SECONDS))
    resource.setrlimit(resource.RLIMIT_DATA, (CAP_BYTES, CAP_BYTES))
    paths = sorted(folder.iterdir())
    previewing, saving, size, outcome = [send(client, path.read_bytes()) for path in paths][-1]
    saved, megabytes = f"{saving:.2f}" if saving else "", peak_megabytes()
    print_row(name, f"{previewing:.2f}", saved, f"{megabytes:.0f}", f"{size / 1000:.0f}", outcome)
    sys.exit(max(previewing, saving) > MOST_SECONDS or megabytes > MOST_MEGABYTES or size > MOST_PAGE_BYTES)


def write(name, folder):
    for number, data in enumerate(CASES[name]()):
        (folder / str(number)).write_bytes(data)


def succeeds_in_child(work, *arguments):
    child = get_context("fork").Process(target=work, args=arguments)
    child.start()
    child.join()
    return child.exitcode == 0


def main(wanted=""):
    print_head("Roster", "Preview, CPU s", "Save, CPU s", "Process, MB", "Page, KB", "Outcome")
    over = []
    with TemporaryDirectory() as scratch:
        data, fresh = Path(scratch, "data"), Path(scratch, "fresh")
        client = warm_client(data)
        data.rename(fresh)
        for name in filter(lambda name: search(wanted, name), CASES):
            copytree(fresh, data)
            with TemporaryDirectory() as folder:
                # The files are made in another child, so that making them counts for nothing.
                works = (write, partial(measure, client))
                if not all(succeeds_in_child(work, name, Path(folder)) for work in works):
                    over.append(name)
            rmtree(data)
    sys.exit(f"Over a limit: {'; '.join(over)}" if over else 0)


if __name__ == "__main__":
    main(*sys.argv[1:])
