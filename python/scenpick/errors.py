"""What scenpick raises when the user, not the program, has something to mend."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Bad or ambiguous input. The message names the place, the cause and the cure.

    `setting` is the name of the setting to change, if there is one. The message stays the same
    in every front end; each adds its own name for the setting, an option or a cell.
    """

    def __init__(self, message: str, setting: str | None = None) -> None:
        super().__init__(message)
        self.setting = setting


def plain_sentence(error: BaseException) -> str:
    """What went wrong, for someone who should never meet a traceback."""
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, MemoryError):
        return "This computer ran out of memory. Close other programs, or use fewer scenarios."
    if isinstance(error, OSError) and error.strerror:
        return (
            f"{error.filename or 'A file'} could not be used: {error.strerror}. Check the path, "
            "and that no other program has it open."
        )
    return (
        f"scenpick met a fault of its own ({type(error).__name__}: {error}). "
        "Please report it, with the inputs."
    )


@contextmanager
def about(setting: str) -> Iterator[None]:
    """Make any refusal within the block one of this setting."""
    try:
        yield
    except InputError as error:
        raise InputError(str(error), setting) from None
