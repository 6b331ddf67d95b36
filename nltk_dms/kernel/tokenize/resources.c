/* Building a tokeniser from its word lists and its sentence model. */

#include "resources.h"

static const char *const LIST_NAMES[LIST_COUNT] = {
    "leading",      "titles",         "inner",      "citations",    "ambiguous",
    "closing",      "trailing",       "user",       "lettered",     "numbering",
    "starters",     "interrogatives", "unfinished", "linking",      "speech",
    "reported",     "pronouns",       "modules",    "members",      "code",
    "institutions", "elisions",       "fused",      "conjunctions", "common",
};

static const char *const FEATURE_NAMES[FEATURE_COUNT] = {
    "stop",         "ending",      "left_word",  "left_shape", "left_kind",
    "right_word",   "right_shape", "right_kind", "right_case", "right_ending",
    "earlier_case", "later_case",  "first_case", "length",     "bracket",
};

static Slice slice_of(Buffer classes) {
    return (Slice){(const uint8_t *)classes.bytes, (ptrdiff_t)classes.size};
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

/* The feature with this name, or FEATURE_COUNT. */
static Feature feature_named(Text name) {
    int feature = 0;
    while (feature < FEATURE_COUNT && !are_equal(name, text_of(FEATURE_NAMES[feature]))) {
        feature++;
    }
    return (Feature)feature;
}

Status tokenizer_add_template(Tokenizer *tokenizer, Words features) {
    if (features.count > FEATURE_COUNT) {
        return MALFORMED;
    }
    WeightedTemplate table = {.feature_count = features.count};
    for (size_t i = 0; i < features.count; i++) {
        table.features[i] = feature_named(word_at(features, i));
        if (table.features[i] == FEATURE_COUNT) {
            return MALFORMED;
        }
    }
    if (!RESERVE(tokenizer->model, 1)) {
        return NO_MEMORY;
    }
    PUSH(tokenizer->model, table);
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
    WeightedTemplate *table = &tokenizer->model.items[tokenizer->model.size - 1];
    return map_set(&table->weights, hash, weight) ? OK : NO_MEMORY;
}
