#!/bin/sh
# Usage: run.sh SECONDS [FUZZER...]
# Runs each fuzzer, or those named, in a copy of the source whose kernel is built under
# AddressSanitizer. Needs clang and atheris. A finding is written to the current folder as crash-*.
set -eu
seconds=$1
shift
if [ $# = 0 ]; then
    set -- core kernel models corpora tokenizer
fi

findings=$PWD/
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
cp -r nltk_dms corpora_readers tests "$copy"
cd "$copy"

find nltk_dms -name '*.so' -delete
include=$(python -c 'import sysconfig; print(sysconfig.get_path("include"))')
clang -shared -fPIC -g -O1 -ffp-contract=off -fsanitize=address,fuzzer-no-link -I"$include" \
    nltk_dms/kernel/*/*.c -o nltk_dms/kernel/_core.so

runtime=$(python -c 'import atheris; print(atheris.path())')/asan_with_fuzzer.so
# Python's own allocator would hide an overrun, and Python does not free everything at exit.
export PYTHONMALLOC=malloc
export ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1
# Keeping a stack trace for each allocation, and much freed memory, would take most of the time.
ASAN_OPTIONS=$ASAN_OPTIONS:malloc_context_size=0:quarantine_size_mb=8

# The core's own fuzzer needs no Python.
run_core() {
    clang -g -O1 -fsanitize=address,undefined,fuzzer -fno-sanitize-recover=all -o fuzz_core \
        tests/kernel/fuzz_core.c $(find nltk_dms/kernel -name '*.c' ! -path '*/python/*')
    ./fuzz_core "$@"
}

for fuzzer in "$@"; do
    command="env LD_PRELOAD=$runtime python -m tests.fuzz.$fuzzer"
    if [ "$fuzzer" = core ]; then
        command=run_core
    fi
    $command -max_total_time="$seconds" -rss_limit_mb=6000 -artifact_prefix="$findings" \
        -entropic_scale_per_exec_time=1
done
