"""Finding a study's elections: in folders and files, in a list, or in a family."""

from __future__ import annotations

import hashlib
import inspect
import json
import os
import re
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from wsam_opt.core.exact import to_count
from wsam_opt.core.names import join_names
from wsam_opt.datasets import DATASETS
from wsam_opt.election import Election
from wsam_opt.errors import InputError
from wsam_opt.formats import InputNotice, election_document, is_election_file, load
from wsam_opt.studies import paper
from wsam_opt.studies.families import FAMILIES, draw_election, family_name
from wsam_opt.studies.outcomes import Failure

MAX_ELECTIONS = 100_000
DEFAULT_COUNT = 100

Source = str | os.PathLike[str] | Election
Sources = Source | Iterable[Source] | Mapping[str, Source]

_TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".txt")
_TABLE_ROLE = re.compile(r"[-_. ]*(?:parties|seats|votes|weights)[-_. ]*", re.IGNORECASE)
_SAVED_STUDY = re.compile(rb'\{\s*"format": \d+,\s*"command": "study"')


class Entry(NamedTuple):
    """One election. A family's are drawn only when their turn comes."""

    name: str
    election: Election | Callable[[], Election]
    fingerprint: str = ""  # tells whether a saved result is still about this election


@dataclass
class Sample:
    title: str
    identity: dict[str, Any] = field(default_factory=dict)  # what else picks out the elections
    entries: list[Entry] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)


class _Candidate(NamedTuple):
    name: str
    read: Callable[[], Election]
    files: tuple[Path, ...] = ()


def gather(
    source: Sources | None,
    family: str | None,
    count: int | None,
    seed: int | None,
    reading: Mapping[str, Any],
) -> Sample:
    """The elections of either the source or the family. ``reading`` has options for ``load``."""
    for option in reading.keys() - inspect.signature(load).parameters.keys():
        raise TypeError(f"study() got an unexpected keyword argument {option!r}")
    if (source is None) == (family is None):
        raise InputError(
            "A study needs either a folder of elections or a family, and not both. "
            f"The families are {join_names(list(FAMILIES), most=len(FAMILIES))}."
        )
    if family is not None:
        for option in (name for name, value in reading.items() if value is not None):
            raise InputError(f"The option {option} is for reading files, not a family. Drop it.")
        return _drawn(family_name(family), count, seed)
    if count is not None or seed is not None:
        raise InputError("A count and a seed apply only to a family. Name one, or drop them.")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputNotice)
        sample = _read(source, partial(load, **reading))
    sample.notices = [str(item.message) for item in caught if item.category is InputNotice]
    return sample


def _drawn(family: str, count: int | None, seed: int | None) -> Sample:
    count = DEFAULT_COUNT if count is None else to_count(count, "The count", least=1)
    seed = 0 if seed is None else to_count(seed, "The seed")
    _check_size(count)
    entries = [
        Entry(f"{family} {number}", partial(draw_election, family, seed, number))
        for number in range(1, count + 1)
    ]
    title = f"the {family} family with seed {seed} ({FAMILIES[family].shape})"
    return Sample(title, {"family": family, "count": count, "seed": seed}, entries)


def _read(source: Any, load_one: Callable[..., Election]) -> Sample:
    is_single = isinstance(source, str | bytes | os.PathLike) or not isinstance(source, Iterable)
    named = source.items() if isinstance(source, Mapping) else None
    items = list(named or ((None, item) for item in ([source] if is_single else source)))
    candidates = list(_candidates(items, load_one))
    is_path = len(items) == 1 and isinstance(items[0][1], str | os.PathLike)
    sample = Sample(Path(items[0][1]).expanduser().resolve().name if is_path else "")
    if not candidates:
        where = f"in {items[0][1]}" if is_path else "to study"
        raise InputError(
            f"There are no elections {where}. A study reads JSON files, workbooks, pairs of tables "
            "such as a-parties.csv and a-seats.csv, and the paper's bundestag_committees folder."
        )
    _check_size(len(candidates))
    taken: Counter[str] = Counter()
    for name, read, files in candidates:
        while taken[name]:
            taken[name] += 1
            name = f"{name} ({taken[name]})"
        taken[name] += 1
        sample.files += files
        try:
            election = read()
        except InputError as error:
            sample.failures.append(Failure(name, str(error)))
        else:
            sample.entries.append(Entry(name, election, _fingerprint(election)))
    return sample


