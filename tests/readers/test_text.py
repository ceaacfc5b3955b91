"""Text files in the encodings that people save them in."""

import pytest

from solver.model.errors import InputError
from solver.readers.text import decode


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_is_read_without_a_warning_and_with_plain_line_ends(encoding):
    assert decode("Street\r\nRue de l'E\u0301glise\r".encode(encoding), "t") == (
        "Street\nRue de l'Église\n",
        "",
    )


@pytest.mark.parametrize(
    ("name", "code_page"),
    [
        ("Hauptstraße, Königsweg", "cp1252"),
        ("Łąkowa, Świętokrzyska", "cp1250"),
        ("улица Ленина, Садовая улица", "cp1251"),
    ],
)
def test_a_code_page_is_guessed_and_the_guess_shown(name, code_page):
    text, warning = decode(f"Street\n{name}".encode(code_page), "t.csv")
    assert text == f"Street\n{name}"
    assert f"read as {code_page}. Line 2 became: {name}" in warning


def test_a_given_code_page_replaces_the_guess_but_not_unicode():
    assert (
        decode("Οδός".encode("cp1253"), "t", "cp1253")
        == decode("Οδός".encode(), "t", "cp1253")
        == ("Οδός", "")
    )


@pytest.mark.parametrize(
    ("data", "code_page", "words"),
    [
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "", "not a text file"),
        (b"\xef\xbb\xbfab\xff", "", "damaged at byte"),
        ("Königsstraße\n".encode() + b"\xe9 ", "", "line 2: the letters are in an unknown encoding"),
        (b"caf\xe9", "no-such-page", "unknown encoding"),
    ],
)
def test_what_cannot_be_decoded_is_refused(data, code_page, words):
    with pytest.raises(InputError, match=words):
        decode(data, "t", code_page)
