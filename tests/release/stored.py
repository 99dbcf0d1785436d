"""Read the files that release d3ace23 wrote, and compare them with what a later release holds."""

import gzip
import json
from pathlib import Path
from zipfile import ZipFile

FOLDER = Path(__file__).parent / "d3ace23"
BACKUP = FOLDER / "backup.zip"
COURSE = "made-up"
API = f"/api/v1/courses/{COURSE}"
PASSWORD = "a made-up password"
METRICS_TOKEN = "a-made-up-metrics-token"


def read_json(name):
    return json.loads((FOLDER / name).read_text(encoding="utf-8"))


def read_dump(backend):
    return gzip.decompress((FOLDER / f"{backend}.sql.gz").read_bytes()).decode()


def released_rows():
    """Each table's rows, in the order of their ids."""
    with ZipFile(BACKUP) as archive:
        tables = json.loads(archive.read("manifest.json"))["tables"]
        return {name: list(map(json.loads, archive.read(f"{name}.jsonl").splitlines())) for name in tables}


def changes(old, new, path=""):
    """A line for each part of a JSON value that is gone or differs. Only new keys are allowed."""
    if isinstance(old, dict) and isinstance(new, dict):
        gone = [f"{path}/{key} is gone" for key in old if key not in new]
        return gone + [line for k in old if k in new for line in changes(old[k], new[k], f"{path}/{k}")]
    if isinstance(old, list) and isinstance(new, list):
        if len(old) != len(new):
            return [f"{path} had {len(old)} items and has {len(new)}"]
        return [line for i in range(len(old)) for line in changes(old[i], new[i], f"{path}/{i}")]
    return [] if old == new else [f"{path} was {old!r} and is {new!r}"]
