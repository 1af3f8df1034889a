"""Released outputs, which must not change by a byte. Each `.txt` file below this folder is one transcript:

    $ exactlp verify claim.toml --json --out certificate.json
    ==> given claim.toml
    ...
    ==> printed, with exit status 0
    ...
    ==> wrote certificate.json
    ...

To add one, write its first line and its given files, and run this file as a script, with the transcript's
path as the argument. The script completes a transcript, and never changes one that is complete.
"""

import io
import json
import re
import shlex
import sys
from contextlib import chdir, redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

import exactlp
from exactlp.cli import run

HERE = Path(__file__).parent
TRANSCRIPTS = sorted(HERE.rglob("*.txt"))
PRINTED = "==> printed"


def files_in(transcript, verb):
    """The name and the text of each file that was "given", or that the command "wrote"."""
    _, *parts = re.split(r"^==> (\w+),? (.*)\n", transcript, flags=re.MULTILINE)
    sections = zip(parts[0::3], parts[1::3], parts[2::3], strict=True)
    return {name: text for kind, name, text in sections if kind == verb}


def replayed(transcript):
    """The transcript of the same command on the same files, run now."""
    _, _, *arguments = shlex.split(transcript.partition("\n")[0])
    given = files_in(transcript, "given")
    with TemporaryDirectory() as folder, chdir(folder), redirect_stdout(io.StringIO()) as printed:
        for name, text in given.items():
            Path(name).write_text(text, "utf-8")
        status = run(arguments)
        written = [path for path in sorted(Path().iterdir()) if path.name not in given]
        sections = [f"==> wrote {path}\n{path.read_bytes().decode()}" for path in written]
    head = transcript.partition(PRINTED)[0]
    return "".join([head, f"{PRINTED}, with exit status {status}\n", printed.getvalue(), *sections])


@pytest.mark.parametrize("path", TRANSCRIPTS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_the_released_bytes_stay(path):
    transcript = path.read_bytes().decode()
    assert replayed(transcript) == transcript
    if certificate := files_in(transcript, "wrote").get("certificate.json"):
        assert exactlp.check(json.loads(certificate)).verdict == "valid"


if __name__ == "__main__":
    for path in map(Path, sys.argv[1:]):
        transcript = path.read_text("utf-8")
        if PRINTED not in transcript:
            path.write_bytes(replayed(transcript).encode())
