"""On a real scheduler with two worker processes, all on the loopback interface."""

import os
import socket
import subprocess
import sys
from pathlib import Path

import pytest

import nltk_dms
from nltk_dms.pipeline.journal import JOURNAL_FILE
from tests.cli.conftest import contents, run, wait_until, write

distributed = pytest.importorskip("distributed")
dask = pytest.importorskip("dask")


@pytest.fixture(scope="module")
def cluster():
    """The scheduler's address, a client, and the workers, which nothing restarts."""
    environment = {**os.environ, "PYTHONPATH": str(Path(nltk_dms.__file__).parent.parent)}
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=0, **local) as scheduler,
        distributed.Client(scheduler, set_as_default=False) as client,
    ):
        command = [sys.executable, "-m", "dask", "worker", scheduler.scheduler_address]
        command += ["--nthreads=1", "--no-nanny", "--no-dashboard", "--host=127.0.0.1"]
        command += ["--dashboard-address=127.0.0.1:0"]
        workers = [subprocess.Popen(command, env=environment) for _ in range(2)]
        try:
            client.wait_for_workers(2, timeout=120)
            yield scheduler.scheduler_address, client, workers
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


def test_tuning_on_the_cluster_gives_the_same_model(cluster, corpus):
    address, client, _ = cluster
    options = ["train", corpus, "--set", 'tune={"C": [0.01, 1]}']
    run(*options, "-o", "here.dms")
    run(*options, "-o", "there.dms", "--scheduler", address)
    assert Path("here.dms").read_bytes() == Path("there.dms").read_bytes()
    done = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert sum(done.values()) > 0


def test_tag_table_in_map_partitions_gives_the_tokens_of_one_call(cluster):
    """As in docs/cluster.md."""
    import dask.dataframe as dd
    import pandas as pd

    def tokens_of(part):
        tokens = nltk_dms.tag_table(part["text"]).to_pandas()
        tokens["row"] = part["id"].to_numpy()[tokens["row"]]
        return tokens

    _, client, _ = cluster
    texts = ["The mice ran. They hid.", None, "Otters swim"] * 100 + [None] * 100
    reviews = pd.DataFrame({"id": range(1000, 1400), "text": texts})
    parts = dd.from_pandas(reviews, npartitions=8)
    tokens = parts.map_partitions(tokens_of, meta=tokens_of(reviews.head(0)))
    client.gather(
        client.compute(
            tokens.to_parquet(os.path.abspath("tokens"), write_index=False, compute=False)
        )
    )
    written = pd.concat(map(pd.read_parquet, sorted(Path("tokens").iterdir())), ignore_index=True)
    assert written.to_dict("list") == tokens_of(reviews).to_dict("list")


def test_a_worker_with_another_release_tags_nothing(cluster, tag, monkeypatch):
    write("notes/a.txt", "Pain eased.")
    monkeypatch.setattr("nltk_dms.pipeline.cluster.__version__", "0.0.1")
    result = tag("notes", "-o", "out", "--scheduler", cluster[0], status=1)
    assert "install 0.0.1 on every worker" in result.stderr
    assert not Path("out/a.txt").exists()


def test_every_task_checks_the_english_model_by_its_checksum(cluster):
    address, client, _ = cluster
    for i in range(200):
        write(f"notes/{i}.txt", "Pain eased.")
    altered = min(client.nthreads())

    def pretend(is_other_model):
        from nltk_dms.english.model import shipped_checksum
        from nltk_dms.pipeline import cluster

        cluster.shipped_checksum = (lambda: 1) if is_other_model else shipped_checksum

    client.run(pretend, True, workers=[altered])
    try:
        errors = run("tag", "notes", "-o", "out", "--scheduler", address, status=1).stderr
    finally:
        client.run(pretend, False, workers=[altered])
    refused = errors.count("a worker has another English model")
    assert refused > 0 and len(list(Path("out").glob("*.txt"))) == 200 - refused


def test_killing_a_worker_in_mid_run_changes_no_output(cluster, tag, start, model):
    address, client, workers = cluster
    for i in range(60):
        write(f"notes/{i % 3}/{i}.txt", f"The otters check the fever {i} .\n" * 3000)
    write("notes/bad.txt", "\0")
    options = ["notes", "--from", "tokens", "--to", "jsonl"]
    tag(*options, "-o", "here", status=1)

    process = start("tag", "--model", model, *options, "-o", "there", "--scheduler", address)
    wait_until(lambda: len(list(Path("there").rglob("*.jsonl"))) >= 5)
    workers[0].kill()
    assert len(list(Path("there").rglob("*.jsonl"))) < 60
    errors = process.communicate()[1].decode()
    assert "bad.txt:1:" in errors and "60 tagged, 0 already done, 1 failed" in errors
    assert process.returncode == 1 and len(client.nthreads()) == 1
    there, here = contents("there"), contents("here")
    assert sorted(there.pop(JOURNAL_FILE).split(b"\n")) == sorted(
        here.pop(JOURNAL_FILE).split(b"\n")
    )
    assert there == here

    rerun = tag(*options, "-o", "there", "--scheduler", address, status=1)
    assert "0 tagged, 60 already done, 1 failed" in rerun.stderr


def test_a_scheduler_that_does_not_answer_is_named(tag):
    write("notes/a.txt", "Pain eased.")
    with socket.socket() as deaf, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        result = tag("notes", "-o", "out", "--scheduler", address, status=1)
    assert f"cannot reach a Dask scheduler at {address}" in result.stderr


def test_a_missing_extra_gives_its_install_command(tag, monkeypatch):
    write("notes/a.txt", "Pain eased.")
    monkeypatch.setitem(sys.modules, "distributed", None)
    result = tag("notes", "-o", "out", "--scheduler", "unused", status=1)
    assert 'pip install "nltk-dms[cluster]"' in result.stderr
