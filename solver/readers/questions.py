"""Ask the user about what a file leaves ambiguous, such as its decimal mark, so that nothing is guessed silently."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from types import MappingProxyType

from solver.model.errors import InputError

#: Replies by the key of their question: "sheet", "encoding", "decimal", "crs", "axes", "waste_unit"...
Answers = Mapping[str, str]
NO_ANSWERS: Answers = MappingProxyType({})


class FileQuestion(InputError):
    """An ambiguity in a file. Read it again with one of `options` (reply: its label) under `key` in the answers.

    If it is `open_ended`, a reply that is not among the options will do too.
    """

    def __init__(self, key: str, text: str, options: Mapping[str, str], *, open_ended: bool = False) -> None:
        super().__init__(text)
        self.key, self.options, self.open_ended = key, dict(options), open_ended


def ask(answers: Answers, key: str, text: str, options: Mapping[str, str]) -> str:
    """The option that `answers` has under `key`. Raises FileQuestion if it has none of them."""
    reply = answers.get(key, "").strip().casefold()
    for option in options:
        if option.casefold() == reply:
            return option
    raise FileQuestion(key, text, options)


@contextmanager
def explaining_how_to_answer(table: str) -> Iterator[None]:
    """Add to a FileQuestion's message how to answer it in that table of a scenario file."""
    try:
        yield
    except FileQuestion as question:
        key, is_entry, entry = question.key.partition("=")
        if key.endswith("_unit"):
            key, is_entry, entry = "units", "=", key.removesuffix("_unit")
        lines = []
        for reply, label in (question.options or {"EPSG:32721": "for example"}).items():
            value = f'{{ "{entry}" = "{reply}" }}' if is_entry else f'"{reply}"'
            lines.append(f"  {key} = {value}  # {label}")
        head = f"[[{table}]]" if table.endswith("s") else f"[{table}]"
        text = "\n".join([f"{question} Answer in the scenario, under {head}, with one of:", *lines])
        raise FileQuestion(question.key, text, question.options, open_ended=question.open_ended) from None
