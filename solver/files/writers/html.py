"""An HTML file that stands alone: Leaflet is copied into it, and it fetches nothing."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from xstatic.pkg import leaflet


def standalone_html(template: Path, data: Any, assets: Sequence[str], **values: Any) -> str:
    """The template gets `styles`, `scripts` and `data` too. `assets` are .css and .js files beside it.

    Names reach the page as escaped text or as data, never as part of a template or a script.
    """
    folder, vendor = template.parent, Path(leaflet.BASE_DIR)
    templates = Environment(loader=FileSystemLoader(folder), autoescape=True, undefined=StrictUndefined)
    paths = [vendor / "leaflet.css", vendor / "leaflet.js", *(folder / name for name in assets)]
    page = templates.get_template(template.name).render(
        styles=[path.read_text("utf-8") for path in paths if path.suffix == ".css"],
        scripts=[path.read_text("utf-8") for path in paths if path.suffix == ".js"],
        data=json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c"),
        **values,
    )
    return page.encode(errors="replace").decode()
