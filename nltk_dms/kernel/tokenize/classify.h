/* A text as the rules see it: a class for each visible character.
 * The twin of `classify` in alphabet.py. */

#ifndef NLTK_DMS_TOKENIZE_CLASSIFY_H
#define NLTK_DMS_TOKENIZE_CLASSIFY_H

#include "characters.h"

enum { SOFT_HYPHEN = 0xAD };

/* Most texts have nothing invisible, and then need no list of origins. */
typedef struct {
    uint8_t *classes;
    ptrdiff_t size;
    ptrdiff_t first_origin; /* Where in the text the classified part starts. */
    ptrdiff_t *origins;     /* Where each class comes from, or NULL if none was left out. */
} Classified;

static inline Slice all_classes(const Classified *classified) {
    return (Slice){classified->classes, classified->size};
}

static inline ptrdiff_t origin(const Classified *classified, ptrdiff_t position) {
    return classified->origins ? classified->origins[position]
                               : classified->first_origin + position;
}

/* Where a span of the classes, which is not empty, lies in the text. */
static inline Span text_span(const Classified *classified, Span span) {
    return (Span){origin(classified, span.start), origin(classified, span.end - 1) + 1};
}

/* The class of a character taken alone, or 0 outside the part. */
static inline uint8_t plain_at(const Characters *text, Span part, ptrdiff_t position) {
    bool is_inside = position >= part.start && position < part.end;
    return is_inside ? traits_at(text, position).char_class : 0;
}

/* Whether the zero-width characters that start here are all that parts two sentences. */
static bool parts_sentences(const Characters *text, Span part, ptrdiff_t position) {
    if (!is_among(plain_at(text, part, position - 1), ".?!") ||
        !is_kind(plain_at(text, part, position - 2), SMALLS)) {
        return false;
    }
    while (plain_at(text, part, position) == INVISIBLE) {
        position++;
    }
    return is_kind(plain_at(text, part, position), CAPITALS);
}

/* The class for a character whose meaning may depend on its neighbours. */
static uint8_t in_context(const Characters *text, Span part, ptrdiff_t position) {
    uint32_t character = code_point_at(text, position);
    uint8_t before = plain_at(text, part, position - 1);
    uint8_t own = plain_at(text, part, position);
    uint8_t after = plain_at(text, part, position + 1);
    if (character == '\r' && after && code_point_at(text, position + 1) == '\n') {
        return INVISIBLE;
    }
    if (character == SOFT_HYPHEN && after == '\n') {
        return '-'; /* A soft hyphen shows at the end of a line. */
    }
    if (own == '`' && is_kind(before, LETTERS) && is_kind(after, LETTERS)) {
        return '\'';
    }
    return own == INVISIBLE && parts_sentences(text, part, position) ? ' ' : own;
}

/* Take the invisible classes out of a text, and note where the others come from. */
static bool drop_invisible(Classified *classified) {
    classified->origins = malloc((size_t)classified->size * sizeof *classified->origins);
    if (!classified->origins) {
        return false;
    }
    ptrdiff_t kept = 0;
    for (ptrdiff_t i = 0; i < classified->size; i++) {
        if (classified->classes[i] != INVISIBLE) {
            classified->classes[kept] = classified->classes[i];
            classified->origins[kept] = classified->first_origin + i;
            kept++;
        }
    }
    classified->size = kept;
    return true;
}

/* Whether an entry of Characters.ascii is its own class in every context. */
static inline bool is_own_class(uint8_t ascii) {
    return ascii >= ' ' && ascii <= '~' && ascii != '`';
}

/* Copy the characters that are their own class, and write 0 for the others. It has no branch, so
 * that it compiles to vector instructions. */
static void copy_own_classes(uint8_t *restrict classes, const uint8_t *restrict ascii,
                             ptrdiff_t size) {
    for (ptrdiff_t i = 0; i < size; i++) {
        classes[i] = is_own_class(ascii[i]) ? ascii[i] : 0;
    }
}

/* Classify part of a text. False if memory ran out. Call classified_close in either case. */
static bool classify(Classified *classified, const Characters *text, Span part) {
    *classified = (Classified){.size = part.end - part.start, .first_origin = part.start};
    classified->classes = malloc((size_t)classified->size + PADDING);
    if (!classified->classes) {
        return false;
    }
    copy_own_classes(classified->classes, text->ascii + part.start, classified->size);
    memset(classified->classes + classified->size, 0, PADDING);
    bool has_invisible = false;
    Slice all = all_classes(classified);
    for (ptrdiff_t i = find(all, 0, 0); i < all.size; i = find(all, i + 1, 0)) {
        classified->classes[i] = in_context(text, part, part.start + i);
        has_invisible |= classified->classes[i] == INVISIBLE;
    }
    return !has_invisible || drop_invisible(classified);
}

static void classified_close(Classified *classified) {
    free(classified->classes);
    free(classified->origins);
}

#endif
