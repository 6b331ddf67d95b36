/* Drives a libFuzzer target with random inputs. It knows no coverage, so it makes text from pieces
   that the rules care about. Usage: fuzz_core INPUTS. The same number gives the same inputs. */

#include "invented.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { RANDOM_START = 10, MOST_PIECES = 120 };

static const char *const PIECES[] = {
    " ",        " ",
    " ",        "\n",
    "\r\n",     ".",
    ". ",       "?",
    "!",        ",",
    "'",        "\"",
    "''",       "`",
    "-",        "(",
    ")",        "[**",
    "**]",      "_",
    "@",        ":",
    "1",        "2.5",
    "the",      "The",
    "bus",      "Dr",
    "n't",      "'s",
    "ed",       "ies",
    "cannot",   "é",
    "Σ",        "字",
    "😀",       "…",
    "”",        "-LRB-",
    "www.",     "\xED\xA0\x80",
    "\xE2\x80", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa",
};

static uint64_t next_random(uint64_t *state) {
    *state += 1;
    return mix(*state);
}

static void make_input(uint64_t *state, Bytes *input) {
    input->size = 0;
    const uint64_t count = RANDOM_START + next_random(state) % MOST_PIECES;
    for (uint64_t i = 0; i < count; i++) {
        const char byte = (char)next_random(state);
        const bool is_any_byte = i < RANDOM_START || next_random(state) % 30 == 0;
        const char *piece = PIECES[next_random(state) % COUNT_OF(PIECES)];
        CHECK(append_text(input, is_any_byte ? (Text){&byte, 1} : text_of(piece)));
    }
}

int main(int argument_count, char **arguments) {
    CHECK(argument_count == 2);
    const long count = atol(arguments[1]);
    uint64_t state = 0;
    Bytes input = {0};
    for (long i = 0; i < count; i++) {
        make_input(&state, &input);
        /* A copy with no room after it, so that reading past its end is seen. */
        uint8_t *exact = malloc(input.size);
        CHECK(exact != NULL);
        memcpy(exact, input.items, input.size);
        LLVMFuzzerTestOneInput(exact, input.size);
        free(exact);
    }
    free(input.items);
    printf("The core took %ld random inputs.\n", count);
    return 0;
}
