"""An option is declared once, as a field of a job's settings.

    base: Annotated[int, Option(WHOLE_NUMBER, "Base", "Of the sequence.", "SequenceBase")] = 2

Its flag (`cli.options`), its cell (`excel.options`), its parsing, its line in the record and the
note that it went unused all follow from that.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import MISSING, dataclass, fields
from functools import partial
from pathlib import Path
from typing import Any, Literal, Self

from scenpick.errors import about
from scenpick.values.choices import choice, yes
from scenpick.values.lists import names_of
from scenpick.values.numbers import number, whole_number
from scenpick.values.text import text_of, typed_path


def _unchanged(value: Any) -> Any:
    return value


@dataclass(frozen=True)
class Parser:
    """How one kind of value is read, and written in a cell. `read` must accept its own results."""

    read: Callable[[Any], Any]
    metavar: str
    write: Callable[[Any], Any] = _unchanged
    takes: Literal["value", "values", "switch", "path", "table"] = "value"
    words: Sequence[str] = ()  # all that it accepts, if it is a choice
    is_text: bool = False  # whether Excel must not take what is typed for a formula or a date


def one_of(options: Mapping[str, str], synonyms: Mapping[str, str] | None = None) -> Parser:
    return Parser(partial(choice, options=options, synonyms=synonyms), "WORD", words=tuple(options))


def joined(values: Sequence[object]) -> str:
    return "; ".join(map(text_of, values))


AS_GIVEN = Parser(_unchanged, "TEXT")  # for a value that cannot be read without the others
TEXT = Parser(text_of, "TEXT", is_text=True)
NAME = Parser(lambda value: text_of(value) or None, "NAME", is_text=True)
NAMES = Parser(names_of, "NAMES", joined, is_text=True)
NUMBER = Parser(number, "X")
RATE = Parser(number, "RATE")
WHOLE_NUMBER = Parser(whole_number, "N")
SWITCH = Parser(yes, "", lambda on: "Yes" if on else "No", "switch", ("No", "Yes"))
FOLDER = Parser(typed_path, "DIR", lambda path: str(path.absolute()), "path")
FILE = Parser(typed_path, "FILE", FOLDER.write, "path")


@dataclass(frozen=True, eq=False)
class Option:
    """`help` serves the command and the cell alike. `cell` is the workbook's name for it."""

    parser: Parser
    label: str
    help: str
    cell: str = ""
    flags: str = ""  # as in "-n --count", where they do not follow from the field's name
    argument: str = ""  # its name on the command line, if it goes by position and has no flag
    offers: Sequence[str | int] = ()  # the cell's drop-down, where that is not all the choices
    prefilled: str | None = None  # what a new workbook's cell holds, where the default is None
    required: bool = False  # whether a blank cell is refused, although there is a default
    number_format: str = "General"
    used_by: Collection[str] = ()  # the methods or parts of a job that use it; () for all
    since_layout: int = 1  # a workbook of an earlier layout has no such cell, and takes the default
    recorded: str | bool = True  # the record's name for it, if not the label; False for no line


@dataclass(frozen=True)
class Declared:
    """An option, with the name and default of its field."""

    name: str
    option: Option
    default: Any

    @property
    def is_needed(self) -> bool:
        return self.default is MISSING

    @property
    def flags(self) -> list[str]:
        return self.option.flags.split() or [f"--{self.name.replace('_', '-')}"]

    def read(self, value: object) -> Any:
        """The value as the job takes it. None is the default."""
        if value is None and not self.is_needed:
            return self.default
        with about(self.name):
            return self.option.parser.read(value)

    def written(self, value: object) -> Any:
        """The value as a cell holds it. None for a blank."""
        written = None if value in (None, MISSING) else self.option.parser.write(value)
        return None if written == "" else written

    def is_used(self, by: Collection[str]) -> bool:
        return not self.option.used_by or any(part in self.option.used_by for part in by)


def option_in(annotation: object) -> Option | None:
    return next(
        (
            annotated
            for annotated in getattr(annotation, "__metadata__", ())
            if type(annotated) is Option
        ),
        None,
    )


def options_of(kind: type) -> dict[str, Declared]:
    """The fields of a kind of settings that are options."""
    return {
        field.name: Declared(field.name, option, field.default)
        for field in fields(kind)
        if (option := option_in(field.type))
    }


@dataclass(frozen=True)
class Settings:
    """What a job is asked. Each option may be given as typed, and None is its default."""

    def __post_init__(self) -> None:
        for declared, value in self.options():
            object.__setattr__(self, declared.name, declared.read(value))
        self.check()

    @classmethod
    def of(cls, **typed: object) -> Self:
        """The same as calling the class, for values whose type is not yet the field's."""
        return cls(**typed)

    def check(self) -> None:
        """Refuse values that are out of range, or at odds with each other."""

    def options(self) -> Iterator[tuple[Declared, Any]]:
        return (
            (declaration, getattr(self, declaration.name))
            for declaration in options_of(type(self)).values()
        )

    def record(
        self, by: Collection[str] = (), found: Mapping[str, str] | None = None
    ) -> tuple[tuple[str, str], ...]:
        """A line for each option in use. `found` has, by name, what the job made of some."""
        lines = []
        for declared, value in self.options():
            option = declared.option
            if found and declared.name in found:
                value = found[declared.name]
            elif option.recorded and option.parser.takes != "table" and declared.is_used(by):
                value = declared.written(value)
                if value is not None and option.number_format.endswith("%"):
                    value = f"{100 * value:.10g}%"
            else:
                continue
            if value is not None:
                name = option.recorded if isinstance(option.recorded, str) else option.label
                lines.append((name, text_of(value)))
        return tuple(lines)

    def unused(self, subject: str, by: Collection[str], but: Collection[str] = ()) -> list[str]:
        """A note of the options that were changed, and that none of the methods in `by` uses."""
        named = [
            f"{declared.option.label} ({declared.flags[-1]})"
            for declared, value in self.options()
            if value != declared.default and not declared.is_used(by) and declared.name not in but
        ]
        if not named:
            return []
        return [f"{subject} does not use {', '.join(named)}, so that had no effect."]

    def files_read(self) -> list[Path]:
        """The files and folders that the options read, which no output may replace."""
        found = []
        for declared, value in self.options():
            origin = getattr(value, "origin", None)
            if origin and origin.file:
                found += [Path(run.origin.file) for run in getattr(value, "runs", ()) or [value]]
            elif isinstance(value, Path) and declared.option.parser is not FOLDER:
                found.append(value)
        return found