def _candidates(
    items: list[tuple[object, object]], load_one: Callable[..., Election]
) -> Iterator[_Candidate]:
    loose: list[Path] = []
    for number, (label, item) in enumerate(items, start=1):
        if isinstance(item, Election):
            name = str(item.title or number if label is None else label)
            yield _Candidate(name, partial(_as_it_is, item))
        elif not isinstance(item, str | os.PathLike) or not str(item):
            raise InputError(
                f"Source {number} is {repr(item)[:60]}. Give a folder, a file or an Election."
            )
        elif os.path.isdir(path := Path(os.path.expanduser(item))):  # noqa: PTH111, PTH112 (Path's can raise)
            prefix = "" if len(items) == 1 and label is None else f"{label or path.name}/"
            yield from _in_folder(path, prefix, load_one, set())
        elif label is not None or item in DATASETS:
            yield _Candidate(str(item if label is None else label), partial(load_one, item))
        elif os.path.exists(path):  # noqa: PTH110
            loose.append(path)
        else:
            hint = f"For the family, give --family {item}." if item in FAMILIES else ""
            raise InputError(f"There is no folder or file {item}. {hint or 'Check the path.'}")
    yield from _among(loose, "", load_one)


def _as_it_is(election: Election) -> Election:
    return election


def _in_folder(
    folder: Path, prefix: str, load_one: Callable[..., Election], seen: set[Path]
) -> Iterator[_Candidate]:
    """The elections in a folder and below it, but for hidden files and editors' lock files."""
    if folder.resolve() in seen:  # a link back up
        return
    seen.add(folder.resolve())
    try:
        paths = [path for path in folder.iterdir() if not path.name.startswith((".", "~$", "__"))]
        paths.sort(key=_natural_order)
        folders = [path for path in paths if path.is_dir()]
        files = [path for path in paths if path.is_file() or not path.exists()]  # no pipes
    except OSError as error:
        cause = InputError(f"Cannot read {folder}: {error.strerror}. Check its rights.")
        yield _Candidate(prefix.rstrip("/") or folder.name, partial(_refuse, cause))
        return
    yield from _among(files, prefix, load_one)
    for inner in folders:
        yield from _in_folder(inner, f"{prefix}{inner.name}/", load_one, seen)


def _refuse(error: InputError) -> Election:
    raise error


def _among(
    files: list[Path], prefix: str, load_one: Callable[..., Election]
) -> Iterator[_Candidate]:
    """The elections that these files make up, alone or in pairs."""
    periods = {(path.parent, period): None for path in files if (period := paper.period_of(path))}
    for folder, period in periods:
        read = partial(paper.read_period, folder, period)
        yield _Candidate(f"Period {period}", read, paper.period_files(folder, period))

    groups: dict[tuple[Path, str, bool], list[Path]] = defaultdict(list)
    for path in files:
        is_table = path.suffix.lower() in _TABLE_SUFFIXES and not paper.period_of(path)
        if is_table or (is_election_file(path) and not _is_saved_study(path)):
            stem, roles = _TABLE_ROLE.subn("", path.stem)
            is_half = roles > 0 and path.suffix.lower() != ".json"
            groups[path.parent, stem if is_half else path.name, is_half].append(path)
    unused = []
    for (folder, stem, is_half), group in groups.items():
        if is_half and len(group) == 2:
            name = (prefix + stem).rstrip("/") or folder.resolve().name
            yield _Candidate(name, partial(load_one, *group), tuple(group))
            continue
        for path in group:
            if is_election_file(path):
                yield _Candidate(prefix + path.name, partial(load_one, path), (path,))
            elif path.suffix.lower() != ".txt":
                unused.append(path)
    if len(unused) == 2 and prefix:  # a folder of its own needs no telling names
        yield _Candidate(prefix.rstrip("/"), partial(load_one, *unused), tuple(unused))
    elif unused:
        warnings.warn(
            f"Left out {join_names([prefix + path.name for path in unused])}. Tables are read in "
            "pairs, such as a-parties.csv and a-seats.csv, or two to a folder.",
            InputNotice,
            stacklevel=1,
        )


def _is_saved_study(path: Path) -> bool:
    try:
        with path.open("rb") as stream:
            return _SAVED_STUDY.match(stream.read(80)) is not None
    except OSError:
        return False  # reading it as an election will say why


def _natural_order(path: Path) -> list[str]:
    """Puts 2 before 10."""
    return [re.sub(r"\d+", lambda digits: digits[0].zfill(20), path.name.casefold()), path.name]


def _fingerprint(election: Election) -> str:
    document = election_document(election)
    figures = {key: value for key, value in document.items() if key not in ("title", "source")}
    return hashlib.sha256(json.dumps(figures).encode()).hexdigest()[:16]


def _check_size(count: int) -> None:
    if count > MAX_ELECTIONS:
        raise InputError(
            f"{count:,} elections are past the limit of {MAX_ELECTIONS:,} in one study. "
            "Split it into several."
        )
