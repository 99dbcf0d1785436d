"""python -m tests.fuzz NAME SECONDS: fuzzes a reader with atheris, or each in turn if NAME is `all`.

Exits with 0 when nothing was found. An input that fails is saved in the current folder as crash-*.
"""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import atheris

with atheris.instrument_imports(include=["grader"]):
    from tests.fuzz.targets import SEEDS, TARGETS
    from tests.notation.readers import PIECES


def fuzz(name, seconds, folder):
    corpus, dictionary = folder / "corpus", folder / "dictionary"
    corpus.mkdir()
    for number, seed in enumerate(SEEDS[name]):
        (corpus / str(number)).write_bytes(seed.encode())
    # Coverage cannot see inside a regular expression, so the fuzzer is told the signs.
    escaped = ("".join(f"\\x{byte:02x}" for byte in piece.encode()) for piece in PIECES)
    dictionary.write_text("".join(f'"{piece}"\n' for piece in escaped))
    options = [f"-max_total_time={seconds}", f"-dict={dictionary}", "-max_len=400", "-timeout=10"]
    atheris.Setup([sys.argv[0], *options, "-verbosity=0", "-print_final_stats=1", str(corpus)], TARGETS[name])
    atheris.Fuzz()


def fuzz_each(names, seconds):
    """A process for each, since libFuzzer ends the one that it runs in without cleaning up."""
    failed = []
    for name in names:
        print(f"Fuzzing {name} for {seconds} s", flush=True)
        with TemporaryDirectory() as folder:
            if subprocess.run([sys.executable, "-m", "tests.fuzz", name, seconds, folder]).returncode:
                failed.append(name)
    return f"Found a fault: {', '.join(failed)}" if failed else 0


match sys.argv[1:]:
    case [name, seconds, folder]:
        fuzz(name, seconds, Path(folder))
    case [name, seconds] if name in (*TARGETS, "all") and seconds.isdecimal():
        sys.exit(fuzz_each(TARGETS if name == "all" else [name], seconds))
    case _:
        sys.exit(f"{__doc__}\nThe names are {', '.join(TARGETS)}.")
