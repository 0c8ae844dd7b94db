"""Write the blank workbook."""

from pathlib import Path

from scenpick.errors import InputError
from scenpick.excel.xlsx.drawing import blank_parts
from scenpick.excel.xlsx.package import zipped
from scenpick.read.formats import sheets
from scenpick.write.guard import writing
from scenpick.write.ownership.workbooks import workbook_objection


def write_template(path: Path, replace: bool = False, all_sheets: bool = False) -> list[str]:
    """Returns any notes."""
    kind = path.suffix.lower()
    if kind not in (".xlsx", ".xlsm"):
        raise InputError(f"End {path} with .xlsx, or with .xlsm for a workbook with buttons.")
    with writing(path, replace, _objection) as outputs:
        temporary = outputs.add(path)
        if kind == ".xlsm":
            from scenpick.install.build import macro_workbook_bytes

            temporary.write_bytes(macro_workbook_bytes(all_sheets))
        else:
            temporary.write_bytes(zipped(blank_parts(all_sheets)))
        return outputs.notes()


def _objection(path: Path) -> str | None:
    """A blank workbook is no newer version of one with results."""
    if why := workbook_objection(path):
        return why
    with path.open("rb") as stream, sheets.workbook(stream, str(path)) as book:
        has_run = any(any(row) for _, row in sheets.named_range(book, sheets.RECORD_NAME))
    return "holds the results of a run" if has_run else None
