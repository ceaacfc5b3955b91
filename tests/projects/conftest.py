import pytest

from solver.projects import ProjectRecord, ProjectSaver, ProjectStore
from solver.projects.record import TownMap
from tests import towns


@pytest.fixture
def record():
    """A project with streets and a set-up, and nothing else."""
    return ProjectRecord(TownMap("Town", towns.town(*towns.grid(2, 2, homes=5))), towns.scenario())


@pytest.fixture
def store(tmp_path):
    return ProjectStore(tmp_path)


@pytest.fixture
def saver(store, record):
    """A tab that has saved that project once."""
    saver = ProjectSaver(store)
    saver.save(record)
    return saver
