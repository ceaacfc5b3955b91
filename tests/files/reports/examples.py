"""Two priced options, and helpers to read a report back."""

import csv
import io

from tests.studies.priced import option

TODAY, LONGER = option("7:30", 5, 7), option("8:00", 4, 8)


def rows(text):
    return list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"))))


def words(lines):
    return [" ".join(line.split()) for line in lines]
