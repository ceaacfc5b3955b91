"""The services' spreadsheets, as people save them."""

import pytest

from solver.files.services.sheets import import_sheet, sheet_columns, sheet_table
from solver.model.errors import InputError
from solver.model.services import Services
from solver.model.text.weekdays import days_in_words, parse_weekdays
from solver.readers.questions import FileQuestion
from tests.towns import lat_lon, road, town

NO_SERVICES = Services()
STREETS = town(
    {1: (0, 0), 2: (900, 0), 3: (900, 100)}, [road(1, 2, name="Chepstow Road"), road(2, 3, name="Mill Lane")]
)


def taken(kind, text, answers=None, streets=None, services=NO_SERVICES):
    table = sheet_table(kind, text.encode(), "list.csv", answers or {})
    return import_sheet(services, kind, table, sheet_columns(kind, table), answers or {}, streets)


def read(kind, text, answers=None):
    return taken(kind, text, answers).services


def misses(found):
    return [f"{miss.where.removeprefix('list.csv, ')}: {miss.why}" for miss in found.misses]


def test_a_column_that_is_not_understood_is_named():
    assert taken("sites", "lat,lon,Gewicht\n48,11,90\n").notes == ("Columns that are not used: Gewicht.",)


@pytest.mark.parametrize(
    ("typed", "days"),
    [
        ("Mondays and Thursdays", "Mon Thu"),
        ("M/W/F", "Mon Wed Fri"),
        ("MTWThF", "Mon Tue Wed Thu Fri"),
        ("T, Th", "Tue Thu"),
        ("Mon-Wed-Fri", "Mon Wed Fri"),
        ("Sat to Mon", "Mon Sat Sun"),
        ("Daily", "Mon Tue Wed Thu Fri Sat Sun"),
        ("ti to pe", "Tue Thu Fri"),
        ("ma on fr", "Mon Wed Fri"),
        ("on Tuesdays", "Tue"),
        ("Di. und Do.", "Tue Thu"),
        ("Martes, jueves y sábados", "Tue Thu Sat"),
        ("segunda-feira a quarta-feira", "Mon Tue Wed"),
    ],
)
def test_days_as_people_write_them(typed, days):
    assert days_in_words(parse_weekdays(typed)) == days


@pytest.mark.parametrize("header", ["Collection days", "Day", "Pickup_Day", "Abfuhr", "Frequency"])
def test_a_column_of_days_is_read_whatever_its_header(header):
    found = taken("sites", f"Name,Lat,Lon,{header}\nA,48,11,Mon Thu\nB,48,11.1,Fri\nC,48,11.2,\n")
    assert [one.days for one in found.services.containers.sites] == ["Mon Thu", "Fri", ""] and not found.notes


def test_every_site_that_cannot_be_used_is_listed_and_the_rest_are_taken():
    rows = ["A,48,11,,Mon", "B,,,,Mon", "C,48,11,,Someday", "D,48,11,2,Mon", "E,48,11,9,"]
    found = taken("sites", "\n".join(["Name,Lat,Lon,Days per week,Days", *rows]))
    assert found.services.containers.names == ["A"]
    for miss, words in zip(
        misses(found), ["no position", '"someday"', "2 visits", "more than 7"], strict=True
    ):
        assert words in miss
    with pytest.raises(InputError, match=r"No row.*\n.*row 2: It has no position"):
        read("sites", "name,lat,lon\nB,,\n")


def test_a_site_with_no_position_is_placed_by_its_corner_or_its_short_street():
    rows = ["12 Mill Ln", "Chepstow Rd & Mill Ln", "5 Chepstow Rd", "Mill Lone"]
    found = taken("sites", "\n".join(["Address,Kg", *(f"{row},90" for row in rows)]), streets=STREETS)
    assert [(one.name, (one.lat, one.lon)) for one in found.services.containers.sites] == [
        ("12 Mill Ln", pytest.approx(lat_lon(900, 50), abs=1e-6)),
        ("Chepstow Rd & Mill Ln", lat_lon(900, 0)),
    ]
    assert "Chepstow Road is too long" in misses(found)[0] and 'Did you mean "Mill Lane"' in misses(found)[1]


