"""Parse XML, refusing document types and entities, which could name other files or expand without end."""

import io
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from solver.model.errors import InputError
from solver.readers.limits import MOST_NESTING, too_deep_error


def _entities_error(name: str) -> InputError:
    return InputError(f"{name} declares a document type or entities, which are not read. Export it again.")


def check_markup(content: bytes, name: str) -> None:
    """Refuse document types and entities in XML that another library will parse."""
    plain = content.replace(b"\0", b"") if b"\0" in content[:4] else content
    if b"<!DOCTYPE" in plain or b"<!ENTITY" in plain:
        raise _entities_error(name)


def elements(text: str, name: str, tags: set[str]) -> Iterator[Element]:
    """Each element with one of `tags`, once it is complete. Namespaces are dropped from all tags."""
    depth = 0
    source = io.StringIO(re.sub(r"\A\s*<\?xml[^>]*>", "", text))
    try:
        for event, element in iterparse(source, ("start", "end"), forbid_dtd=True):
            depth += 1 if event == "start" else -1
            if depth > MOST_NESTING:
                raise too_deep_error(name)
            if event == "end":
                element.tag = element.tag.rpartition("}")[2]
                if element.tag in tags:
                    yield element
                    element.clear()
    except DefusedXmlException:
        raise _entities_error(name) from None
    except ParseError as error:
        raise InputError(f"{name} is damaged or cut short ({error}). Export it again.") from None
