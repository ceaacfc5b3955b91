"""Scenario files as people type and save them."""

import codecs
import re
import unicodedata
from pathlib import Path

import pytest

from solver.files import attachments
from solver.files.scenario import GuessedEncoding, read_scenario, scenario_toml, uploaded_scenario
from solver.files.services import scenario_keys as service_keys
from solver.model import file_settings, services
from solver.model import scenario as model
from solver.model.errors import InputError
from solver.model.street_edits import edits
from solver.model.street_edits.editing import edit_streets
from solver.model.validation import Settings
from tests.towns import random_case

TEXT = """name = "São João"
streets = "maps/town.osm.pbf"
shift = "7h45"
depot = { lat = 40.2, lon = -8.4 }

[[landfills]]
lat = 40.3
lon = -8.5
closes = 16:00:00

[[vehicle_classes]]
payload_kg = 6500.5
no_drive = ["Rua da Conceição", 4711]
"""
DOCS = Path(__file__).parents[2] / "docs"
MANUAL = "".join(
    (DOCS / f"{page}.md").read_text(encoding="utf-8")
    for page in ("files", "edits", "tables", "methods", "services")
)


@pytest.fixture
def read(tmp_path):
    def read(content):
        (tmp_path / "town.toml").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_scenario(tmp_path / "town.toml")

    return read


def test_every_value_arrives_and_streets_is_relative_to_the_file(read, tmp_path):
    scenario = read(TEXT)
    assert scenario.streets == tmp_path / "maps" / "town.osm.pbf"
    assert (scenario.name, scenario.shift_min, scenario.depot.lon) == ("São João", 465, -8.4)
    assert scenario.landfills[0].closes == "16:00"
    assert repr(scenario.vehicle_classes[0].payload_kg) == "6500.5"
    assert scenario.vehicle_classes[0].no_drive == ("Rua da Conceição", "4711")


def test_a_relative_scenario_path_gives_an_absolute_map(read, tmp_path, monkeypatch):
    expected = read(TEXT)
    monkeypatch.chdir(tmp_path)
    assert read_scenario(Path("town.toml")) == expected


