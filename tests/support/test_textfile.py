import codecs
import io
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactdd.errors import InputError
from exactdd.support.textfile import clean_text, display_name, read_text, read_toml

TEXT = '# Schrödinger’s café\nclaim = "t <= 3"\n'
ENCODED = {
    **{name: TEXT.encode(name) for name in ("utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-32")},
    **{name: TEXT.encode(name) for name in ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")},
    "utf-16-be with a mark": codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
    "two marks": codecs.BOM_UTF8 + TEXT.encode("utf-8-sig"),
    "a mark before cp1252": codecs.BOM_UTF8 + TEXT.encode("cp1252"),
    "utf-8 with one byte of cp1252": TEXT.encode().replace("é".encode(), b"\xe9"),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "crlf converted twice": TEXT.replace("\n", "\r\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "ctrl-z": TEXT.encode() + b"\x1a",
}


@pytest.fixture
def saved(tmp_path):
    def save(data):
        (tmp_path / "saved.txt").write_bytes(data)
        return tmp_path / "saved.txt"

    return save


@pytest.mark.parametrize("form", ENCODED)
def test_every_way_to_save_a_text_reads_the_same(saved, form):
    assert read_text(saved(ENCODED[form])) == TEXT
    assert read_toml(saved(ENCODED[form])) == {"claim": "t <= 3"}


@pytest.mark.parametrize(
    ("comment", "encoding"), [("Привет…", "cp1251"), ("量子回路表", "shift_jis"), ("Größe à", "cp437"), ("量子", "gbk")]
)
def test_a_comment_in_a_legacy_code_page_changes_nothing(saved, comment, encoding):
    assert read_toml(saved(f"# {comment} x\nt = 3".encode(encoding))) == {"t": 3}


def test_standard_input_is_decoded_like_a_file(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(ENCODED["utf-16"])))
    assert read_text("-") == TEXT


def test_closed_standard_input_is_refused(monkeypatch):
    monkeypatch.setattr("sys.stdin", None)
    with pytest.raises(InputError, match="standard input is closed"):
        read_text("-")


def test_display_names():
    assert (display_name("-"), display_name(Path("é b.qasm"))) == ("<stdin>", "é b.qasm")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (b" \r\n\t", "is empty"),
        (codecs.BOM_UTF8, "is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
        (bytes(64), "binary"),
        (ENCODED["utf-16"][:-1], "damaged UTF-16"),
    ],
)
def test_what_is_not_text_is_refused(saved, data, cause):
    with pytest.raises(InputError, match=f"saved.txt: .*{cause}"):
        read_text(saved(data))


def test_what_is_not_a_file_is_refused(tmp_path):
    for path, cause in [(tmp_path / "none", "no such file"), (tmp_path, "a folder"), ("a\0b", "cannot be"), (3, "int")]:
        with pytest.raises(InputError, match=cause):
            read_text(path)


def test_a_file_past_the_size_limit_is_refused(tmp_path):
    with (tmp_path / "large").open("wb") as file:
        file.truncate(64 * 2**20 + 1)
    with pytest.raises(InputError, match="limit of 64 MiB"):
        read_text(tmp_path / "large")


@pytest.mark.parametrize(
    ("text", "cause"),
    [("a = 1\nb = ", "not valid TOML"), ("a = " + "[" * 5000, "too deeply"), ("a." * 5000 + "a = 1", "too deeply")],
    ids=["syntax", "arrays", "dotted key"],
)
def test_bad_toml_is_refused(saved, text, cause):
    with pytest.raises(InputError, match=f"saved.txt: .*{cause}"):
        read_toml(saved(text.encode()))


@given(st.lists(st.sampled_from(["\n", "\r", "\r\n", "\u2028"]), min_size=1))
def test_mixed_line_ends_keep_the_line_numbers(ends):
    assert clean_text("".join(f"x{end}" for end in ends), "text") == "x\n" * len(ends)
