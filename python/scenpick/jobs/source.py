"""From the source that a user names to a scenario set, kept between jobs until it changes."""

from collections.abc import Callable, Hashable
from pathlib import Path

from scenpick.errors import InputError
from scenpick.generate import Specification
from scenpick.generate.cautions import generator_of
from scenpick.generate.settings import from_text, is_set_text, specify
from scenpick.inputs.generator import generated_folder, is_settings_file, read_settings
from scenpick.read.options import ReadOptions
from scenpick.read.source import fingerprint, open_source
from scenpick.scenarios import ScenarioSet
from scenpick.values.text import key, path_text, tidy

Source = Path | str  # a folder or file, or a generated set in words, such as `built-in; seed=7`

BUILT_IN_NAME = "built-in"
SHEET_SET_NAME = "Generator sheet"  # in a workbook only

# Excel keeps one Python process all day. The set in use stays even if it alone is larger.
CACHE_BYTES = 1 << 30

_cache: dict[Hashable, tuple[Hashable, ScenarioSet]] = {}


def is_named_set(text: str) -> bool:
    """Whether the text names a set that needs no files. `./built-in` is a folder.

    >>> is_named_set("Built in"), is_named_set("./built-in")
    (True, False)
    """
    return is_set_text(text) or is_sheet_set(text)


def is_sheet_set(text: str) -> bool:
    return key(text) == key(SHEET_SET_NAME) and not set(text) & set("/\\.")


def refuse_namesake(text: str, folder: Path | None) -> None:
    """Ask which is meant, where a folder has been given the name of a preset."""
    name = tidy(text)
    if folder and not set(name) & set(";=") and (folder / name).is_dir():
        raise InputError(
            f"{name} is both a folder and a set that needs no files. Write ./{name} for the "
            f"folder, or preset={name} for the other.",
            "source",
        )


def locate(text: str | None) -> Source:
    """What a typed source stands for. None is the built-in set."""
    if text is None:
        return BUILT_IN_NAME
    if is_set_text(text):
        refuse_namesake(text, Path())
        return text
    if not path_text(text):
        raise InputError(f"The source is empty. Name a folder or a file, or {BUILT_IN_NAME}.")
    return Path(path_text(text)).expanduser()


def load(source: Source, options: ReadOptions | None = None, recorded: bool = True) -> ScenarioSet:
    """The scenarios in a folder or file, or of a named set.

    A run that will not be `recorded` is spared the files' SHA-256, a third of the work of reading.
    """
    reading = options or ReadOptions()
    unused = tuple(reading.unused("A generated set", ()))
    if isinstance(source, str):
        try:
            return generated(from_text(source), unused)
        except InputError as error:
            # Its own setting, such as `count`, would be taken for the job's.
            raise InputError(f"In the source: {error}", "source") from None
    if is_settings_file(source):
        return generated(specify(read_settings(source)), unused)
    path = source.absolute()
    return _cached(
        (path, reading, recorded),
        fingerprint(path),
        lambda: open_source(path, reading, recorded, generated_folder(path)),
    )


def generated(specification: Specification, notes: tuple[str, ...] = ()) -> ScenarioSet:
    """A set whose series are generated when first used."""
    return _cached(
        (specification, notes), None, lambda: ScenarioSet(generator_of(specification, notes))
    )


def lone_series(scenarios: ScenarioSet) -> str | None:
    """The only series of a source that is a single file or frame, which then needs no name."""
    is_frame = getattr(scenarios.provider, "is_lone", False)
    if len(scenarios.names) == 1 and (is_frame or Path(scenarios.label).is_file()):
        return scenarios.names[0]
    return None


def _cached(name: Hashable, state: Hashable, opener: Callable[[], ScenarioSet]) -> ScenarioSet:
    held = _cache.pop(name, None)
    if held is None or held[0] != state:
        held = state, opener()
    _cache[name] = held
    # Sets grow after they are handed out, so the bound is applied at the next request.
    while len(_cache) > 1 and sum(kept.nbytes for _, kept in _cache.values()) > CACHE_BYTES:
        del _cache[next(iter(_cache))]
    return held[1]
