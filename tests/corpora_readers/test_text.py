import gzip
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpora_readers import CorpusError, CorpusWarning
from corpora_readers.io.text import MAX_LINE_LENGTH, Text, read_lines


class Trickle:
    """A pipe that gives a few bytes at a time."""

    def __init__(self, data, step):
        self.data, self.step = io.BytesIO(data), step

    def read(self, size):
        return self.data.read(min(size, self.step))


@given(
    lines=st.lists(st.text("aé猫 \f\u2028", min_size=1), max_size=5),
    end=st.sampled_from(["\n", "\r\n", "\r", "\r\r\n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32"]),
    step=st.integers(1, 9),
    zipped=st.booleans(),
)
def test_lines_are_the_same_however_the_bytes_arrive(lines, end, encoding, step, zipped):
    data = "".join(line + end for line in lines).encode(encoding)
    assert list(read_lines(Trickle(gzip.compress(data) if zipped else data, step))) == lines


def test_a_line_from_a_pipe_is_given_before_the_pipe_closes():
    reading, writing = os.pipe()
    with open(reading, "rb") as source, open(writing, "wb", buffering=0) as sink:
        sink.write(b"a\n")
        assert next(read_lines(source)) == "a"


def test_windows_1252_is_recognised_far_into_a_file():
    data = b"plain\n" * 50_000 + "“café”".encode("cp1252")
    with pytest.warns(CorpusWarning, match="Windows-1252"):
        assert list(read_lines(io.BytesIO(data)))[-1] == "“café”"


@pytest.mark.parametrize(
    ("text", "encoding", "name"),
    [
        *((text, "cp1252", "Windows-1252") for text in ["naïve", "“Hi”", "…", "5 µg", "“¿Él?”"]),
        ("子猫が鳴く。", "cp932", "Shift JIS"),
        ("子猫が鳴く。", "euc-jp", "EUC-JP"),
        ("привет мир, как дела", "cp1251", "Windows-1251"),
        ("今天天气很好，我们去公园。", "gbk", "GB 18030"),
    ],
)
def test_an_older_encoding_is_read_and_named(text, encoding, name):
    with pytest.warns(CorpusWarning, match=name):
        assert list(read_lines(io.BytesIO(text.encode(encoding)))) == [text]


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-32-le"])
@pytest.mark.parametrize("text", ["Hi", "café au lait", "子猫が鳴く。"])
def test_a_wide_encoding_needs_no_byte_order_mark(text, encoding):
    data = f"{text}\n".encode(encoding)
    assert list(read_lines(io.BytesIO(data))) == [text]
    assert list(read_lines(io.BytesIO(data), encoding[:6])) == [text]


def test_any_other_encoding_can_be_named():
    assert list(read_lines(io.BytesIO("γάτα".encode("cp1253")), "cp1253")) == ["γάτα"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("café\nnaïve\n".encode() + b"\xe9\n", ":3: these bytes are not utf-8"),
        (b"a plain line\nand a \0 in the next", ":2: found a NUL"),
        (gzip.compress(b"some text\n")[:-6], "gzip data is damaged"),
        (b"ok\n" + b"a" * (MAX_LINE_LENGTH + 1), ":2: the line is longer than"),
    ],
    ids=["damaged", "binary", "cut short", "long"],
)
def test_bad_input_is_refused_with_its_line(data, message):
    with pytest.raises(CorpusError, match=message):
        list(read_lines(io.BytesIO(data)))


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_pieces_keep_the_line_ends_and_still_place_a_fault(end):
    text = f"café{end}{end}au lait"
    assert "".join(Text(Trickle(text.encode("utf-8-sig"), 1)).pieces()) == text
    with pytest.raises(CorpusError, match=":3: found a NUL"):
        list(Text(Trickle(f"{text}\0".encode(), 5)).pieces())


def test_the_light_modules_import_no_heavy_library():
    code = (
        "import sys, corpora_readers.io.text, corpora_readers.tagsets\n"
        "from corpora_readers import Document, PartialSentence, fill_tags, write_corpus\n"
        "print({'nltk', 'numpy', 'scipy', 'sklearn', 'nltk_dms'} & set(sys.modules))"
    )
    root = Path(__file__).parents[2]
    assert subprocess.check_output([sys.executable, "-c", code], cwd=root).strip() == b"set()"
