"""Invented documents, written in each layout without the package's own writers."""

import json

from corpora_readers.formats.json_lines import HUGGINGFACE_TAGS

NOTES = [
    [
        [("Café", "NN"), ("pain", "NN"), ("eased", "VBD"), (".", ".")],
        [("#", "#"), ("4", "CD"), ("and/or", "CC"), ("_", "NFP"), ("naïve", "JJ"), (".", ".")],
    ],
    [[("She", "PRP"), ("slept", "VBD"), ("(", "-LRB-"), ("well", "RB"), (".", ".")]],
]


def sentences_of(documents):
    return [sentence for document in documents for sentence in document]


def columns(row, mark="", separator="\t"):
    def write(documents):
        text = ""
        for d, document in enumerate(documents):
            text += mark.format(d=d)
            for sentence in document:
                for i, (word, tag) in enumerate(sentence):
                    values = {"d": d, "i": i, "n": i + 1, "w": word, "t": tag, "end": len(word)}
                    text += separator.join(cell.format(**values) for cell in row.split()) + "\n"
                text += "\n"
        return text

    return write


def each_sentence(write):
    return lambda documents: "".join(map(write, sentences_of(documents)))


def escaped(word):
    return word.replace("(", "-LRB-").replace(")", "-RRB-").replace("/", "\\/")


def tree(sentence):
    leaves = "\n      ".join(f"({tag} {escaped(word)})" for word, tag in sentence)
    return f"(TOP (S (NP-SBJ (-NONE- *PRO*))\n    (VP {leaves})))\n\n"


def onf(sentence):
    plain = " ".join(word for word, _ in sentence)
    return (
        f"{'-' * 120}\n\nPlain sentence:\n---------------\n    {plain}\n\n"
        f"Tree:\n-----\n    {tree(sentence)}Leaves:\n-------\n    0   (x\n\n"
    )


def joined(joint, between=" ", before="", after="\n"):
    return each_sentence(lambda pairs: before + between.join(map(joint.join, pairs)) + after)


def huggingface(documents):
    number = HUGGINGFACE_TAGS["huggingface-v12"].index
    return "".join(
        json.dumps({"document_id": f"note{d}", "sentences": [
            {"words": [w for w, _ in pairs], "pos_tags": [number(t) for _, t in pairs]}
            for pairs in document
        ]}) + "\n"
        for d, document in enumerate(documents)
    )  # fmt: skip


COLUMNS = {
    "conllu": columns("{n} {w} _ X {t} _ {i} dep _ _", "# newdoc id = note{d}\n# sent_id = 1\n"),
    "conllx": columns("{n} {w} {w} {t}x {t} _ {i} dep _ _"),
    "conll2008": columns("{n} {w} _ {t} FW {w} _ FW {i} DEP _"),
    "conll2009": columns("{n} {w} _ _ {t} FW _ _ {i} {i} DEP DEP _ _ _"),
    "conll2012": columns(
        "bc/demo/00/demo_{d} 0 {i} {w} {t} * - - - Ann * -",
        "#begin document (bc/demo/00/demo_{d}); part 000\n",
        "   ",
    ),
    "clearnlp": columns("{n} {w} {w} {t} _ {i} dep _ O"),
    "ctakes": columns("{n} {w} {w} {t} {i} dep"),
    "neuroner": columns("{w} note{d} 0 {end} {t} O", separator=" "),
    "conll2003": columns("{w} {t} B-NP O", "-DOCSTART- -X- -X- O\n\n", " "),
    "conll2000": columns("{w} {t} B-NP", separator=" "),
    "treetagger": columns("{w} {t} {w}"),
    "word-tag-head": columns("{w} {t} {i}"),
    "vertical": lambda documents: "".join(
        f'<text id="note{d}">\n' + columns("{w} {t} {w}")([document]).replace("\n\n", "\n</s>\n")
        for d, document in enumerate(documents)
    ),
    "id-word-tag": columns("{n} {w} {t}"),
    "word-lemma-tag": columns("{w} {w} {t}"),
    "two-column": columns("{w} {t}"),
}
WRITERS = {
    **COLUMNS,
    "trees": each_sentence(tree),
    "onf": each_sentence(onf),
    "treebank-pos": joined("/", " ]\n[ ", "=" * 38 + "\n\n[ ", " ]\n"),
    "genia": joined("/", "\n", after="\n" + "=" * 20 + "\n"),
    "word/TAG": joined("/"),
    "word_TAG": joined("_"),
    "word/TAG-rows": joined("/", "\n", after="\n\n"),
    "word_TAG-rows": joined("_", "\n", after="\n\n"),
    "jsonl": each_sentence(
        lambda pairs: (
            json.dumps({"tokens": [w for w, _ in pairs], "tags": [t for _, t in pairs]}) + "\n"
        )
    ),
    "medpost": joined("_", before="P00000001A01\n"),
}
MARK_DOCUMENTS = {"conllu", "conll2012", "neuroner", "conll2003", "vertical"}
