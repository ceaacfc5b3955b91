"""Store projects on disk, and export or import one as a single file. See docs/projects.md."""

from solver.projects.archive import export_project, import_project
from solver.projects.record import ProjectRecord
from solver.projects.saver import ProjectSaver
from solver.projects.store import ProjectStore

__all__ = ["ProjectRecord", "ProjectSaver", "ProjectStore", "export_project", "import_project"]
