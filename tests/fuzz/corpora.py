"""Fuzz the corpus parsers: any bytes give sentences or a CorpusError, and filling loses nothing.

Run with `python -m tests.fuzz.corpora -max_total_time=60` (needs atheris).
The first byte of an input picks the layout, the columns or a table of texts.
The rest is the file.
"""

import io
import re
import sys
import tempfile
import warnings
from pathlib import Path

DETECT = 255
TEXTS = 250
COLUMN_CHOICES = {254: (0, 1), 253: (1, 2), 252: ("token", "pos"), 251: ("word", "new")}
NEW_TAG = "ZZTAGZZ"
SEPARATORS_AND_BLANKS = "\t,;| \f\v\x1a"


def check(data):
    # The imports wait, so that atheris can instrument them.
    from corpora_readers import CorpusError
    from corpora_readers.formats import LAYOUTS
    from corpora_readers.inspection import column_layout
    from corpora_readers.io.text import read_lines

    choice = data[0] if data else DETECT
    content = data[1:]
    options = {
        "layout": LAYOUTS[choice] if choice < len(LAYOUTS) else None,
        "columns": COLUMN_CHOICES.get(choice),
    }
    try:
        lines = list(read_lines(io.BytesIO(content)))
    except CorpusError:
        return
    if choice == DETECT:
        assert column_layout(lines[:100], "fuzz.txt") in (None, *LAYOUTS)
    if choice == TEXTS:
        check_texts(content)
        return

    tagged = read(lines, options)
    if tagged:
        check_records(tagged.records)
        if tagged.layout in ("trees", "onf"):
            trees = read(lines, options, needs_trees=True).records
            assert [leaves(record.tree) for record in trees] == words(tagged.records)
    untagged = read(lines, options, needs_tags=False)
    if untagged and untagged.table and NEW_TAG not in "".join(lines):
        check_filling(content, lines, untagged, options)


def check_texts(content):
    """A table of texts is cut into rows that add up to it, and a new cell changes no other."""
    from corpora_readers import CorpusError
    from corpora_readers.inspection import inspect_lines
    from corpora_readers.io.text import Text

    lines = [line for block in Text(io.BytesIO(content)).blocks(keep_ends=True) for line in block]
    try:
        table = inspect_lines(lines, "fuzz.csv").text_field
        rows = list(table.rows(lines, "fuzz.csv")) if table else []
    except CorpusError as error:
        assert len(str(error)) < 1500
        return
    assert not table or "".join(row.written for row in rows) == "".join(lines)
    for row in rows:
        if row.cell_count and row.text is not None:
            kept, _, line_end = table.with_cell(row, NEW_TAG).rpartition(NEW_TAG)
            spare = SEPARATORS_AND_BLANKS + '"\r\n'
            assert kept.rstrip(spare) == row.written.rstrip(spare) and not line_end.strip(spare)


def read(lines, options, **needs):
    """The parsed file with its records in a list, or None if it is refused."""
    from corpora_readers import CorpusError
    from corpora_readers.formats.parsing import parse
    from corpora_readers.formats.records import Request, check_columns

    request = Request("fuzz", options["layout"], check_columns(options["columns"]), **needs)
    try:
        parsed = parse(lines, request)
        return parsed._replace(records=list(parsed.records))
    except CorpusError as error:
        assert len(str(error)) < 1000
        return None


def check_records(records):
    from corpora_readers import PartialSentence

    for record in records:
        assert record.tokens or record.partial
        assert all(word and tag != "" for word, tag in record.tokens)
        if len(record.tokens) < 50:
            assert PartialSentence.from_tagged(record.tokens).to_tagged() == record.tokens


