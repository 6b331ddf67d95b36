/* The word lists and the sentence model of knowledge.py, as tables. */

#ifndef NLTK_DMS_TOKENIZE_KNOWLEDGE_H
#define NLTK_DMS_TOKENIZE_KNOWLEDGE_H

#include "characters.h"
#include "tokenize.h"

/* The word lists that the rules read, as bits, in the order of LIST_NAMES in knowledge.c. */
enum {
    LEADING = 1 << 0,
    TITLES = 1 << 1,
    INNER = 1 << 2,
    CLOSING = 1 << 3,
    TRAILING = 1 << 4,
    LETTERED = 1 << 5,
    NUMBERING = 1 << 6,
    STARTERS = 1 << 7,
    UNFINISHED = 1 << 8,
    ELISIONS = 1 << 9,
    FUSED = 1 << 10,
    CONJUNCTIONS = 1 << 11,
    COMMON = 1 << 12,
};
enum { LIST_COUNT = 13 };

/* The fields of reference.clues.Clues, in the order of CLUE_NAMES. */
typedef enum {
    CLUE_STOP,
    CLUE_ENDING,
    CLUE_LEFT_WORD,
    CLUE_LEFT_SHAPE,
    CLUE_LEFT_KIND,
    CLUE_RIGHT_WORD,
    CLUE_RIGHT_SHAPE,
    CLUE_RIGHT_KIND,
    CLUE_RIGHT_CASE,
    CLUE_RIGHT_ENDING,
    CLUE_EARLIER_CASE,
    CLUE_LATER_CASE,
    CLUE_FIRST_CASE,
    CLUE_LENGTH,
    CLUE_BRACKET,
    CLUE_COUNT,
} Clue;

/* One table of the sentence model. A key hashes the hashes of its clues' values. */
typedef struct {
    Clue clues[CLUE_COUNT];
    size_t clue_count;
    HashMap weights;
} Votes;

struct Tokenizer {
    HashMap words; /* From a word in lower case to the bits of its lists. */
    VECTOR(Votes) model;
    Traits ascii_traits[ASCII_END];
};

static inline uint64_t hash_slice(Slice text) {
    uint64_t hash = EMPTY_HASH;
    for (ptrdiff_t i = 0; i < text.size; i++) {
        hash = hash_onto(hash, text.stand_ins[i]);
    }
    return hash;
}

static inline uint64_t hash_in_lower_case(Slice text) {
    uint64_t hash = EMPTY_HASH;
    for (ptrdiff_t i = 0; i < text.size; i++) {
        hash = hash_onto(hash, lower(text.stand_ins[i]));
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
