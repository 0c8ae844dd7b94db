"""Flags and arguments, which follow from the fields of a job's settings."""

import inspect
from collections.abc import Callable
from dataclasses import MISSING, dataclass
from functools import wraps
from typing import Annotated, Any, get_args

import typer

from scenpick.values.option import SWITCH, Declared, Option, Settings, option_in, options_of
from scenpick.values.text import text_of

SourceArgument = Annotated[
    str | None,
    typer.Argument(
        metavar="SOURCE",
        help="A folder or file of scenarios. Without it, the built-in 10,000.",
        show_default=False,
    ),
]

VerboseOption = Annotated[
    bool,
    Option(SWITCH, "Verbose", "Also say how each input was read, and give the standing caveats."),
]


@dataclass(frozen=True)
class Without:
    """Marks settings, as in `Annotated[PickSettings, Without("count")]`, that lack some options."""

    names: str


@dataclass(frozen=True)
class Only(Without):
    """Marks settings that have just these options."""


def with_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command a flag for each option of its parameters that are settings, or an option.

    Settings that have an option of one name share its flag.
    """
    signature = inspect.signature(command)
    groups = {name: _options(parameter) for name, parameter in signature.parameters.items()}
    declared: dict[str, Declared] = {}
    parameters: list[inspect.Parameter] = []
    for name, (_, options) in groups.items():
        new = [option for option in options if declared.setdefault(option.name, option) is option]
        own = signature.parameters[name].replace(kind=inspect.Parameter.KEYWORD_ONLY)
        parameters += map(_parameter, new) if options else [own]

    @wraps(command)
    def gathered(**typed: Any) -> None:
        values = typed | {name: option.read(typed[name]) for name, option in declared.items()}
        arguments = {}
        for name, (kind, options) in groups.items():
            own = {option.name: values[option.name] for option in options}
            arguments[name] = kind(**own) if kind else values[name]
        command(**arguments)

    gathered.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    gathered.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return gathered


def _options(parameter: inspect.Parameter) -> tuple[type[Settings] | None, list[Declared]]:
    """The kind of settings that a parameter is, if any, and the options that it stands for."""
    kind, *marks = get_args(parameter.annotation) or (parameter.annotation,)
    if isinstance(kind, type) and issubclass(kind, Settings):
        named = [name for mark in marks for name in mark.names.split()]
        wanted = any(isinstance(mark, Only) for mark in marks)
        declared = options_of(kind)
        return kind, [declared[name] for name in declared if (name in named) == wanted]
    option = option_in(parameter.annotation)
    return None, [Declared(parameter.name, option, parameter.default)] if option else []


def _parameter(declared: Declared) -> inspect.Parameter:
    option, parser = declared.option, declared.option.parser
    help = option.help
    kind: Any = {"switch": bool, "values": list[str] | None}.get(parser.takes, str | None)
    if parser.takes == "value" or (parser.takes == "values" and parser.words):
        help += f" One of: {', '.join(parser.words)}." if parser.words else ""
        usual = declared.default if parser.words else declared.written(declared.default)
        help += "" if usual in (None, MISSING) else f"  [default: {text_of(usual)}]"
    if option.argument:
        marker = typer.Argument(metavar=option.argument, help=help, show_default=False)
    else:
        metavar = parser.metavar or None
        marker = typer.Option(*declared.flags, metavar=metavar, help=help, show_default=False)
    default = inspect.Parameter.empty if declared.is_needed else False if kind is bool else None
    return inspect.Parameter(
        declared.name,
        inspect.Parameter.KEYWORD_ONLY,
        default=default,
        annotation=Annotated[kind, marker],
    )
