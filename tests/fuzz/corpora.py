"""Fuzz the corpus parsers: any bytes give sentences or a CorpusError, and filling loses nothing.

Run with `python -m tests.fuzz.corpora -max_total_time=60` (needs atheris).
The first byte of an input picks the layout, and the rest is the file.
"""

import io
import sys
import tempfile
import warnings
from pathlib import Path


def check(data):
    from corpora_readers import CorpusError, PartialSentence, fill_tags
    from corpora_readers.layouts import LAYOUTS, parse
    from corpora_readers.layouts.records import Request
    from corpora_readers.text import read_lines

    def read(content, **needs):
        parsed = parse(read_lines(io.BytesIO(content)), Request("fuzz", layout, **needs))
        return parsed, list(parsed.records)

    choice, content = data[0] if data else 255, data[1:]
    layout = LAYOUTS[choice] if choice < len(LAYOUTS) else None
    try:
        parsed, records = read(content)
    except CorpusError:
        return
    for record in records:
        assert record.tokens or record.partial
        assert all(word and tag != "" for word, tag in record.tokens)
        if len(record.tokens) < 50:
            assert PartialSentence.from_tagged(record.tokens).to_tagged() == record.tokens
    if parsed.layout in ("trees", "onf"):
        trees = read(content, needs_trees=True)[1]
        assert [leaves(r.tree) for r in trees] == [[w for w, _ in r.tokens] for r in records]
    if parsed.table and not content.startswith(b"\x1f\x8b"):
        # Writing back the tags that a file has must give the file.
        tagged, target = (record.tokens for record in records), io.BytesIO()
        fill_tags(io.BytesIO(content), target, lambda b: [next(tagged) for _ in b], layout=layout)
        assert target.getvalue() == content or b'"' in content  # a quoted tag comes back bare


def leaves(node):
    return [node] if isinstance(node, str) else [w for child in node[1:] for w in leaves(child)]


def seeds():
    from corpora_readers.layouts import LAYOUTS
    from tests.corpora_readers.layouts import NOTES, WRITERS, huggingface

    files = {layout: write(NOTES) for layout, write in WRITERS.items()}
    files["huggingface-v12"] = huggingface([NOTES[1]])
    files["columns"] = "note_id\tsent_id\ttoken\tpos\nn1\t1\t[**A b**]\tNNP\nn1\t2\tok\t_\n"
    files["kytea"] = "猫/名詞/ねこ が/助詞 １\\/２ 鳴く/動詞&名詞\n"
    files["kytea-partial"] = "子-猫/名詞|が 鳴?く\n"
    files["three-valued"] = "|子-猫/名詞|が_鳴_く|\n"
    for layout, text in files.items():
        yield bytes([LAYOUTS.index(layout)]) + text.encode()
        yield b"\xff" + text.encode()
    yield b"\xff" + files["two-column"].replace("\n", "\r\n").encode("utf-16")


if __name__ == "__main__":
    import atheris

    with atheris.instrument_imports(include=["corpora_readers"]):
        import corpora_readers.filling  # noqa: F401

    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as folder:
        for number, seed in enumerate(seeds()):
            Path(folder, str(number)).write_bytes(seed)
        atheris.Setup([*sys.argv, "-timeout=5", folder], check)
        atheris.Fuzz()
