"""The reading rule. Each fact about a file is known, assumed or asked.

Known: from an option, a header, a name, a format's signature, or values that fit one reading alone.
Assumed: nothing firm points either way, so it is the usual reading, and is shown as assumed.
Asked: the evidence conflicts, or there is no usual reading.
"""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from scenpick.errors import InputError
from scenpick.words import Caveat

T = TypeVar("T")

CHOSEN = "as you chose"


@dataclass(frozen=True)
class Fact(Generic[T]):
    """A reading, or a piece of evidence for one. What is `assumed` yields to what is not."""

    value: T
    why: str
    assumed: bool = False
    against: str = ""  # firm evidence that the user's choice overruled

    @property
    def is_chosen(self) -> bool:
        return self.why == CHOSEN

    def worded(self, words: str) -> str:
        """
        >>> Fact(1, "as is usual", assumed=True).worded("monthly steps")
        'monthly steps (assumed: as is usual)'
        """
        why = f"{self.why}, although {self.against}" if self.against else self.why
        return f"{words} (assumed: {why})" if self.assumed else f"{words} ({why})"


def settle(
    chosen: T | None, evidence: Iterable[Fact[T] | None], question: Callable[[str], InputError]
) -> Fact[T]:
    """The user's choice; else what the firm evidence agrees on; else the first assumption.

    `question` is given the evidence in words, and makes the question that an option answers.

    >>> settle(None, [Fact(1, "usual", assumed=True), Fact(3, "its header")], InputError).value
    3
    """
    found = [fact for fact in evidence if fact is not None]
    firm = [fact for fact in found if not fact.assumed]
    if chosen is not None:
        return Fact(
            chosen, CHOSEN, against=next((fact.why for fact in firm if fact.value != chosen), "")
        )
    for other in (fact for fact in firm if fact.value != firm[0].value):
        raise question(f"{firm[0].why}, but {other.why}")
    if not found:
        raise question("")
    return (firm or found)[0]


@dataclass
class Reading:
    """What was decided about one series, for the record and the notes.

    `as_written` are the facts of a file that scenpick generated, which need not be assumed.
    """

    name: str
    as_written: Collection[str] = ()
    notes: list[str] = field(default_factory=list)
    clauses: list[str] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)
    to_check: list[str] = field(default_factory=list)

    def add(
        self, fact: Fact[T], words: str, option: str = "", note: str = "", quiet: bool = False
    ) -> T:
        """A `quiet` fact needs no reason once it is known.

        An assumed one is listed with the `option` that changes it, and its `note` goes in the
        record. With no option, the note is shown in its place.
        """
        if fact.assumed and words in self.as_written:
            fact = Fact(fact.value, "as scenpick generated it")
        self.clauses.append(words if quiet and not fact.assumed else fact.worded(words))
        if fact.assumed:
            self.assumed.append(words)
            if option:
                self.to_check.append(f"{words} ({option})")
            if note:
                self.notes.append(Caveat(note) if option else note)
        elif fact.against:
            self.notes.append(f"{self.name} was read with {fact.worded(words)}.")
        return fact.value
