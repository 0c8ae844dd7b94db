"""A job's result as a file: a CSV table or a filled workbook."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from scenpick.errors import InputError
from scenpick.write.guard import Outputs, writing
from scenpick.write.ownership.tables import table_objection
from scenpick.write.ownership.workbooks import workbook_objection


def result_objection(path: Path) -> str | None:
    return workbook_objection(path) if path.suffix.lower() == ".xlsx" else table_objection(path)


@contextmanager
def writing_results(
    paths: Sequence[Path], replace: bool, inputs: Iterable[object], folder: Path | None = None
) -> Iterator[Outputs]:
    """The guard around a job whose result goes to `paths`. The job itself may create `folder`."""
    with writing(paths[0] if paths else Path(), replace, result_objection) as outputs:
        outputs.protect(*inputs)
        for path in paths:
            if path.suffix.lower() not in (".csv", ".xlsx"):
                raise InputError(
                    f"Cannot tell what to write to {path}. End it with .csv or .xlsx.", "output"
                )
            if path.parent.exists() or not folder or path.parent.resolve() != folder.resolve():
                outputs.reserve(path)
        yield outputs
