/* The stand-ins of alphabet.py, their kinds, and slices of a sketch. */

#ifndef NLTK_DMS_TOKENIZE_ALPHABET_H
#define NLTK_DMS_TOKENIZE_ALPHABET_H

#include "../common/text.h"

/* The stand-ins that are not themselves. */
enum {
    BREAK = '\f',
    SYMBOL = 0xA7,
    ACCENT = 0xA8,
    EMOJI = 0xA9,
    CASELESS = 0xAA,
    OPENING_QUOTE = 0xAB,
    ELLIPSIS = 0xAC,
    INVISIBLE = 0xAD,
    DASH = 0xAF,
    BULLET = 0xB0,
    PLACEHOLDER = 0xB6,
    FILLING = 0xB7,
    CLOSING_QUOTE = 0xBB,
    CAPITAL = 0xC0,
    SMALL = 0xE0,
};

/* The kinds of stand-in, as bits. */
enum {
    CAPITALS = 1 << 0,
    SMALLS = 1 << 1,
    OTHER_LETTERS = 1 << 2,
    DIGITS = 1 << 3,
    SOFT_SPACES = 1 << 4, /* A sentence may run across these. */
    STOPS = 1 << 5,
    OPENERS = 1 << 6,
    CLOSERS = 1 << 7,
    QUOTES = 1 << 8,
    MARKS = 1 << 9, /* No word holds one of these. */
    BREAKS = 1 << 10,
    SPACES = SOFT_SPACES | BREAKS,
    LETTERS = CAPITALS | SMALLS | OTHER_LETTERS,
    ALPHANUMERICS = LETTERS | DIGITS,
};

#define TEN(first, kind) [first] = kind, kind, kind, kind, kind, kind, kind, kind, kind, kind
#define TWENTY_SIX(first, kind)                                                                    \
    TEN(first, kind), TEN(first + 10, kind), kind, kind, kind, kind, kind, kind

static const uint16_t KINDS[256] = {
    TWENTY_SIX('A', CAPITALS),
    TWENTY_SIX('a', SMALLS),
    TEN('0', DIGITS),
    [CAPITAL] = CAPITALS,
    [SMALL] = SMALLS,
    [CASELESS] = OTHER_LETTERS,
    [ACCENT] = OTHER_LETTERS,
    [' '] = SOFT_SPACES,
    ['\n'] = SOFT_SPACES,
    [BREAK] = BREAKS,
    ['.'] = STOPS,
    ['?'] = STOPS | MARKS,
    ['!'] = STOPS | MARKS,
    [ELLIPSIS] = STOPS | MARKS,
    ['\''] = OPENERS | CLOSERS,
    ['_'] = OPENERS | CLOSERS,
    ['*'] = OPENERS | CLOSERS | MARKS,
    ['"'] = OPENERS | CLOSERS | QUOTES | MARKS,
    ['`'] = OPENERS | QUOTES | MARKS,
    [OPENING_QUOTE] = OPENERS | QUOTES | MARKS,
    [CLOSING_QUOTE] = CLOSERS | QUOTES | MARKS,
    ['('] = OPENERS | MARKS,
    ['['] = OPENERS | MARKS,
    ['{'] = OPENERS | MARKS,
    ['<'] = OPENERS | MARKS,
    [')'] = CLOSERS | MARKS,
    [']'] = CLOSERS | MARKS,
    ['}'] = CLOSERS | MARKS,
    ['>'] = CLOSERS | MARKS,
    [';'] = MARKS,
    ['@'] = MARKS,
    ['#'] = MARKS,
    ['$'] = MARKS,
    ['%'] = MARKS,
    ['&'] = MARKS,
    [DASH] = MARKS,
    [BULLET] = MARKS,
    [EMOJI] = MARKS,
    [PLACEHOLDER] = MARKS,
};

/* Some stand-ins in a row. It takes the place of a str in the reference, and owns nothing. */
typedef struct {
    const uint8_t *stand_ins;
    ptrdiff_t size;
} Slice;

static inline Slice slice(Slice whole, ptrdiff_t start, ptrdiff_t end) {
    return (Slice){whole.stand_ins + start, end - start};
}

/* The stand-in at a position, or 0 outside the slice. No stand-in is 0. */
static inline uint8_t at(Slice sketch, ptrdiff_t position) {
    return (size_t)position < (size_t)sketch.size ? sketch.stand_ins[position] : 0;
}

static inline uint8_t last_of(Slice sketch) {
    return at(sketch, sketch.size - 1);
}

static inline bool is_kind(uint8_t stand_in, unsigned kinds) {
    return (KINDS[stand_in] & kinds) != 0;
}

static inline bool is_at(Slice sketch, ptrdiff_t position, unsigned kinds) {
    return is_kind(at(sketch, position), kinds);
}

/* Whether a character is one of these ASCII ones. */
static inline bool is_among(uint32_t character, const char *choices) {
    for (; *choices; choices++) {
        if (character == (uint32_t)*choices) {
            return true;
        }
    }
    return false;
}

/* The end of the run of these kinds that starts at the position. */
static inline ptrdiff_t skip(Slice sketch, ptrdiff_t position, unsigned kinds) {
    while (is_at(sketch, position, kinds)) {
        position++;
    }
    return position;
}

/* The start of the run of these kinds that ends at the position. */
static inline ptrdiff_t skip_back(Slice sketch, ptrdiff_t position, unsigned kinds) {
    while (is_at(sketch, position - 1, kinds)) {
        position--;
    }
    return position;
}

/* The end of the run of one stand-in that starts at the position. */
static inline ptrdiff_t skip_repeats(Slice sketch, ptrdiff_t position, uint8_t stand_in) {
    while (at(sketch, position) == stand_in) {
        position++;
    }
    return position;
}

/* The start of the run of one stand-in that ends at the position. */
static inline ptrdiff_t skip_repeats_back(Slice sketch, ptrdiff_t position, uint8_t stand_in) {
    while (at(sketch, position - 1) == stand_in) {
        position--;
    }
    return position;
}

/* The first position of a stand-in from `start` on, or the slice's size. */
static inline ptrdiff_t find(Slice sketch, ptrdiff_t start, uint8_t stand_in) {
    const uint8_t *found =
        memchr(sketch.stand_ins + start, stand_in, (size_t)(sketch.size - start));
    return found ? found - sketch.stand_ins : sketch.size;
}

static inline uint8_t lower(uint8_t stand_in) {
    return stand_in >= 'A' && stand_in <= 'Z' ? (uint8_t)(stand_in - 'A' + 'a') : stand_in;
}

/* Whether these characters stand at the position. Their small letters also match capitals. */
static inline bool matches(Slice sketch, ptrdiff_t position, const char *expected) {
    for (ptrdiff_t i = 0; expected[i]; i++) {
        if (lower(at(sketch, position + i)) != (uint8_t)expected[i]) {
            return false;
        }
    }
    return true;
}

/* Whether letters may be "cannot", "gonna" or the like: five or six, with the third and the fourth
 * alike. They are followed by PADDING readable bytes, so this needs no branch. */
static inline bool has_fused_form(Slice word) {
    bool has_size = (word.size == 5) | (word.size == 6);
    bool is_doubled = ((word.stand_ins[2] ^ word.stand_ins[3]) & ~('a' ^ 'A')) == 0;
    return has_size & is_doubled;
}

#endif