def test_sites_with_no_name_of_their_own_are_named_by_their_row_and_street():
    at = "{},{}".format(*lat_lon(500, 5))
    rows = [f"{label},{at}" for label in ("Market", "", "Glass", "Glass", "4711")]
    assert taken("sites", "\n".join(["Id,Lat,Lon", *rows]), streets=STREETS).services.containers.names == [
        "Market",
        "Container 3 by Chepstow Road",
        "Glass 4 by Chepstow Road",
        "Glass 5 by Chepstow Road",
        "Container 4711 by Chepstow Road",
    ]


def test_kerbs_are_swept_on_the_days_of_their_day_column():
    rows = ["Monday,8:00-10:00,Elm St", "Tuesday,8-10am,Elm St", "1st & 3rd Wed,1-3pm,Oak St"]
    sweepers = read("kerbs", "\n".join(["Sweeping day,Hours,Street", *rows])).sweepers
    assert [(period.name, period.days, period.start) for period in sweepers.periods] == [
        ("Monday 8:00 to 10:00", "Mon", "8:00"),
        ("Tuesday 8:00 to 10:00", "Tue", "8:00"),
        ("1st 3rd Wed 13:00 to 15:00", "1st 3rd Wed", "13:00"),
    ]
    assert [row.period for row in sweepers.kerbs] == [period.name for period in sweepers.periods]
    zoned = read(
        "kerbs", "Period,Day,Start,End,Street\nA,Mon,8,9,Elm St\nA,Thu,9,10,Elm St\nB,Fri,8,9,Oak St"
    )
    assert [period.name for period in zoned.sweepers.periods] == ["A, Monday", "A, Thursday", "B"]


def test_travel_times_find_their_stations_however_they_are_spelt_and_strangers_are_all_listed():
    harbour = read("stations", "Station,Loads\nNorth St. Pier,3\n")
    rows = ["LANDFILL,north street pier,30", "Landfill,Peir,5", "Quay,Landfill,5"]
    found = taken("times", "\n".join(["From,To,Minutes", *rows]), services=harbour)
    assert [(one.start, one.end) for one in found.services.barges.times] == [("Landfill", "North St. Pier")]
    assert [miss[:13] for miss in misses(found)] == ['row 3: "Peir"', 'row 4: "Quay"']


def test_sites_as_people_save_them():
    text = "Bins\n\nSITE;Lat;Lon;Load (t);Frequency;Days\n =1+1 ;48,1;11,2;0,25;;mon-wed\nB;48,2;11,3;;2;\n"
    first, second = read("sites", text).containers.sites
    assert (first.name, first.lat, first.kg, first.days, second.per_week) == (
        "=1+1",
        48.1,
        250,
        "Mon Tue Wed",
        2,
    )


def test_stations_times_and_tides():
    barges = read("stations", "station,barges,lat,lon\nPier,3,48.1,11\nLandfill,,48,11\n").barges
    assert (barges.stations[0].loads, barges.landfill.lat, len(barges.stations)) == (3, 48, 1)
    square, listed = "Place,Tip,Pier\nTip,0,1.5\nPier,,0\n", "From,To,Hours\nTip,Pier,1.5\n"
    with pytest.raises(FileQuestion, match="which unit"):
        read("times", square)
    assert read("times", square, {"minutes_unit": "h"}) == read("times", listed)
    assert read("times", listed).barges.times[0].minutes == 90
    (tide,) = read("tides", "Time,Current (knots)\n7h30,-2\n").barges.tides
    assert (tide.start, tide.current_kmh) == ("7:30", -3.704)


def test_kerbs_bring_their_periods():
    sweepers = read(
        "kerbs", "Period,Start,End,Street,Side\nMon,8:00,9:30,Elm St,N\nMON.,,,Oak St,\n"
    ).sweepers
    assert [(row.street, row.side) for row in sweepers.kerbs] == [("Elm St", "north"), ("Oak St", "both")]
    assert [(period.name, period.seconds) for period in sweepers.periods] == [("Mon", 5400)]
    assert sweepers.replace(periods=[{"name": "Tue"}]).kerbs[1].period == "Tue"
