"""Reading elections from the files that people have, and writing them so that they read back."""

from wsam_opt.formats.document import election_from_document
from wsam_opt.formats.faults import InputNotice
from wsam_opt.formats.jsontext import read_json
from wsam_opt.formats.sources import is_election_file, load, source_files
from wsam_opt.formats.template import write_template
from wsam_opt.formats.writing import Table, election_document, election_tables, json_number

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
