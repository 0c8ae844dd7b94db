"""The one guard that every write passes.

We replace only an empty file, or our own earlier output that holds nothing of the user's. Anything
else needs the user's word, and an input is never replaced. Files are written aside and renamed at
the end, so a job's outputs appear together or not at all.
"""

import errno
import filecmp
import os
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path

from scenpick.errors import InputError
from scenpick.read.formats.members import candidate_files
from scenpick.read.source import source_files
from scenpick.words import some_of

# Why an existing file may hold the user's work, as the rest of a sentence. None if it cannot.
Objection = Callable[[Path], str | None]

_TEMPORARY = re.compile(r"\.~[0-9a-f]{12}(\.\w+)?")


@dataclass
class _Batch:
    """All that is to be put in place together. A target with no temporary file is removed."""

    files: dict[Path, Path | None] = field(default_factory=dict)
    scratch: list[Path] = field(default_factory=list)
    new_folders: list[Path] = field(default_factory=list)
    inputs: list[Path] = field(default_factory=list)  # the files that any of its jobs read
    replace: bool = False  # the user's word for the whole run


_batch: ContextVar[_Batch | None] = ContextVar("batch", default=None)


@dataclass
class Outputs:
    """One job's files. `replace` is the user's word, and `setting` the name that it goes by."""

    batch: _Batch
    replace: bool
    objection: Objection
    setting: str
    folder: Path | None = None
    files: dict[Path, Path] = field(default_factory=dict)  # each target's temporary file
    removed: list[Path] = field(default_factory=list)
    sources: list[Path] = field(default_factory=list)  # the folders that this job reads

    def protect(self, *inputs: object) -> None:
        """Never replace these files, or the scenario files in these folders."""
        # Unlike Path's, this also answers for a name that is too long to be a file's.
        for path in filter(os.path.exists, (given for given in inputs if isinstance(given, Path))):
            (self.sources if path.is_dir() else self.batch.inputs).append(path)

    def enter(self, folder: Path) -> None:
        """Write in a folder, which is created if need be and removed again on failure."""
        if folder.exists() and not folder.is_dir():
            raise InputError(
                f"{folder} is a file. Give the name of a folder to write in.", "folder"
            )
        if folder.exists() and any(map(folder.samefile, self.sources)):
            raise InputError(
                f"{folder} holds the source's own files, which are never overwritten or added to. "
                "Choose another folder.",
                "folder",
            )
        self.folder = folder
        self.batch.new_folders += [path for path in (folder, *folder.parents) if not path.exists()]
        folder.mkdir(parents=True, exist_ok=True)

    def reserve(self, target: Path) -> None:
        """Refuse before the work a target that no word of the user's would allow."""
        self._refuse_input(target)
        _refuse_unwritable(target)

    def add(self, target: Path) -> Path:
        """The temporary path to write `target` at. It has the same extension."""
        _refuse_unwritable(target)
        # Windows takes US.csv and us.csv for one file.
        if str(target.resolve()).lower() in (
            str(file.resolve()).lower() for file in self.batch.files
        ):
            raise InputError(
                f"Two outputs of this run would both be {target}. Give one another name or folder."
            )
        self.files[target] = self.batch.files[target] = _beside(target)
        return self.files[target]

    def remove(self, target: Path) -> None:
        """Remove a file, if it is there, under the same rule as for replacing it."""
        if target.is_file():
            self.removed.append(target)
            self.batch.files[target] = None

    def scratch(self, target: Path) -> Path:
        """A path beside `target` for work in progress. It is removed at the end."""
        self.batch.scratch.append(_beside(target))
        return self.batch.scratch[-1]

    def check(self) -> None:
        """Apply the rule to the files added so far, which must be written by now."""
        for target in (*self.files, *self.removed):
            new = self.files.get(target)
            if not target.exists() or not target.stat().st_size or (new and _same(target, new)):
                continue
            self._refuse_input(target)
            if not self.replace and (why := self.objection(target)):
                raise self.refusal(f"{target} {why}")

    def refusal(self, problem: str) -> InputError:
        other = "an empty folder" if self.folder else "another name"
        return InputError(
            f"{problem}. Nothing was changed. Choose {other}, or allow replacing.", self.setting
        )

    def notes(self) -> list[str]:
        """A note of the hidden files that a killed run left where these are written."""
        own = {*self.batch.files.values(), *self.batch.scratch}
        found = []
        for folder in dict.fromkeys(target.resolve().parent for target in self.files):
            left = [path for path in folder.glob(".~*") if _TEMPORARY.fullmatch(path.name)]
            if names := sorted(path.name for path in left if path not in own):
                found.append(
                    f"{folder} holds temporary files of a run that was killed, or is still going: "
                    f"{some_of(names, 3)}. Once no run is, and no file is missing, delete them."
                )
        return found

    def _refuse_input(self, target: Path) -> None:
        if not target.exists():
            return
        for given in (*self.batch.inputs, *self.sources):
            if not _is_part_of(target, given):
                continue
            if self.folder:
                raise InputError(
                    f"{target} is an input of this run, and inputs are never overwritten. Choose "
                    "another folder.",
                    "folder",
                )
            raise InputError(
                f"{target} is an input of this run, and scenpick never overwrites one. Choose "
                "another name for the output.",
                "output",
            )


