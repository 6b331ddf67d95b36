/* A text as the rules see it: a stand-in for each visible character.
 * The twin of reference/sketch.py. */

#ifndef NLTK_DMS_TOKENIZE_SKETCH_H
#define NLTK_DMS_TOKENIZE_SKETCH_H

#include "characters.h"

enum { SOFT_HYPHEN = 0xAD };

/* Most texts have nothing invisible, and then need no list of origins. */
typedef struct {
    uint8_t *stand_ins;
    ptrdiff_t size;
    ptrdiff_t first_origin; /* Where in the text the sketched part starts. */
    ptrdiff_t *origins;     /* Where each stand-in comes from, or NULL if none was left out. */
} Sketch;

static inline Slice whole_sketch(const Sketch *sketch) {
    return (Slice){sketch->stand_ins, sketch->size};
}

static inline ptrdiff_t origin(const Sketch *sketch, ptrdiff_t position) {
    return sketch->origins ? sketch->origins[position] : sketch->first_origin + position;
}

/* Where a span of the sketch, which is not empty, lies in the text. */
static inline Span text_span(const Sketch *sketch, Span span) {
    return (Span){origin(sketch, span.start), origin(sketch, span.end - 1) + 1};
}

/* The stand-in of a character taken alone, or 0 outside the part. */
static inline uint8_t plain_at(const Characters *text, Span part, ptrdiff_t position) {
    bool is_inside = position >= part.start && position < part.end;
    return is_inside ? traits_at(text, position).stand_in : 0;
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

/* The stand-in for a character whose meaning may depend on its neighbours. */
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

/* Take the invisible stand-ins out of a sketch, and note where the others come from. */
static bool drop_invisible(Sketch *sketch) {
    sketch->origins = malloc((size_t)sketch->size * sizeof *sketch->origins);
    if (!sketch->origins) {
        return false;
    }
    ptrdiff_t kept = 0;
    for (ptrdiff_t i = 0; i < sketch->size; i++) {
        if (sketch->stand_ins[i] != INVISIBLE) {
            sketch->stand_ins[kept] = sketch->stand_ins[i];
            sketch->origins[kept] = sketch->first_origin + i;
            kept++;
        }
    }
    sketch->size = kept;
    return true;
}

/* Whether an entry of Characters.ascii is its own stand-in in every context. */
static inline bool stands_for_itself(uint8_t ascii) {
    return ascii >= ' ' && ascii <= '~' && ascii != '`';
}

/* The same for a block of them. It has no branch, so that it compiles to vector instructions. */
static inline bool block_stands_for_itself(const uint8_t *ascii) {
    uint8_t exceptions = 0;
    for (int i = 0; i < PADDING; i++) {
        exceptions |= !stands_for_itself(ascii[i]);
    }
    return !exceptions;
}

/* Sketch part of a text. False if memory ran out. Call sketch_close in either case. */
static bool draw(Sketch *sketch, const Characters *text, Span part) {
    *sketch = (Sketch){.size = part.end - part.start, .first_origin = part.start};
    sketch->stand_ins = malloc((size_t)sketch->size + PADDING);
    if (!sketch->stand_ins) {
        return false;
    }
    memcpy(sketch->stand_ins, text->ascii + part.start, (size_t)sketch->size);
    memset(sketch->stand_ins + sketch->size, 0, PADDING);
    bool has_invisible = false;
    for (ptrdiff_t block = part.start; block < part.end; block += PADDING) {
        if (block_stands_for_itself(text->ascii + block)) {
            continue;
        }
        for (ptrdiff_t i = block; i < LESSER(block + PADDING, part.end); i++) {
            if (!stands_for_itself(text->ascii[i])) {
                uint8_t stand_in = in_context(text, part, i);
                sketch->stand_ins[i - part.start] = stand_in;
                has_invisible |= stand_in == INVISIBLE;
            }
        }
    }
    return !has_invisible || drop_invisible(sketch);
}

static void sketch_close(Sketch *sketch) {
    free(sketch->stand_ins);
    free(sketch->origins);
}

#endif
