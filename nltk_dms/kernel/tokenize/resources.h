/* The word lists and the sentence model of resources.py, as tables. */

#ifndef NLTK_DMS_TOKENIZE_RESOURCES_H
#define NLTK_DMS_TOKENIZE_RESOURCES_H

#include "characters.h"
#include "tokenize.h"

/* The word lists that the rules read, as bits, in the order of LIST_NAMES in resources.c. */
enum {
    LEADING = 1 << 0,
    TITLES = 1 << 1,
    INNER = 1 << 2,
    CITATIONS = 1 << 3,
    AMBIGUOUS = 1 << 4,
    CLOSING = 1 << 5,
    TRAILING = 1 << 6,
    USER = 1 << 7,
    LETTERED = 1 << 8,
    NUMBERING = 1 << 9,
    STARTERS = 1 << 10,
    INTERROGATIVES = 1 << 11,
    UNFINISHED = 1 << 12,
    LINKING = 1 << 13,
    SPEECH = 1 << 14,
    REPORTED = 1 << 15,
    PRONOUNS = 1 << 16,
    MODULES = 1 << 17,
    MEMBERS = 1 << 18,
    CODE = 1 << 19,
    INSTITUTIONS = 1 << 20,
    ELISIONS = 1 << 21,
    FUSED = 1 << 22,
    CONJUNCTIONS = 1 << 23,
    COMMON = 1 << 24,
};
enum { LIST_COUNT = 25 };

/* The fields of reference.features.Features, in the order of FEATURE_NAMES. */
typedef enum {
    FEATURE_STOP,
    FEATURE_ENDING,
    FEATURE_LEFT_WORD,
    FEATURE_LEFT_SHAPE,
    FEATURE_LEFT_KIND,
    FEATURE_RIGHT_WORD,
    FEATURE_RIGHT_SHAPE,
    FEATURE_RIGHT_KIND,
    FEATURE_RIGHT_CASE,
    FEATURE_RIGHT_ENDING,
    FEATURE_EARLIER_CASE,
    FEATURE_LATER_CASE,
    FEATURE_FIRST_CASE,
    FEATURE_LENGTH,
    FEATURE_BRACKET,
    FEATURE_COUNT,
} Feature;

/* One table of the sentence model. A key hashes the hashes of its features' values. */
typedef struct {
    Feature features[FEATURE_COUNT];
    size_t feature_count;
    HashMap weights;
} WeightedTemplate;

struct Tokenizer {
    HashMap words; /* From a word in lower case to the bits of its lists. */
    bool has_user_words;
    VECTOR(WeightedTemplate) model;
    Traits ascii_traits[ASCII_END];
};

static inline uint64_t hash_slice(Slice text) {
    uint64_t hash = EMPTY_HASH;
    for (ptrdiff_t i = 0; i < text.size; i++) {
        hash = hash_onto(hash, text.items[i]);
    }
    return hash;
}

static inline uint64_t hash_in_lower_case(Slice text) {
    uint64_t hash = EMPTY_HASH;
    for (ptrdiff_t i = 0; i < text.size; i++) {
        hash = hash_onto(hash, lower(text.items[i]));
    }
    return hash;
}

/* The bits of the lists that hold a word, in any case. */
static inline unsigned lists_of(const Tokenizer *tokenizer, Slice word) {
    return (unsigned)map_get(&tokenizer->words, hash_in_lower_case(word));
}

static inline bool is_listed(const Tokenizer *tokenizer, Slice word, unsigned lists) {
    return (lists_of(tokenizer, word) & lists) != 0;
}

#endif
