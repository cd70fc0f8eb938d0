"""The results file: a line of settings, then a line of JSON for each finished election."""

from __future__ import annotations

import hashlib
import json
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from wsam_opt.axioms import OwnAxiom
from wsam_opt.core.foreign import code_digest
from wsam_opt.errors import InputError
from wsam_opt.formats import InputNotice
from wsam_opt.formats.atomic import StrPath, check_writable, unwritable
from wsam_opt.studies.outcomes import Outcome, Settings
from wsam_opt.studies.sources import Sample

_OPENING = b'{"format": 1, "command": "study", "settings": '
_LONGEST_HEADER = 100_000
_REMEDY = "or name another results file to start afresh"


class Journal:
    """An open results file, with the outcomes that it held already."""

    def __init__(self, path: Path, stream: IO[bytes], settings: Settings, sample: Sample) -> None:
        self._path, self._stream = path, stream
        self.outcomes: dict[str, Outcome] = {}
        stream.seek(0)
        first, header = stream.readline(_LONGEST_HEADER), _header(settings, sample)
        is_ours = first.startswith(_OPENING) or _OPENING.startswith(first)
        if not is_ours:
            raise self._foreign()
        if first.endswith(b"\n"):
            self._check_settings(first, header)
            whole = self._read_outcomes(settings, sample)
            stream.truncate(len(first) + whole)
        else:  # new, or killed within its first line
            stream.truncate(0)
            self._write(header)

    def add(self, outcome: Outcome) -> None:
        self._write(outcome.record())

    def _write(self, document: dict[str, Any]) -> None:
        try:
            self._stream.write(json.dumps(document).encode() + b"\n")
            self._stream.flush()
            os.fsync(self._stream.fileno())
        except OSError as error:
            raise unwritable(self._path, error) from None

    def _foreign(self) -> InputError:
        return InputError(
            f"{self._path} is not the results file of a study, so it is left as it is. "
            "Name a new file, such as results.jsonl."
        )

    def _check_settings(self, line: bytes, header: dict[str, Any]) -> None:
        try:
            before = dict(json.loads(line)["settings"])
        except (ValueError, TypeError, RecursionError):
            raise self._foreign() from None
        now = json.loads(json.dumps(header["settings"]))
        differences = [
            f"{key.replace('_', ' ')} was {_spelled(before.get(key))} "
            f"and is now {_spelled(now.get(key))}"
            for key in before | now
            if before.get(key) != now.get(key)
        ]
        if differences:
            raise InputError(
                f"Cannot resume {self._path}, which has other settings: {'; '.join(differences)}. "
                f"Use its settings, {_REMEDY}."
            )

    def _read_outcomes(self, settings: Settings, sample: Sample) -> int:
        """Returns how many bytes the whole lines take. A torn last line is simply done again."""
        fingerprints = {entry.name: entry.fingerprint for entry in sample.entries}
        whole = 0
        for number, line in enumerate(self._stream, start=2):
            if not line.endswith(b"\n"):
                break
            whole += len(line)
            try:
                outcome = Outcome.from_record(json.loads(line), settings)
            except (ValueError, RecursionError):
                notice = f"{self._path}, line {number}: damaged, so it is not used."
                warnings.warn(notice, InputNotice, stacklevel=1)
                continue
            if fingerprints.get(outcome.name) != outcome.fingerprint:
                fate = "has changed" if outcome.name in fingerprints else "is missing or unreadable"
                raise InputError(
                    f'Cannot resume {self._path}: the election "{outcome.name}", whose result it '
                    f"holds, {fate}. Restore that election, {_REMEDY}."
                )
            self.outcomes[outcome.name] = outcome
        return whole


@contextmanager
def open_journal(typed: StrPath, settings: Settings, sample: Sample) -> Iterator[Journal]:
    """Start or resume a results file. A file that is refused is not changed."""
    if not isinstance(typed, str | os.PathLike):
        raise InputError(f"The results file is {typed!r}. Give a path, such as results.jsonl.")
    check_writable(typed, sample.files)
    path = Path(typed).expanduser()
    try:
        stream = path.open("a+b")
    except OSError as error:
        raise unwritable(path, error) from None
    try:
        if not _take_lock(stream):
            raise InputError(f"Another study is writing to {path}. Wait for it, {_REMEDY}.")
        yield Journal(path, stream, settings, sample)
    finally:
        try:
            stream.close()
        except OSError as error:  # a full disk fails again on what is left to write
            raise unwritable(path, error) from None


def study_key(settings: Settings, sample: Sample) -> str:
    """The same for two studies only if their settings and their elections are."""
    elections = [(entry.name, entry.fingerprint) for entry in sample.entries]
    text = json.dumps([_header(settings, sample), elections])
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _header(settings: Settings, sample: Sample) -> dict[str, Any]:
    # The order of the required axioms changes nothing.
    chosen = settings._replace(require=tuple(sorted(settings.require)))._asdict()
    if settings.objective == "delta":
        del chosen["objective"]  # as files of the first release have it
    if own := [name for name in settings.axioms if isinstance(name, OwnAxiom)]:
        chosen["code_of_own_axioms"] = [code_digest(axiom.function) for axiom in own]
    return {"format": 1, "command": "study", "settings": sample.identity | chosen}


def _spelled(setting: object) -> str:
    if isinstance(setting, list):
        return ",".join(map(str, setting)) or "none"
    return "none" if setting is None else str(setting).removesuffix(".0" * (type(setting) is float))


def is_in_use(path: Path) -> bool:
    """Whether a running study is writing to this file."""
    if not path.exists():
        return False
    with path.open("ab") as stream:
        return not _take_lock(stream)


def _take_lock(stream: IO[bytes]) -> bool:
    """Keep a second study out. The lock ends with the process, so a kill leaves none behind."""
    from filelock import lock_descriptor

    try:
        return lock_descriptor(stream.fileno(), blocking=False)
    except OSError:  # some network file systems have no locks
        return True
