"""What a file leaves open is asked, never guessed in silence."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from types import MappingProxyType

from solver.model.errors import InputError

#: Replies by the key of their question: "sheet", "encoding", "decimal", "crs", "axes", "waste_unit"...
Answers = Mapping[str, str]
NO_ANSWERS: Answers = MappingProxyType({})


class FileQuestion(InputError):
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
    raise FileQuestion(key, text, options)


@contextmanager
def explaining_how_to_answer(table: str) -> Iterator[None]:
    """Add to a Question how it is answered in that table of a scenario file."""
    try:
        yield
    except FileQuestion as question:
        key, is_entry, entry = question.key.partition("=")
        if key.endswith("_unit"):
            key, is_entry, entry = "units", "=", key.removesuffix("_unit")
        replies = question.options or {"EPSG:32721": "for example"}
        lines = [
            f'  {key} = {{ "{entry}" = "{reply}" }}  # {label}'
            if is_entry
            else f'  {key} = "{reply}"  # {label}'
            for reply, label in replies.items()
        ]
        head = f"[[{table}]]" if table.endswith("s") else f"[{table}]"
        text = "\n".join([f"{question} Answer in the scenario, under {head}, with one of:", *lines])
        raise FileQuestion(question.key, text, question.options, open_ended=question.open_ended) from None
