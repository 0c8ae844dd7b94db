"""The ribbon's buttons: one for each task, and those that serve the whole workbook."""

from dataclasses import dataclass

from scenpick.excel.model.description import Task
from scenpick.excel.model.placement import placement


@dataclass(frozen=True)
class Button:
    word: str
    label: str
    tip: str
    icon: str  # an Office imageMso
    group: str  # in the ribbon's XML

    @property
    def macro(self) -> str:
        return "Scenpick_" + self.word.title().replace("-", "")


NEW = Button("new", "New workbook", "Open a blank picker workbook.", "FileNew", "workbook")
FOLDER = Button(
    "folder",
    "Browse folder",
    "Choose the folder that holds your scenario files.",
    "FileOpen",
    "workbook",
)
FILE = Button(
    "file", "Browse file", "Choose a single file of scenarios.", "ImportTextFile", "workbook"
)
LIST = Button(
    "list",
    "Browse list",
    "Choose the workbook whose list is to be kept.",
    "FileOpen",
    "workbook",
)
SHEETS = Button(
    "sheets",
    "All sheets",
    "Show the sheets of options, criteria and other jobs.",
    "WindowUnhide",
    "workbook",
)
CLEAR = Button("clear", "Clear", "Empty every green cell. Your inputs stay.", "Clear", "main")
HELP = Button("help", "Help", "Open a guide to the sheets and functions.", "Help", "support")
SELF_TEST = Button(
    "self-test",
    "Self-test",
    "Run every job and function in a scratch workbook, and list what passes.",
    "AcceptInvitation",
    "support",
)


def button_of(task: Task) -> Button:
    group = "main" if placement().sheet_of(task).at_first else "more"
    return Button(task.word, task.label, task.tip, task.icon, group)


def all_buttons() -> list[Button]:
    tasks = [
        block for sheet in placement().tabs for block in sheet.blocks if isinstance(block, Task)
    ]
    return [NEW, FOLDER, FILE, LIST, SHEETS, *map(button_of, tasks), CLEAR, HELP, SELF_TEST]
