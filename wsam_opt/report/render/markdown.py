"""A page as GitHub-flavoured Markdown."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from wsam_opt.report.page import Block, Heading, Items, Page, Table, Text
from wsam_opt.report.plain import printable

_MARKUP = re.compile(r"[\\`*_\[\]<>|&$~#]")
_LIST_START = re.compile(r"^(\d*)([-+=.)])(?=\s|$)")


def render(page: Page) -> str:
    parts = [f"# {_escaped(page.title)}", _paragraph(page.lead)]
    for block in page.full():
        parts.extend(_block(block))
    parts.append(_paragraph(page.footer))
    return "\n\n".join(filter(None, parts)) + "\n"


def _block(block: Block) -> Iterator[str]:
    match block:
        case Heading():
            yield f"## {_escaped(block.text)}"
        case Text():
            yield _paragraph(block.text)
        case Items():
            marker = "1." if block.numbered else "-"
            yield "\n".join(f"{marker} {_paragraph(item)}" for item in block.items)
        case Table():
            if block.title:
                yield f"## {_escaped(block.title)}"
            yield "\n".join(_table(block))
            yield _paragraph(block.note)


def _table(table: Table) -> Iterator[str]:
    yield _row(map(_escaped, table.columns))
    yield _row("---:" if table.is_numeric(at) else "---" for at in range(len(table.columns)))
    for row in table.texts:
        yield _row(map(_escaped, row))


def _row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", printable(text))


def _paragraph(text: str) -> str:
    return _LIST_START.sub(r"\1\\\2", _escaped(text).strip())
