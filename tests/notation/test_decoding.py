import pytest

from grader.notation.decoding import decode
from grader.notation.errors import NotationError


@pytest.mark.parametrize(
    ("text", "encodings"),
    [
        ("S → aSb | ε\r\n", "utf-8 utf-8-sig utf-16 utf-16-le utf-16-be utf-32 cp932 gbk cp949 cp950 euc_jp"),
        ("S -> aSb | ε", "cp1253 cp437"),
        ("S -> aSb │ λ", "cp932 gbk"),
        ("S —> a｜b", "gbk"),
        ("Übung 2\nS ® aS’\u00a0| b", "cp1252"),
        ("S à aSb", "cp1252 latin-1"),
        ("Грамматика для первой задачи\nS -> aSb | ab", "cp1251"),
    ],
)
def test_text_comes_back_from_each_encoding(text, encodings):
    for encoding in encodings.split():
        assert decode(text.encode(encoding)) == text, encoding


@pytest.mark.parametrize(
    ("data", "what"),
    [
        (b"%PDF-1.7\n", "a PDF file"),
        (b"PK\x03\x04\x14\x00word/document.xml", "a Word document"),
        (b"PK\x03\x04\x14\x00answer.txt", "a compressed archive"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "Office document"),
        (b"{\\rtf1\\ansi S -> a}", "rich text"),
        (b"\x89PNG\r\n\x1a\n", "a picture"),
        (b"\xff\xd8\xff\xe0", "a picture"),
        (b"\x00\x00\x00\x18ftypheic", "a picture"),
        (b"\x7fELF\x02\x01\x01", "a binary file"),
    ],
)
def test_another_kind_of_file_is_told_what_it_is_and_what_to_send(data, what):
    with pytest.raises(NotationError, match=rf"{what}.*\.txt"):
        decode(data)


def test_a_stray_byte_does_not_garble_the_rest():
    with pytest.raises(NotationError, match=r"Line 2: .*UTF-8"):
        decode("S → aA\r\nA -> b".encode() + b"\xa0")


def test_a_file_that_breaks_the_promise_of_its_mark_is_damaged():
    with pytest.raises(NotationError, match="damaged"):
        decode("S -> a".encode("utf-16")[:-1])
