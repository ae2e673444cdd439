import os

import pytest

from sitegen.content.encodings.decoding import decode
from sitegen.content.files.opening import read_bytes
from sitegen.content.limits import DEFAULT_LIMITS
from tests.content.reading import error_of, refuse, warned

TEXT = "title: é 日本語 😀\nnext\n"


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_is_read_with_or_without_a_mark(encoding, mark):
    assert decode((mark + TEXT).encode(encoding), "a", refuse) == TEXT


@pytest.mark.parametrize("saved", [b"a\r\nb\n", b"a\rb\r", b"a\r\r\nb\r\r\n", b"a\r\nb\r\n\x1a"])
def test_any_line_end_is_one_newline(saved):
    assert decode(saved, "a", refuse) == "a\nb\n"


def test_windows_1252_warns_at_its_first_letter():
    text, warning = warned(decode, "a\nb “é” €".encode("cp1252"), "a")
    assert (text, warning.place) == ("a\nb “é” €", "a:2:3")


def test_a_byte_pasted_into_utf8_spoils_nothing_else():
    assert warned(decode, "日本語 it".encode() + b"\x92s", "a")[0] == "日本語 it’s"


def test_a_wide_file_that_is_cut_short_is_an_error_at_that_line():
    assert error_of(decode, "a\nb".encode("utf-16")[:-1], "a", refuse).line == 2


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_refused_and_not_waited_for(tmp_path):
    os.mkfifo(tmp_path / "a")
    assert "not a regular file" in error_of(read_bytes, str(tmp_path / "a"), "a", DEFAULT_LIMITS).message
