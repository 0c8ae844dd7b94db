"""Short HTML for notebooks. Text is escaped, since it may be the user's."""

from collections.abc import Iterable
from html import escape

from scenpick.tables import Column, Table


def as_html(lead: str, table: Table, notes: Iterable[str] = (), most: int = 10) -> str:
    """A sentence, the first rows of a table, and notes.

    >>> "&lt;b&gt;" in as_html("<b>", Table((), ()))
    True
    """
    head = "".join(f"<th>{escape(column.title)}</th>" for column in table.columns)
    shown = (map(Column.shown, table.columns, row) for row in table.rows[:most])
    rows = "".join(f"<tr><td>{'</td><td>'.join(map(escape, row))}</td></tr>" for row in shown)
    more = f"<p>The first {most} of {len(table.rows):,} rows; to_frame() has all.</p>"
    listed = "".join(f"<li>{escape(note)}</li>" for note in notes)
    return (
        f"<p><b>{escape(lead)}</b></p><table><tr>{head}</tr>{rows}</table>"
        f"{more if len(table.rows) > most else ''}<ul>{listed}</ul>"
    )
