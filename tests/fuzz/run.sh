#!/bin/sh
# Fuzz for $1 seconds each, in a copy of the source whose kernel is built under AddressSanitizer.
# Needs clang and atheris. A finding is written to the current folder as crash-*.
set -eu
found=$PWD/
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
cp -r nltk_dms corpora_readers tests "$copy"
cd "$copy"
rm -f nltk_dms/decoding/_kernel*
clang -shared -fPIC -g -O1 -fsanitize=address,fuzzer-no-link \
    -I"$(python -c 'import sysconfig; print(sysconfig.get_path("include"))')" \
    nltk_dms/decoding/kernel/module.c -o nltk_dms/decoding/_kernel.so
runtime=$(python -c 'import atheris; print(atheris.path())')/asan_with_fuzzer.so
LD_PRELOAD=$runtime ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1 PYTHONMALLOC=malloc \
    python -m tests.fuzz.models -max_total_time="$1" -rss_limit_mb=6000 -artifact_prefix="$found"
python -m tests.fuzz.corpora -max_total_time="$1" -artifact_prefix="$found"