def _is_part_of(target: Path, source: Path) -> bool:
    if not source.is_dir():
        return target.samefile(source)
    # Listing the files is quick. Finding which of them hold scenarios opens each.
    return all(
        any(map(target.samefile, files(source))) for files in (candidate_files, source_files)
    )


def holds_something_else(target: Path) -> str:
    return "exists, and may hold your work"


@contextmanager
def writing(
    place: Path,
    replace: bool = False,
    objection: Objection = holds_something_else,
    setting: str = "replace",
) -> Iterator[Outputs]:
    """Files to write. `place` is what a message calls them.

    Within another such block, they are put in place when that one ends, together with its own.
    """
    outer = _batch.get()
    batch = outer or _Batch(replace=replace)
    token = _batch.set(batch)
    try:
        outputs = Outputs(batch, replace or batch.replace, objection, setting)
        yield outputs
        outputs.check()
        if outer is None:
            _commit(batch)
            batch.new_folders.clear()
    except OSError as error:
        raise _explained(error, place) from error
    finally:
        _batch.reset(token)
        if outer is None:
            _remove([*filter(None, batch.files.values()), *batch.scratch])
            for folder in sorted(batch.new_folders, key=lambda path: -len(path.parts)):
                with suppress(OSError):
                    folder.rmdir()


def _commit(batch: _Batch) -> None:
    """Rename every file into place. If one fails, the earlier files are put back."""
    undo: list[tuple[Path, Path | None]] = []
    try:
        for target, temporary in batch.files.items():
            real = target.resolve()  # write through a link, not over it
            try:
                if len(batch.files) > 1 or temporary is None:
                    aside = _beside(real) if real.exists() else None
                    undo.append((real, aside))
                    if aside:
                        real.replace(aside)
                if temporary:
                    temporary.replace(real)
            except OSError as error:
                raise _explained(error, target) from error
    except BaseException:
        for real, aside in reversed(undo):
            with suppress(OSError):
                if aside is None:
                    real.unlink()
                elif aside.exists():
                    aside.replace(real)
        raise
    _remove(aside for _, aside in undo if aside)


def _refuse_unwritable(target: Path) -> None:
    if target.is_dir():
        raise InputError(f"{target} is a folder. Give the name of a file.")
    if not target.parent.is_dir():
        raise InputError(
            f"There is no folder {target.parent} to write {target.name} in. "
            "Create it, or choose another."
        )
    try:
        if target.exists():
            target.open("r+b").close()  # find a locked file before the work, not after it
    except OSError as error:
        raise _explained(error, target) from error


def _same(old: Path, new: Path) -> bool:
    """Whether replacing loses nothing. A workbook's times of saving do not count."""
    if old.suffix.lower() == ".xlsx":
        with suppress(zipfile.BadZipFile):
            return _parts(old) == _parts(new)
    return filecmp.cmp(old, new, shallow=False)


def _parts(workbook: Path) -> set[tuple[str, int, int]]:
    with zipfile.ZipFile(workbook) as archive:
        parts = (entry for entry in archive.infolist() if entry.filename != "docProps/core.xml")
        return {(part.filename, part.file_size, part.CRC) for part in parts}


def _beside(target: Path) -> Path:
    return target.resolve().with_name(f".~{os.urandom(6).hex()}{target.suffix}")


def _remove(paths: Iterable[Path]) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink()


def _explained(error: OSError, place: Path) -> InputError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        cause = "the disk is full. Free some space, or write elsewhere"
    elif isinstance(error, PermissionError):
        cause = (
            "it is open in Excel or another program, or is read-only. Close it, or write elsewhere"
        )
    else:
        cause = f"{error.strerror or error}. Write elsewhere"
    return InputError(f"Cannot write {place}: {cause}. No earlier file was changed.")
