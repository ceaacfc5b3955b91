"""The council brief: `council_brief` works it out once, and `brief_pdf` and `brief_html` lay it out.

See docs/brief.md.
"""

from solver.files.brief.content import Brief, council_brief
from solver.files.brief.html import brief_html
from solver.files.brief.pdf import brief_pdf

__all__ = ["Brief", "brief_html", "brief_pdf", "council_brief"]
