"""The table of commands, and wrong arguments of the commands that run studies."""

from pkgutil import resolve_name

import pytest

from solver.cli.arguments import _commands
from tests.cli.small_town import run, write_scenario

pytestmark = pytest.mark.usefixtures("small_town")


def test_every_command_in_the_table_names_a_function():
    assert all(callable(resolve_name(f"solver.cli.{function}")) for function in _commands())


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("sweep town.toml", "Say what to vary"),
        ("sweep town.toml --days 1,2 --fleet 3", "the shift length and one more"),
        ("sweep town.toml --shift 7 --shift 8", "given twice"),
        ("sweep town.toml --days 1,2 --break-even", "between shift lengths"),
        ("sweep town.toml --payload 8t --of Rear", '--of: Nothing that has a payload is named "Rear"'),
        ("sweep town.toml --days 2 --of Rear", "--of goes with"),
        ("sweep town.toml --payload 10,000", "--payload: "),
        ("sweep town.toml --depot -33.9,18.4", "-33.90000, 18.40000 is"),
        ("sweep town.toml --days 1 --jobs 0", "jobs must be"),
        ("stress town.toml --replays 0", "--replays must be"),
        ("costs zloty.toml", "wage_per_h"),
        ("compare town.toml nowhere.toml", "no file nowhere.toml"),
        ("batch town.toml town.toml", "given twice"),
    ],
)
def test_a_wrong_option_exits_2_with_its_cause(capsys, command, words):
    write_scenario("zloty.toml", 'costs = { currency = "PLN" }')
    assert run(command) == 2
    said = capsys.readouterr()
    assert words in said.err
    assert "Searching" not in said.err
    assert not said.out
