"""From what the user names to an election: a data set, files, or a folder."""

from __future__ import annotations

from pathlib import Path

from wsam_opt.datasets import DATASETS, dataset_text
from wsam_opt.election import Election
from wsam_opt.formats.atomic import StrPath
from wsam_opt.formats.document import election_from_saved
from wsam_opt.formats.faults import Findings
from wsam_opt.formats.jsontext import parse_json, read_json
from wsam_opt.formats.options import decimal_mark


def load(*sources: StrPath, decimal: str | None = None, **options: str | None) -> Election:
    name = str(sources[0])
    document = parse_json(dataset_text(name), name) if name in DATASETS else read_json(name)
    return election_from_saved(document, name, decimal_mark(decimal), Findings())


def source_files(*sources: StrPath) -> list[Path]:
    return [Path(source) for source in sources if source not in DATASETS]


def is_election_file(path: StrPath) -> bool:
    return Path(path).suffix.lower() in (".json", ".xlsx", ".xls", ".ods")
