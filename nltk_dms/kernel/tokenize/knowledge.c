/* Building a tokeniser from its word lists and its sentence model. */

#include "knowledge.h"

static const char *const LIST_NAMES[LIST_COUNT] = {
    "leading",      "titles",         "inner",      "citations",    "ambiguous",
    "closing",      "trailing",       "user",       "lettered",     "numbering",
    "starters",     "interrogatives", "unfinished", "linking",      "speech",
    "reported",     "speakers",       "modules",    "members",      "code",
    "institutions", "elisions",       "fused",      "conjunctions", "common",
};

static const char *const CLUE_NAMES[CLUE_COUNT] = {
    "stop",         "ending",      "left_word",  "left_shape", "left_kind",
    "right_word",   "right_shape", "right_kind", "right_case", "right_ending",
    "earlier_case", "later_case",  "first_case", "length",     "bracket",
};

static Slice slice_of(Buffer stand_ins) {
    return (Slice){(const uint8_t *)stand_ins.bytes, (ptrdiff_t)stand_ins.size};
}

Status tokenizer_new(Host *host, Tokenizer **tokenizer) {
    *tokenizer = calloc(1, sizeof **tokenizer);
    bool ok = *tokenizer != NULL;
    for (int code_point = 0; ok && code_point < ASCII_END; code_point++) {
        char character = (char)code_point;
        ok = ask_traits(host, (Text){&character, 1}, &(*tokenizer)->ascii_traits[code_point]);
    }
    return host_status(host, ok);
}

void tokenizer_free(Tokenizer *tokenizer) {
    if (tokenizer == NULL) {
        return;
    }
    for (size_t i = 0; i < tokenizer->model.size; i++) {
        map_free(&tokenizer->model.items[i].weights);
    }
    free(tokenizer->model.items);
    map_free(&tokenizer->words);
    free(tokenizer);
}

const char *word_list_name(int list) {
    return list >= 0 && list < LIST_COUNT ? LIST_NAMES[list] : NULL;
}

Status tokenizer_add_word(Tokenizer *tokenizer, int list, Buffer word) {
    if (word_list_name(list) == NULL) {
        return MALFORMED;
    }
    tokenizer->has_user_words |= (1 << list) == USER;
    uint64_t hash = hash_slice(slice_of(word));
    int32_t lists = map_get(&tokenizer->words, hash) | 1 << list;
    return map_set(&tokenizer->words, hash, lists) ? OK : NO_MEMORY;
}

/* The clue with this name, or CLUE_COUNT. */
static Clue clue_named(Text name) {
    int clue = 0;
    while (clue < CLUE_COUNT && !are_equal(name, text_of(CLUE_NAMES[clue]))) {
        clue++;
    }
    return (Clue)clue;
}

Status tokenizer_add_votes(Tokenizer *tokenizer, Words clues) {
    if (clues.count > CLUE_COUNT) {
        return MALFORMED;
    }
    Votes votes = {.clue_count = clues.count};
    for (size_t i = 0; i < clues.count; i++) {
        votes.clues[i] = clue_named(word_at(clues, i));
        if (votes.clues[i] == CLUE_COUNT) {
            return MALFORMED;
        }
    }
    if (!RESERVE(tokenizer->model, 1)) {
        return NO_MEMORY;
    }
    PUSH(tokenizer->model, votes);
    return OK;
}

Status tokenizer_add_weight(Tokenizer *tokenizer, Buffer values, int32_t weight) {
    if (tokenizer->model.size == 0) {
        return MALFORMED;
    }
    const Slice all = slice_of(values);
    uint64_t hash = EMPTY_HASH;
    ptrdiff_t start = 0;
    while (start < all.size) {
        ptrdiff_t end = find(all, start, ' ');
        hash = hash_onto(hash, hash_slice(slice(all, start, end)));
        start = end + 1;
    }
    Votes *votes = &tokenizer->model.items[tokenizer->model.size - 1];
    return map_set(&votes->weights, hash, weight) ? OK : NO_MEMORY;
}
