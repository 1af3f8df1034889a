"""The finished tasks of a job, in a file that is replaced whole. docs/sweeps.md gives its format."""

import hashlib
import json
import os
import time

from exactlp._support import limits
from exactlp.errors import InputError, at, quoted
from exactlp.files import PathLike, read_text, write_whole
from exactlp.parallel.tasks import Json

FORMAT = "exactlp-checkpoint"
VERSION = 1
SAVE_SECONDS = 0.5
"""The least time between two saves, and so about the most work that a kill loses."""
_WORK_PER_SAVE = 20
"""On a slow disk, saving takes at most a twentieth of the time."""


class Checkpoint:
    """The results of a job's finished tasks, by task number. With no path, they are only kept in memory."""

    def __init__(self, path: PathLike | None, job: str, tasks: int) -> None:
        self.results: dict[int, Json] = {}
        self._path = path
        self._heading = {"format": FORMAT, "version": VERSION, "job": _digest(job), "tasks": tasks}
        self._unsaved = False
        self._due = 0.0
        if path is not None and os.path.exists(path):
            self.results = self._read(path)
        else:
            self._save()  # A path that cannot be written is refused before any work is spent.

    def add(self, index: int, result: Json) -> None:
        self.results[index] = result
        self._unsaved = True

    def save_if_due(self) -> None:
        if self._unsaved and time.monotonic() >= self._due:
            self._save()

    def close(self) -> None:
        if self._unsaved:
            self._save()

    def _save(self) -> None:
        if self._path is None:
            return
        start = time.monotonic()
        results = {str(index): self.results[index] for index in sorted(self.results)}
        body = self._heading | {"results": results}
        checksum = _digest(_compact(body))
        write_whole(self._path, _compact(body | {"sha256": checksum}) + "\n")
        self._unsaved = False
        self._due = start + max(SAVE_SECONDS, _WORK_PER_SAVE * (time.monotonic() - start))

    def _read(self, path: PathLike) -> dict[int, Json]:
        if not os.path.isfile(path):
            raise InputError(f"{path}: a checkpoint must be an ordinary file")
        text = read_text(path, limits.CHECKPOINT_BYTES)
        with at(path):
            try:
                body = json.loads(text)
                if body["format"] != FORMAT:
                    raise _refused("not a checkpoint")
                if body["version"] != VERSION:
                    raise _refused(f"a checkpoint of format version {quoted(body['version'])}, not {VERSION}")
                if body.pop("sha256") != _digest(_compact(body)):
                    raise _refused("a damaged checkpoint: its checksum is wrong")
                if any(body[key] != value for key, value in self._heading.items()):
                    raise _refused("the checkpoint of another job")
                numbers = {str(index): index for index in range(body["tasks"])}
                return {numbers[key]: result for key, result in body["results"].items()}
            except InputError:
                raise
            except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
                raise _refused("not a checkpoint, or a damaged one") from None


def _refused(what: str) -> InputError:
    return InputError(f"{what}; it is left as it is, so remove it or name another file")


def _compact(value: Json) -> str:
    return json.dumps(value, separators=(",", ":"))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="surrogatepass")).hexdigest()
