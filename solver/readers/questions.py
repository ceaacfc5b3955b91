"""What a file leaves open is asked, never guessed in silence."""

from collections.abc import Mapping
from types import MappingProxyType

from solver.model.errors import InputError

#: Replies by the key of their question: "sheet", "encoding", "decimal", "crs", "axes", "waste_unit"...
Answers = Mapping[str, str]
NO_ANSWERS: Answers = MappingProxyType({})


class Question(InputError):
    """Read the file again with one of `options` (reply: its label) under `key` in the answers."""

    def __init__(self, key: str, text: str, options: Mapping[str, str], *, open_ended: bool = False) -> None:
        super().__init__(text)
        self.key, self.options, self.open_ended = key, dict(options), open_ended


def ask(answers: Answers, key: str, text: str, options: Mapping[str, str]) -> str:
    """The option that was chosen; a Question if none was."""
    reply = answers.get(key, "").strip().casefold()
    for option in options:
        if option.casefold() == reply:
            return option
    raise Question(key, text, options)
