"""Runs every `bench_*` module here, or those named. Each prints its figures as Markdown."""

import subprocess
import sys
from pathlib import Path

found = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))
failed = []
for name in sys.argv[1:] or found:
    print(f"\n## {name}\n", flush=True)
    # A process each, so that no benchmark inherits another's caches or memory.
    if subprocess.run([sys.executable, "-m", f"tests.benchmarks.bench_{name}"]).returncode:
        failed.append(name)
sys.exit(f"Failed: {', '.join(failed)}" if failed else 0)
