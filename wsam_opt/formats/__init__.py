"""Reading elections from the files that people have, and writing them so that they read back.

A file goes from bytes to ``grids``, to ``tables``, to ``listings``, to an election. JSON
``documents`` go straight to listings. It imports ``datasets``, the model and ``core``.
"""

from wsam_opt.core.notices import InputNotice
from wsam_opt.formats.documents.election import election_from_document
from wsam_opt.formats.documents.text import read_json
from wsam_opt.formats.sources import is_election_file, load, source_files
from wsam_opt.formats.writing.election import Table, election_document, election_tables, json_number
from wsam_opt.formats.writing.template import write_template

__all__ = [
    "InputNotice",
    "Table",
    "election_document",
    "election_from_document",
    "election_tables",
    "is_election_file",
    "json_number",
    "load",
    "read_json",
    "source_files",
    "write_template",
]
