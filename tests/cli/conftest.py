import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from click.testing import CliRunner

import nltk_dms
from nltk_dms.cli.main import main
from tests.invented import upos_tagger

TAGGED = [
    "Pain/NN eased/VBD ./.",
    "The/DT otters/NNS swim/VBP ./.",
    "The/DT fever/NN rose/VBD ./.",
    "Nurses/NNS check/VBP the/DT café/NN ./.",
    "The/DT check/NN eased/VBD the/DT pain/NN ./.",
]
SENTENCES = [[tuple(token.rsplit("/", 1)) for token in line.split()] for line in TAGGED]

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and pseudo-terminals")


@pytest.fixture(scope="session")
def model(tmp_path_factory):
    path = tmp_path_factory.mktemp("model") / "tiny.dms"
    nltk_dms.DMSTagger.train([SENTENCES] * 10, progress=False).save(path)
    return str(path)


@pytest.fixture(scope="session")
def upos_model(tmp_path_factory):
    """A model that offers all four tag sets."""
    path = tmp_path_factory.mktemp("model") / "upos.dms"
    upos_tagger(None).save(path)
    return str(path)


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def corpus():
    for i in range(10):
        write(f"corpus/{'ward' if i % 2 else 'river'}/{i}.txt", "\n".join(TAGGED))
    return "corpus"


@pytest.fixture
def tag(model):
    """`tag` with the tiny model."""
    return lambda *args, **options: run("tag", "--model", model, *args, **options)


@pytest.fixture
def start():
    """Start the command as a process of its own, which does not outlive the test."""
    processes = []
    # In the background of a shell SIGINT is ignored, and a child would inherit that.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)

    def start(*args, python=(), **options):
        root = str(Path(nltk_dms.__file__).parent.parent)
        pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        command = [sys.executable, *python, "-m", "nltk_dms", *args]
        environment = {**os.environ, "PYTHONPATH": root}
        processes.append(subprocess.Popen(command, env=environment, **pipes | options))
        return processes[-1]

    yield start
    signal.signal(signal.SIGINT, inherited)
    for process in processes:
        with process:
            process.kill()


def run(*args, input=None, status=0):
    result = CliRunner().invoke(main, args, input, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def write(name, content):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return name


def contents(folder):
    """Every file under a folder, hidden ones too."""
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)
