/* A run of text is scored in *stretches* that fit the cache. A window holds one stretch, and the
   margins that its features can see:

       | MARGIN | the stretch: `gap_count` characters | MARGIN |
       0        MARGIN

   The run may start or end inside a margin. It has the places from `first` up to `end`, and all
   beyond them is BOUNDARY. */

#ifndef NLTK_DMS_SEGMENTER_WINDOW_H
#define NLTK_DMS_SEGMENTER_WINDOW_H

#include "model.h"

enum {
    STRETCH = 256,
    MARGIN = REACH + LONGEST_WORD, /* The farthest atom can lie at the end of the longest word. */
    WINDOW_SIZE = STRETCH + 2 * MARGIN,
};

typedef struct {
    const uint32_t *code_points;
    ptrdiff_t length;
} Characters;

/* One character in UTF-8, as a number whose highest byte comes first. */
typedef struct {
    uint32_t bytes;
    uint32_t bit_count;
} Encoded;

typedef struct {
    int first;
    int end;
    int gap_count;
    Encoded characters[WINDOW_SIZE];
    uint8_t sources[SOURCE_COUNT][WINDOW_SIZE + 1]; /* A word can end after the last character. */
    uint8_t codes[MOST_ATTRIBUTES][WINDOW_SIZE];
    uint64_t values[MOST_ATTRIBUTES][WINDOW_SIZE];
} Window;

INLINE uint32_t character_at(Characters text, ptrdiff_t i) {
    return text.code_points[i];
}

/* As `narrow` in model/characters.py. */
INLINE uint32_t narrow(uint32_t character) {
    bool is_full_width = character >= 0xFF01 && character < 0xFF5F;
    return is_full_width ? character - 0xFEE0 : character;
}

INLINE Encoded encode(uint32_t character) {
    if (character < 0x80) {
        return (Encoded){.bytes = character, .bit_count = 8};
    }
    /* Six bits go in each byte, under the bits that tell the length. */
    uint32_t spread = (character & 0x3F) | ((character << 2) & 0x3F00) |
                      ((character << 4) & 0x3F0000) | ((character << 6) & 0x7000000);
    if (character < 0x800) {
        return (Encoded){.bytes = spread | 0xC080, .bit_count = 16};
    }
    if (character < 0x10000) {
        return (Encoded){.bytes = spread | 0xE08080, .bit_count = 24};
    }
    return (Encoded){.bytes = spread | 0xF0808080, .bit_count = 32};
}

/* What `hash_text` mixes for a string of one character. It is always under PRIME. */
INLINE uint64_t number_of_character(Encoded character) {
    return (UINT64_C(1) << character.bit_count) | character.bytes;
}

/* Move the window to the stretch of a run that begins at `start`, and read its characters. */
static void window_read(Window *window, const Segmenter *model, Characters text, Span run,
                        ptrdiff_t start) {
    ptrdiff_t origin = start - MARGIN;
    int first = (int)GREATER(0, run.start - origin);
    int end = (int)LESSER(WINDOW_SIZE, run.end - origin);
    window->first = first;
    window->end = end;
    window->gap_count = (int)LESSER(STRETCH, run.end - start);
    memset(window->sources, 0, sizeof window->sources);
    for (int i = first; i < end; i++) {
        uint32_t character = character_at(text, origin + i);
        window->characters[i] = encode(narrow(character));
        window->sources[FROM_TYPE][i] = model->properties[character] & TYPE_BITS;
    }
}

/* Give each attribute its codes and, if it needs them, its values, as far as an atom can reach. */
static void window_find_attributes(Window *window, const Segmenter *model) {
    const int reach_first = MARGIN - REACH;
    const int reach_end = MARGIN + window->gap_count + REACH;
    const int first = GREATER(window->first, reach_first);
    const int end = LESSER(window->end, reach_end);
    for (int a = 0; a < model->attribute_count; a++) {
        const Attribute *attribute = &model->attributes[a];
        const uint8_t *source = window->sources[attribute->source];
        uint8_t *codes = window->codes[a];
        uint64_t *values = window->values[a];

        memset(codes + reach_first, BOUNDARY_CODE, (size_t)(reach_end - reach_first));
        for (int i = first; i < end; i++) {
            codes[i] = attribute->codes[source[i]];
        }
        if (!attribute->needs_values) {
            continue;
        }
        for (int i = reach_first; i < reach_end; i++) {
            values[i] = attribute->values[codes[i]];
        }
        if (attribute->source == FROM_CHAR) {
            for (int i = first; i < end; i++) {
                values[i] = mix(number_of_character(window->characters[i]));
            }
        }
    }
}

#endif
