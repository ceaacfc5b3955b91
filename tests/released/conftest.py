from tests.pages.conftest import app, project

__all__ = ["app", "project"]
