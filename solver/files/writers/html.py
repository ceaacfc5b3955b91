"""Write an HTML file that stands alone: Leaflet and the palette are copied into it, and it fetches nothing."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from xstatic.pkg import leaflet

from solver.model import palette

#: The palette's single colours as CSS variables: BRAND_TINT is --brand-tint.
_PALETTE_CSS = " ".join(
    f"--{name.lower().replace('_', '-')}: {colour};"
    for name, colour in vars(palette).items()
    if name.isupper() and isinstance(colour, str)
)


def standalone_html(template: Path, data: Any, assets: Sequence[str], **values: Any) -> str:
    """Render a Jinja template with `values`, `data`, `styles` and `scripts`. `assets` are .css and .js files beside it.

    Names reach the page as escaped text or as data, never as part of a template or a script.
    """
    folder, vendor = template.parent, Path(leaflet.BASE_DIR)
    templates = Environment(loader=FileSystemLoader(folder), autoescape=True, undefined=StrictUndefined)
    paths = [vendor / "leaflet.css", vendor / "leaflet.js", *(folder / name for name in assets)]
    styles = [path.read_text("utf-8") for path in paths if path.suffix == ".css"]
    page = templates.get_template(template.name).render(
        styles=[f":root {{ {_PALETTE_CSS} }}", *styles],
        scripts=[path.read_text("utf-8") for path in paths if path.suffix == ".js"],
        data=json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c"),
        **values,
    )
    return page.encode(errors="replace").decode()