@pytest.mark.parametrize(
    "content",
    [
        *(TEXT.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        TEXT.replace("\n", "\r\n"),
        TEXT.replace("\n", "\r"),
        TEXT.replace(" ", "\u00a0"),
        TEXT.replace('"maps/town.osm.pbf"', r"'maps\town.osm.pbf'"),
        unicodedata.normalize("NFD", TEXT),
        TEXT.replace('"7h45"', "7:45").replace("16:00:00", "4 pm").replace("name =", "  NAME   ="),
        TEXT.replace('"7h45"', "7,75").replace("[[vehicle_classes]]", "\n\n[[Vehicle_Classes]]"),
        TEXT.replace("40.2, lon = -8.4", "40,2; Lon = -8,400").replace("6500.5", "6.500,5"),
        TEXT.replace("6500.5", "6,500.5 kg").replace('"São João"', "“São João”"),
        TEXT.replace("6500.5", '" 6,5005 t "').replace('"São João"', "São João  # the town"),
    ],
    ids=range(16),
)
def test_however_it_was_saved_it_is_the_same_scenario(read, content):
    assert read(content) == read(TEXT)


@pytest.mark.parametrize(
    ("code_page", "name"),
    [("cp1252", "São João, Straße"), ("cp1250", "Łódź"), ("cp1251", "Нижний Новгород, улица Ленина")],
)
def test_a_windows_code_page_is_read_and_the_guess_is_shown(read, code_page, name):
    with pytest.warns(GuessedEncoding, match=name):
        assert read(f'place = "{name}"'.encode(code_page)).place == name


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("shift = 7.30", "could mean 7:30 or 7:18"),
        ("costs = { diesel_per_l = 1,500 }", "could mean 1.5 or 1500"),
        ("grace_min = 5 kg", "number alone"),
        ("days = 2\nDAYS = 3", "given twice"),
        ("Our town", "line 2: .* key = value"),
        ("days = " + "[" * 60 + "]" * 60, "nested"),
        ('name = "C:\\Users"', "line 2: .* Write a path with /"),
        ('place = "Porto"', "line 2: .* each key once"),
        ("waste = { total_kg = 260.000 }", "could mean 260000 or 260"),
        ("[[vehicle_classes]]\npayload_kg = 9.500", "could mean 9500 or 9.5"),
        ("[[vehicle_classes]]\ncosts = { price = 250.000 }", "could mean 250000 or 250"),
        ("costs = { households = 12.500 }", "could mean 12500 or 12.5"),
        ("dayz = 5", 'Did you mean "days"'),
        ("days = 0", "days: should be greater than or equal to 1"),
        ("days = true", "days: cannot be true"),
        ("grace_min = nan", "grace_min: should be a finite number"),
        ("[[landfills]]\nlat = 95\nlon = 0", "landfills, number 1, lat"),
        ("[[vehicle_classes]]\ndays = 5", "above the first"),
        ("[landfills]\nlat = 1\nlon = 1", "landfills: should be a list"),
        ('streets = "maps\\town.osm"', "read as an escape"),
        ('streets = ""', "streets: is empty"),
        ("streets = 5", "streets: "),
        ('streets = "town.osm"', "only one of"),
    ],
)
def test_a_mistake_is_named_with_its_file_and_its_line_or_key(read, line, words):
    with pytest.raises(InputError, match=rf"town\.toml.*{words}"):
        read(f'place = "Coimbra"\n{line}')


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "names no town"),
        (b"PK\x03\x04\x14\x00" + bytes(range(200)), "not a text file"),
        (TEXT.encode("utf-16")[:-1], "damaged"),
        (TEXT.encode() + b"# \xe9", "line 14: the letters"),
        (b"days = " + b"9" * 5000, "too long"),
    ],
    ids=range(5),
)
def test_a_file_that_is_no_scenario_is_refused(read, content, words):
    with pytest.raises(InputError, match=words):
        read(content)


@pytest.mark.parametrize(
    ("name", "words"), [("none.toml", "no file"), ("", "a folder"), ("a.osm.pbf", "a map")]
)
def test_a_wrong_path_is_refused(tmp_path, name, words):
    with pytest.raises(InputError, match=words):
        read_scenario(tmp_path / name)


def test_the_manual_describes_every_key():
    kinds = [
        kind
        for module in (model, edits, file_settings, attachments, services, service_keys)
        for kind in vars(module).values()
    ]
    tables = [kind for kind in kinds if isinstance(kind, type) and issubclass(kind, Settings)]
    assert [key for table in tables for key in table.model_fields if f"`{key}`" not in MANUAL] == []


def test_the_example_in_the_manual_can_be_read(read):
    assert read(re.search(r"```toml\n(.*?)```", MANUAL, re.DOTALL)[1]).landfills


@pytest.mark.parametrize("key", ["streets", "workbook", "WorkBook"])
def test_an_upload_opens_no_file_that_it_names(tmp_path, monkeypatch, key):
    secret = (tmp_path / "secret.csv").as_posix()
    text = f'{key} = "{secret}"\ndays = 3\n[[waste_files]]\nfile = "{secret}"'
    with monkeypatch.context() as patch:
        for name in ("open", "stat"):
            patch.setattr(Path, name, lambda *_, **__: pytest.fail("a file was looked at"))
        scenario, (note,) = uploaded_scenario(text.encode(), "mine.toml")
    assert scenario == model.Scenario(days=3)
    assert f"Not used: {key.lower()}, waste_files" in note


@pytest.mark.parametrize("seed", range(10))
def test_a_downloaded_scenario_reads_back_the_same(seed):
    scenario, streets = random_case(seed)
    changes = {streets.streets[0].id: {"kg": 1.234, "weight_t": "none", "driven_by": ()}}
    scenario = scenario.replace(edits=edit_streets(scenario.edits, streets, changes))
    assert uploaded_scenario(scenario_toml(scenario).encode(), "mine.toml") == (scenario, [])
