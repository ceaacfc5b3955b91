"""Projects on disk, and as one file to pass on. See docs/projects.md."""

from solver.files.projects.archive import export_project, import_project
from solver.files.projects.record import ProjectRecord
from solver.files.projects.saver import Saver
from solver.files.projects.store import Store

__all__ = ["ProjectRecord", "Saver", "Store", "export_project", "import_project"]