def check_filling(content, lines, parsed, options):
    """Each token gets the new tag in place of its old one, and no other character changes."""
    from corpora_readers import CorpusError, fill_tags
    from corpora_readers.formats.columns.table import TagColumn
    from corpora_readers.io.text import read_lines

    def tag_sents(sentences):
        return [[(word, NEW_TAG) for word in sentence] for sentence in sentences]

    target = io.BytesIO()
    try:
        fill_tags(io.BytesIO(content), target, tag_sents, **options)
    except CorpusError:
        assert parsed.table.tag_column is not TagColumn.CERTAIN
        return
    old_tags = [tag for record in parsed.records for _, tag in record.tokens]
    if content.startswith(b"\x1f\x8b") or any("\n" in (tag or "") for tag in old_tags):
        return
    encoding = encoding_of(content)
    filled = list(read_lines(io.BytesIO(target.getvalue()), encoding))
    assert len(filled) == len(lines)
    replaced = []
    for before, after in zip(lines, filled, strict=True):
        if NEW_TAG in after:
            replaced.append(replaced_text(before, after))
        elif before != after:
            assert parsed.table.tag_column is TagColumn.NEW and parsed.table.header
    assert replaced == [bare(tag or "") for tag in old_tags]


def encoding_of(content):
    from corpora_readers.io.text import Text

    text = Text(io.BytesIO(content))
    list(text.pieces())
    return text.encoding


def replaced_text(before, after):
    """What stood where the new tag stands."""
    start, end = after.split(NEW_TAG)
    if not before.startswith(start):  # Separators were added before it.
        start = start.removesuffix('"')
        assert start.rstrip(SEPARATORS_AND_BLANKS) == before.rstrip(SEPARATORS_AND_BLANKS)
        return ""
    assert before.endswith(end)
    return bare(before[len(start) : len(before) - len(end)])


def bare(tag):
    return re.sub(r'["_\s\x1a]', "", tag)


def words(records):
    return [[word for word, _ in record.tokens] for record in records]


def leaves(node):
    return [node] if isinstance(node, str) else [w for child in node[1] for w in leaves(child)]


def seeds():
    from corpora_readers.formats import LAYOUTS
    from tests.corpora_readers.layouts import NOTES, WRITERS, huggingface

    files = {layout: write(NOTES) for layout, write in WRITERS.items()}
    files["huggingface-v12"] = huggingface([NOTES[1]])
    files["one-column"] = "token\nPain\neased\n.\n"
    files["kytea"] = "猫/名詞/ねこ が/助詞 １\\/２ 鳴く/動詞&名詞\n"
    files["kytea-partial"] = "子-猫/名詞|が 鳴?く\n"
    files["three-valued"] = "|子-猫/名詞|が_鳴_く|\n"
    for layout, text in files.items():
        yield bytes([LAYOUTS.index(layout)]) + text.encode()
        yield bytes([DETECT]) + text.encode()
    yield bytes([DETECT]) + files["two-column"].replace("\n", "\r\n").encode("utf-16")
    for sheet in [
        "note_id\tsent_id\ttoken\tpos\nn1\t1\t[**A b**]\tNNP\nn1\t2\tok\t_\n",
        'Ward 7\nSentence #,Word,POS,Tag\n1,",",",",O\n,"""",``,O\n,,,\n2,Go,,O\n',
        ';text;pos;tag\n0;Go;VERB;VB\n1;"\n";SPACE;_SP\n2;";";PUNCT;:\n',
        '```\nword,pos,x\nWort,Wortart,y\nGo,VB,"a\\"\r\nb"\n```\n',
        '"word" "pos"\n"1" "Go" "VB"\n"2" "." "."\n',
    ]:
        for choice in (DETECT, 251):
            yield bytes([choice]) + sheet.encode()
    for texts in [
        'Ward 7\nid\ttext\n1\t"Dear Ann,\n\tGo."\n2\t"No," I said\n',
        '```\ntext,id\n"A \\"b\\", c",1\n"d",2,,\n```\n',
        '{"data": {"text": "Go"}, "text": 42}\n{"text": null}\n',
    ]:
        yield bytes([TEXTS]) + texts.encode()


if __name__ == "__main__":
    import atheris

    with atheris.instrument_imports(include=["corpora_readers"]):
        import corpora_readers.filling
        import corpora_readers.inspection  # noqa: F401

    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as folder:
        for number, seed in enumerate(seeds()):
            Path(folder, str(number)).write_bytes(seed)
        atheris.Setup([*sys.argv, "-timeout=20", folder], check)
        atheris.Fuzz()
