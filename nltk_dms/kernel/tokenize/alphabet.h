/* The classes of alphabet.py, their kinds, and slices of a text. */

#ifndef NLTK_DMS_TOKENIZE_ALPHABET_H
#define NLTK_DMS_TOKENIZE_ALPHABET_H

#include "../common/text.h"

/* The classes that are not themselves. */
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

/* The kinds of class, as bits. */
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

/* Some classes in a row. It takes the place of a str in the reference, and owns nothing. */
typedef struct {
    const uint8_t *items;
    ptrdiff_t size;
} Slice;

static inline Slice slice(Slice whole, ptrdiff_t start, ptrdiff_t end) {
    return (Slice){whole.items + start, end - start};
}

/* The class at a position, or 0 outside the slice. No class is 0. */
static inline uint8_t at(Slice classes, ptrdiff_t position) {
    return (size_t)position < (size_t)classes.size ? classes.items[position] : 0;
}

static inline uint8_t last_of(Slice classes) {
    return at(classes, classes.size - 1);
}

static inline bool is_kind(uint8_t char_class, unsigned kinds) {
    return (KINDS[char_class] & kinds) != 0;
}

static inline bool is_at(Slice classes, ptrdiff_t position, unsigned kinds) {
    return is_kind(at(classes, position), kinds);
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

/* The end of the stretch of these kinds that starts at the position. */
static inline ptrdiff_t skip(Slice classes, ptrdiff_t position, unsigned kinds) {
    while (is_at(classes, position, kinds)) {
        position++;
    }
    return position;
}

#define IN_EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

/* The top bit of each of eight bytes of ASCII that lies in a range. Other bits mean nothing. */
INLINE uint64_t in_range(uint64_t bytes, uint8_t first, uint8_t last) {
    uint64_t from_first = bytes + IN_EACH_BYTE(ASCII_END - first);
    uint64_t past_last = bytes + IN_EACH_BYTE(ASCII_END - 1 - last);
    return from_first & ~past_last;
}

/* `skip` for ASCII's letters and digits, and with `has_spaces` for blanks too. It takes eight
   classes a step, since a loop over single ones is mispredicted at the end of every word. The
   classes must be followed by PADDING readable bytes. */
INLINE ptrdiff_t skip_ascii_words(Slice classes, ptrdiff_t position, bool has_spaces) {
    const uint64_t top_bits = IN_EACH_BYTE(ASCII_END);
    for (; position < classes.size; position += 8) {
        uint64_t eight = load_little_endian(classes.items + position);
        uint64_t ascii = eight & ~top_bits;
        uint64_t skipped = in_range(ascii | IN_EACH_BYTE('a' - 'A'), 'a', 'z');
        skipped |= in_range(ascii, '0', '9');
        skipped |= has_spaces ? in_range(ascii, ' ', ' ') : 0;
        uint64_t others = (eight | ~skipped) & top_bits;
        if (others != 0) {
            return LESSER(position + lowest_bit(others) / 8, classes.size);
        }
    }
    return classes.size;
}

/* The start of the stretch of these kinds that ends at the position. */
static inline ptrdiff_t skip_back(Slice classes, ptrdiff_t position, unsigned kinds) {
    while (is_at(classes, position - 1, kinds)) {
        position--;
    }
    return position;
}

/* The end of the stretch of one class that starts at the position. */
static inline ptrdiff_t skip_repeats(Slice classes, ptrdiff_t position, uint8_t char_class) {
    while (at(classes, position) == char_class) {
        position++;
    }
    return position;
}

/* The start of the stretch of one class that ends at the position. */
static inline ptrdiff_t skip_repeats_back(Slice classes, ptrdiff_t position, uint8_t char_class) {
    while (at(classes, position - 1) == char_class) {
        position--;
    }
    return position;
}

/* The first position of a class from `start` on, or the slice's size. */
static inline ptrdiff_t find(Slice classes, ptrdiff_t start, uint8_t char_class) {
    const uint8_t *found =
        memchr(classes.items + start, char_class, (size_t)(classes.size - start));
    return found ? found - classes.items : classes.size;
}

static inline uint8_t lower(uint8_t char_class) {
    return char_class >= 'A' && char_class <= 'Z' ? (uint8_t)(char_class - 'A' + 'a') : char_class;
}

/* Whether these characters stand at the position. Their small letters also match capitals. */
static inline bool matches(Slice classes, ptrdiff_t position, const char *expected) {
    for (ptrdiff_t i = 0; expected[i]; i++) {
        if (lower(at(classes, position + i)) != (uint8_t)expected[i]) {
            return false;
        }
    }
    return true;
}

/* Whether letters may be "cannot", "gonna" or the like: five or six, with the third and the fourth
 * alike. They are followed by PADDING readable bytes, so this needs no branch. */
static inline bool has_fused_form(Slice word) {
    bool has_size = (word.size == 5) | (word.size == 6);
    bool is_doubled = ((word.items[2] ^ word.items[3]) & ~('a' ^ 'A')) == 0;
    return has_size & is_doubled;
}

#endif
