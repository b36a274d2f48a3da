"""The keyword cards of an Abaqus or CalculiX deck, with its included files spliced in."""

import re
from dataclasses import dataclass
from pathlib import Path

from weldtoe.adapters.companions import find_file
from weldtoe.adapters.errors import InputError
from weldtoe.adapters.tables.decode import read_text

_KEYWORD_LINE = re.compile(r"\n[ \t]*\*([^\n]*)")
_MOST_INCLUDES = 10_000


@dataclass
class Card:
    """A keyword and its options, both in capitals and without spaces, and its data lines."""

    keyword: str
    options: dict[str, str]
    parts: list[str]
    file: Path
    line: int

    @property
    def data(self) -> str:
        return "".join(self.parts).strip()

    def error(self, cause: str, remedy: str) -> InputError:
        return InputError(cause, self.file, f"*{self.keyword} on line {self.line}", remedy)


class Cards:
    """All the cards of a deck, in order.

    Attributes:
        cards: the cards.
        files: the deck and the files that it includes.
        missing: an error for each included file that is not there.
    """

    def __init__(self, path: Path) -> None:
        self.cards: list[Card] = []
        self.files: list[Path] = []
        self.missing: list[InputError] = []
        self._read(path, ())

    def _read(self, path: Path, parents: tuple[Path, ...]) -> None:
        self.files.append(path)
        pieces = _KEYWORD_LINE.split("\n" + read_text(path))
        self._add_data(pieces[0])
        line = pieces[0].count("\n")
        for header, data in zip(pieces[1::2], pieces[2::2], strict=True):
            line += 1
            if not header.startswith("*"):
                card = _card(header, path, line)
                if card.keyword != "INCLUDE":
                    self.cards.append(card)
                if card.keyword in ("INCLUDE", "NODE", "ELEMENT") and "INPUT" in card.options:
                    self._include(card, (*parents, path.resolve()))
            self._add_data(data)
            line += data.count("\n")

    def _add_data(self, data: str) -> None:
        if self.cards:
            self.cards[-1].parts.append(data)

    def _include(self, card: Card, parents: tuple[Path, ...]) -> None:
        name = card.options["INPUT"].replace("\\", "/")
        found = find_file(self.files[0].parent / name) or find_file(card.file.parent / name)
        if found is None:
            self.missing.append(card.error(f"{name} is missing", "Put it beside the deck"))
        elif found.resolve() in parents or len(self.files) > _MOST_INCLUDES:
            raise card.error(f"{name} is included without end", "Remove the repeated *INCLUDE")
        else:
            self._read(found, parents)


def _card(header: str, file: Path, line: int) -> Card:
    def plain(word: str) -> str:
        return "".join(word.split()).upper()

    keyword, *options = header.split(",")
    pairs = (option.partition("=") for option in options)
    values = {plain(key): value.strip().strip('"') for key, _, value in pairs}
    return Card(plain(keyword), values, [], file, line)
