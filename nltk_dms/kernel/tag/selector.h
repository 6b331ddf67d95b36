/* The selector, which chooses a model for a sentence: the twin of `Selector` in model/dynamic.py.
 */

#ifndef NLTK_DMS_SELECTOR_H
#define NLTK_DMS_SELECTOR_H

#include "tokens.h"

enum { SELECTOR_ZERO = 1 << 23, SELECTOR_UNIT = 1024 };

typedef struct {
    bool is_present;
    bool is_cosine;
    KeyTable words;
    uint32_t unknown;
    double threshold;
} Selector;

typedef VECTOR(uint64_t) Keys;

/* Fill a zeroed selector. The caller frees its table in any case. */
static Status selector_read(Selector *selector, const SelectorSpec *spec) {
    selector->is_present = true;
    selector->is_cosine = spec->is_cosine;
    selector->unknown = spec->unknown;
    selector->threshold = spec->threshold;
    return table_build_with_numbers(&selector->words, spec->words, PAYLOAD);
}

/* The key of the form by which the selector knows a word. */
INLINE uint64_t selector_key(const Selector *selector, const Forms *forms) {
    return form_value(forms, selector->is_cosine ? FORM_SIMPLE : FORM_LOWER, 0) & ~PAYLOAD;
}

static double mean_weight(const Selector *selector, const Sentence *sentence) {
    int64_t total = 0;
    for (size_t i = 0; i < sentence->length; i++) {
        uint32_t number = (uint32_t)(sentence->tokens[i].word->selection & PAYLOAD);
        total += (int64_t)(number > 0 ? number : selector->unknown) - SELECTOR_ZERO;
    }
    return (double)total / (SELECTOR_UNIT * (double)sentence->length);
}

static int compare_keys(const void *left, const void *right) {
    uint64_t a = *(const uint64_t *)left;
    uint64_t b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

static double cosine(const Selector *selector, const Sentence *sentence, uint64_t *keys) {
    for (size_t i = 0; i < sentence->length; i++) {
        keys[i] = sentence->tokens[i].word->selection;
    }
    qsort(keys, sentence->length, sizeof *keys, compare_keys);
    size_t distinct = 0;
    size_t shared = 0;
    for (size_t i = 0; i < sentence->length; i++) {
        if (i == 0 || keys[i] != keys[i - 1]) {
            distinct++;
            shared += (keys[i] & PAYLOAD) > 0;
        }
    }
    size_t domain_size = selector->words.count > 0 ? selector->words.count : 1;
    return (double)shared / sqrt((double)distinct * (double)domain_size);
}

/* How much a sentence of described words resembles the domain. False if memory ran out. */
static bool similarity_of(const Selector *selector, const Sentence *sentence, Keys *scratch,
                          double *similarity) {
    if (sentence->length == 0 || !selector->is_present) {
        *similarity = 0;
    } else if (!selector->is_cosine) {
        *similarity = mean_weight(selector, sentence);
    } else if (RESERVE(*scratch, sentence->length)) {
        *similarity = cosine(selector, sentence, scratch->items);
    } else {
        return false;
    }
    return true;
}

/* The paper's decision. A tagger with no selector has only the first model. */
INLINE int selector_choose(const Selector *selector, double similarity) {
    return selector->is_present && similarity <= selector->threshold ? GENERAL_MODEL : DOMAIN_MODEL;
}

#endif
