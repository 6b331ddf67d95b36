#!/bin/sh
# Usage: run.sh [INPUTS]
# Builds the core's tests and its fuzzer with a C compiler alone, and runs them under the address and
# undefined-behaviour sanitizers, then the tests under ThreadSanitizer. Run it in the repository's
# root.
set -eu
inputs=${1:-3000}
build=$(mktemp -d)
trap 'rm -rf "$build"' EXIT

# Compile the core with these sanitizers. It is never shown Python's headers.
compile_core() {
    compile="${CC:-cc} -std=c11 -g -O1 -Wall -Wextra -Werror -fsanitize=$1 -fno-sanitize-recover=all"
    for source in nltk_dms/kernel/*/*.c; do
        case $source in
        */python/*) ;;
        *) $compile -c "$source" -o "$build/$(basename "$source" .c).o" ;;
        esac
    done
}

link() {
    $compile "$@" "$build"/*.o -lm -pthread -o "$build/program"
}

compile_core address,undefined
link tests/kernel/test_core.c
"$build/program"
link tests/kernel/fuzz_core.c tests/kernel/fuzz_main.c
"$build/program" "$inputs"

compile_core thread
link tests/kernel/test_core.c
# An older ThreadSanitizer cannot start where addresses are randomised as much as newer Linux does.
setarch "$(uname -m)" --addr-no-randomize "$build/program"
