"""How a text file writes its rows, and which ways are worth trying on it."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

SEPARATORS = ",;\t|"
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t]*\s*', re.IGNORECASE)


class Dialect(NamedTuple):
    separator: str
    quote: str = '"'
    wrapper: str = ""
    """The separator of a second CSV around the first.

    A spreadsheet that expects another separator takes each row for one cell, or for a few. Saving
    then puts rows in quotes, and pads them all to one width with its own separator.
    """

    def unwrapped(self, text: bytes) -> bytes:
        """Whole lines as they were before the wrapping. No line moves."""
        if not self.wrapper:
            return text
        outer = re.escape(self.wrapper.encode())
        cell = rb'(?m)(?<![^\n%s])"((?:[^"]++|"")*+)"(?=%s|$)' % (outer, outer)
        text = re.sub(cell, lambda found: found[1].replace(b'""', b'"'), text)
        return b"\n".join(line.rstrip(self.wrapper.encode()) for line in text.split(b"\n"))


def declared_separator(line: str) -> str | None:
    """What a `sep=` line says."""
    found = _SEP_LINE.fullmatch(line)
    return found[1] if found and found[1].isascii() else None


def dialects_for(lines: Sequence[str], separators: Sequence[str]) -> Iterator[tuple[Dialect, int]]:
    """Each with how strongly the lines suggest it, to choose among those that fit equally well."""
    filled = [text for line in lines if (text := line.rstrip("\n"))]

    def mostly(pattern: str) -> bool:
        return 2 * sum(bool(re.search(pattern, line)) for line in filled) > len(filled)

    padded = [outer for outer in ",;" if mostly(f"{outer}$")]
    wrapped = any(re.fullmatch(r'"(?:[^"]++|"")*+"', line) for line in filled)
    for separator in separators:
        yield Dialect(separator), 0
        if outers := [outer for outer in padded if outer != separator]:
            yield Dialect(separator, wrapper=outers[0]), 1
        elif wrapped:
            yield Dialect(separator, wrapper="," if separator == ";" else ";"), -1
        edge = re.escape(separator)
        in_single = f"(^|{edge}) *'[^']*'({edge}|$)"
        if any(re.search(in_single, line) for line in filled):
            plain = mostly(in_single) and not any(f'{separator}"' in line for line in filled)
            yield Dialect(separator, quote="'"), 1 if plain else -1
