"""Real elections that come with the package. Each is a JSON file with its title and source.

It imports nothing from the package.
"""

from pathlib import Path

_FOLDER = Path(__file__).parent

DATASETS = tuple(sorted(file.stem for file in _FOLDER.glob("*.json")))
"""The names that ``load`` takes."""


def dataset_text(name: str) -> str:
    return (_FOLDER / f"{name}.json").read_text(encoding="utf-8")
