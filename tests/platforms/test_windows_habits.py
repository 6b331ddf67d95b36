"""The command with Windows-1252 pipes, and the replacing of files, which Windows is strict about.

Every platform runs these tests; ``tox -e cross`` runs them on a Python for Windows.
"""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import nltk_dms

# Neither word exists in Windows-1252, and the UTF-8 of the second has a byte that it lacks.
SENTENCE = "The 猫 likes рыба ."
TAGGED = "The/DT 猫/NN likes/VBZ рыба/NN ./."
FOLDER = Path("заметки")
# The command, but failing wherever our own code leaves a file's encoding to the locale.
STRICT_COMMAND = """
import warnings
from nltk_dms.cli.main import main

warnings.filterwarnings("error", category=EncodingWarning, module="nltk_dms|corpora_readers")
main()
"""


def run(*arguments, text=""):
    """What the command prints on a machine whose pipes and files default to Windows-1252."""
    environment = os.environ | {
        "PYTHONIOENCODING": "cp1252",
        "PYTHONUTF8": "0",
        "PYTHONWARNDEFAULTENCODING": "1",
        "PYTHONPATH": str(Path(nltk_dms.__file__).parents[1]),
    }
    command = [sys.executable, "-c", STRICT_COMMAND, *arguments]
    result = subprocess.run(command, input=text.encode(), capture_output=True, env=environment)
    assert result.returncode == 0, result.stderr.decode(errors="replace")
    return result.stdout.decode("utf-8")


@pytest.fixture(autouse=True)
def _in_a_folder_with_a_corpus(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    FOLDER.mkdir()
    for number in range(10):
        (FOLDER / f"{number}.txt").write_bytes(f"{TAGGED}\r\n".encode() * 5)


@pytest.fixture
def model():
    sentence = [tuple(token.split("/")) for token in TAGGED.split()]
    nltk_dms.DMSTagger.train([[sentence] * 5] * 10, progress=False).save("модель.dms")
    return "модель.dms"


def test_tag_passes_any_script_through_a_pipe(model):
    assert run("tag", "-m", model, text=f"{SENTENCE}\r\n").splitlines() == [TAGGED]


def test_tag_shares_a_folder_among_processes_and_replaces_its_outputs(model):
    Path("notes").mkdir()
    Path("notes/猫.txt").write_bytes(SENTENCE.encode())
    run("tag", "notes", "-m", model, "-o", "out", "--jobs", "2")
    Path("out/猫.txt").write_bytes(b"stale")
    run("tag", "notes", "-m", model, "-o", "out", "--overwrite")
    assert Path("out/猫.txt").read_bytes() == f"{TAGGED}\n".encode()


def test_tag_fills_in_the_file_that_it_reads(model):
    Path("words.tsv").write_bytes("".join(f"{word}\t_\r\n" for word in SENTENCE.split()).encode())
    run("tag", "words.tsv", "-m", model, "-o", "words.tsv")
    rows = [token.replace("/", "\t") + "\r\n" for token in TAGGED.split()]
    assert Path("words.tsv").read_bytes() == "".join(rows).encode()


def test_explain_prints_its_tables(model):
    assert "рыба" in run("explain", "-m", model, SENTENCE)


def test_train_replaces_a_model_and_info_describes_it(model):
    run("train", FOLDER, "-o", model, "--seed", "7654321")
    assert "7654321" in run("info", model).replace(",", "")


def test_evaluate_prints_its_tables_and_writes_its_report(model):
    (FOLDER / "0.txt").write_bytes(TAGGED.replace("猫/NN", "猫/名詞").encode())
    assert "名詞" in run("evaluate", FOLDER, "-m", model, "--html", "report.html")
    assert "名詞".encode() in Path("report.html").read_bytes()


def test_annotate_sends_a_batch_out_and_takes_it_back(model):
    Path("note.txt").write_bytes("The 犬 likes мясо .".encode())
    run("annotate", "note.txt", "-m", model, "-o", "work", "--export", "batch.csv")
    batch = Path("batch.csv").read_bytes()
    Path("batch.csv").write_bytes(batch.replace(b",,", b",NN,"))
    run("annotate", "-o", "work", "--import", "batch.csv")
    assert "мясо".encode() in Path("work/labels.conllu").read_bytes()


def test_a_model_that_is_in_use_can_be_replaced(model):
    tagger = nltk_dms.DMSTagger.load(model)
    nltk_dms.DMSTagger.train([[[("猫", "X"), ("犬", "Y")]] * 5] * 10, progress=False).save(model)
    assert tagger.tag(SENTENCE.split())[1] == ("猫", "NN")
    assert nltk_dms.DMSTagger.load(model).tag(["猫", "犬"]) == [("猫", "X"), ("犬", "Y")]
