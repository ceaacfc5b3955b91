"""Projects on disk, and as one file to pass on. See docs/projects.md."""

from solver.projects.archive import export_project, import_project
from solver.projects.record import ProjectRecord
from solver.projects.saver import Saver
from solver.projects.store import Store

__all__ = ["ProjectRecord", "Saver", "Store", "export_project", "import_project"]
