/* Text as the core takes it: UTF-8, in which NUL and lone surrogates are characters like others. */

#ifndef NLTK_DMS_TEXT_H
#define NLTK_DMS_TEXT_H

#include "memory.h"

/* So many bytes can be read after the last of some words, so a short one is read in one step. */
enum { PADDING = 16 };

enum { ASCII_END = 0x80, CODE_POINTS = 0x110000, REPLACEMENT_CHARACTER = 0xFFFD };

/* Some UTF-8 that belongs to someone else. */
typedef Buffer Text;

/* A start and an end, as in a Python slice. */
typedef struct {
    ptrdiff_t start;
    ptrdiff_t end;
} Span;

typedef VECTOR(char) Bytes;
typedef VECTOR(Span) Spans;

/* Some words that belong to someone else. Each has its span of `bytes`, which end in PADDING. */
typedef struct {
    const char *bytes;
    const Span *spans;
    size_t count;
} Words;

/* Words with memory of their own. It starts zeroed. */
typedef struct {
    Bytes bytes;
    Spans spans;
} WordList;

INLINE Text text_of(const char *string) {
    return (Text){string, strlen(string)};
}

INLINE Text text_in(const char *bytes, Span span) {
    return (Text){bytes + span.start, (size_t)(span.end - span.start)};
}

INLINE Text whole_text(const Bytes *bytes) {
    return (Text){bytes->items, bytes->size};
}

INLINE bool are_equal(Text a, Text b) {
    return a.size == b.size && (a.size == 0 || memcmp(a.bytes, b.bytes, a.size) == 0);
}

INLINE Text word_at(Words words, size_t i) {
    return text_in(words.bytes, words.spans[i]);
}

INLINE Words words_of(const WordList *list) {
    return (Words){list->bytes.items, list->spans.items, list->spans.size};
}

/* Append a text, and PADDING zeros that the size does not count. False if memory ran out. */
INLINE bool append_text(Bytes *bytes, Text text) {
    if (!RESERVE(*bytes, text.size + PADDING)) {
        return false;
    }
    if (text.size > 0) {
        memcpy(bytes->items + bytes->size, text.bytes, text.size);
    }
    bytes->size += text.size;
    memset(bytes->items + bytes->size, 0, PADDING);
    return true;
}

/* The same for a text from whose start PADDING bytes can be read. A short one is copied in one
   step, and what follows it is left as it comes. */
INLINE bool append_padded_text(Bytes *bytes, Text text) {
    if (text.size > PADDING || bytes->size + 2 * PADDING > bytes->capacity) {
        return append_text(bytes, text);
    }
    memcpy(bytes->items + bytes->size, text.bytes, PADDING);
    bytes->size += text.size;
    return true;
}

/* The span of the `size` bytes that were appended last. */
INLINE Span last_span(const Bytes *bytes, size_t size) {
    return (Span){(ptrdiff_t)(bytes->size - size), (ptrdiff_t)bytes->size};
}

static inline bool word_list_add(WordList *list, Text word) {
    if (!RESERVE(list->spans, 1) || !append_text(&list->bytes, word)) {
        return false;
    }
    PUSH(list->spans, last_span(&list->bytes, word.size));
    return true;
}

static inline void word_list_empty(WordList *list) {
    list->bytes.size = 0;
    list->spans.size = 0;
}

static inline void word_list_free(WordList *list) {
    free(list->bytes.items);
    free(list->spans.items);
}

INLINE bool is_ascii(Text text) {
    uint8_t bits = 0;
    for (size_t i = 0; i < text.size; i++) {
        bits |= (uint8_t)text.bytes[i];
    }
    return bits < ASCII_END;
}

INLINE char ascii_lower_case(char c) {
    return (char)((unsigned char)(c - 'A') < 26 ? c - 'A' + 'a' : c);
}

INLINE bool continues_a_character(char byte) {
    return (byte & 0xC0) == 0x80;
}

/* One character of a text. */
typedef struct {
    uint32_t code_point;
    uint32_t size; /* In bytes. */
} Character;

/* The character that starts at a byte of a text. A byte that is no UTF-8 is one of its own. */
INLINE Character decode_character(Text text, size_t start) {
    const Character invalid = {REPLACEMENT_CHARACTER, 1};
    uint8_t first = (uint8_t)text.bytes[start];
    if (first < ASCII_END) {
        return (Character){first, 1};
    }
    uint32_t size = 2 + (first >= 0xE0) + (first >= 0xF0);
    if (first < 0xC2 || first > 0xF4 || size > text.size - start) {
        return invalid;
    }
    uint32_t code_point = first & (0x7Fu >> size);
    for (uint32_t i = 1; i < size; i++) {
        char byte = text.bytes[start + i];
        if (!continues_a_character(byte)) {
            return invalid;
        }
        code_point = code_point << 6 | (uint32_t)(byte & 0x3F);
    }
    uint32_t least = size == 4 ? 0x10000 : size == 3 ? 0x800 : ASCII_END;
    bool is_valid = code_point >= least && code_point < CODE_POINTS;
    return is_valid ? (Character){code_point, size} : invalid;
}

#endif
