/* A text as the tokeniser reads it: by the positions of its characters, each with its traits. */

#ifndef NLTK_DMS_TOKENIZE_CHARACTERS_H
#define NLTK_DMS_TOKENIZE_CHARACTERS_H

#include "../common/host.h"
#include "alphabet.h"

/* In Characters.ascii, this takes the place of every other character. */
enum { NOT_ASCII = 0x80 };

/* What Unicode says of a character, as bits. `describe` in tokenize/backend.py gives them. */
enum {
    IS_WORD_CHARACTER = 1 << 0,
    IS_WHITE_SPACE = 1 << 1,
    IS_ALPHANUMERIC = 1 << 2,
    IS_DECIMAL = 1 << 3,
    IS_OWN_NORM = 1 << 4, /* A word of such characters is its own norm. */
};

/* The host's answer to CHARACTER_TRAITS. */
typedef struct {
    uint8_t char_class;
    uint8_t properties;
} Traits;

/* A character's first byte stands after its position by the *extra* bytes of those before it. These
   are counted for each block of characters, and within the block in one byte for each. */
enum { CHARACTERS_OF_A_BLOCK = 64 };

typedef struct {
    Text utf8;
    ptrdiff_t size;
    uint8_t *ascii;             /* A byte for each character; then PADDING zeros. */
    const Traits *ascii_traits; /* By character. */

    /* These are NULL in a text of ASCII. */
    Traits *traits; /* By position, for the other characters. */
    uint8_t *extra_in_block;
    ptrdiff_t *extra_before_block;
} Characters;

static inline bool ask_traits(Host *host, Text character, Traits *traits) {
    Text answer;
    if (!ask(host, CHARACTER_TRAITS, 0, character, &answer)) {
        return false;
    }
    if (answer.size != sizeof *traits || answer.bytes[0] == 0) {
        return host_fail(host, MALFORMED);
    }
    *traits = (Traits){(uint8_t)answer.bytes[0], (uint8_t)answer.bytes[1]};
    return true;
}

/* Where the character at a position, or the text's end, stands among its bytes. */
static inline ptrdiff_t byte_at(const Characters *text, ptrdiff_t position) {
    if (text->extra_in_block == NULL) {
        return position;
    }
    ptrdiff_t before_block = text->extra_before_block[(size_t)position / CHARACTERS_OF_A_BLOCK];
    return position + before_block + text->extra_in_block[position];
}

/* The next three take a position inside the text. */
static inline uint32_t code_point_at(const Characters *text, ptrdiff_t position) {
    uint8_t ascii = text->ascii[position];
    if (ascii != NOT_ASCII) {
        return ascii;
    }
    return decode_character(text->utf8, (size_t)byte_at(text, position)).code_point;
}

static inline Traits traits_at(const Characters *text, ptrdiff_t position) {
    uint8_t ascii = text->ascii[position];
    return ascii != NOT_ASCII ? text->ascii_traits[ascii] : text->traits[position];
}

static inline bool text_is_space(const Characters *text, ptrdiff_t position) {
    return traits_at(text, position).properties & IS_WHITE_SPACE;
}

/* Whether the character at a position has a property. Outside the span, none has. */
static inline bool has_property(const Characters *text, Span span, ptrdiff_t position,
                                unsigned property) {
    bool is_inside = position >= span.start && position < span.end;
    return is_inside && (traits_at(text, position).properties & property);
}

/* Read the block of characters that starts at `*byte`, and move that past them. */
static inline bool read_block(Characters *text, size_t *byte, Host *host) {
    const Text utf8 = text->utf8;
    const ptrdiff_t start = text->size;
    text->extra_before_block[start / CHARACTERS_OF_A_BLOCK] = (ptrdiff_t)*byte - start;
    Text ahead = {utf8.bytes + *byte, CHARACTERS_OF_A_BLOCK};
    if (utf8.size - *byte >= CHARACTERS_OF_A_BLOCK && is_ascii(ahead)) {
        memcpy(text->ascii + start, ahead.bytes, CHARACTERS_OF_A_BLOCK);
        memset(text->extra_in_block + start, 0, CHARACTERS_OF_A_BLOCK);
        text->size += CHARACTERS_OF_A_BLOCK;
        *byte += CHARACTERS_OF_A_BLOCK;
        return true;
    }
    uint8_t extra = 0;
    while (text->size < start + CHARACTERS_OF_A_BLOCK && *byte < utf8.size) {
        Character character = decode_character(utf8, *byte);
        bool is_wide = character.code_point >= ASCII_END;
        Text encoded = {utf8.bytes + *byte, character.size};
        if (is_wide && !ask_traits(host, encoded, &text->traits[text->size])) {
            return false;
        }
        text->ascii[text->size] = is_wide ? NOT_ASCII : (uint8_t)character.code_point;
        text->extra_in_block[text->size] = extra;
        text->size++;
        extra += (uint8_t)(character.size - 1);
        *byte += character.size;
    }
    text->extra_in_block[text->size] = extra; /* For the text's end, if that is in this block. */
    return true;
}

static inline bool read_wide_text(Characters *text, Host *host) {
    const size_t most = text->utf8.size;
    text->traits = malloc(most * sizeof *text->traits);
    text->extra_in_block = malloc(most + 1);
    text->extra_before_block = malloc((most / CHARACTERS_OF_A_BLOCK + 1) * sizeof(ptrdiff_t));
    bool ok = text->traits && text->extra_in_block && text->extra_before_block;
    size_t byte = 0;
    ptrdiff_t block_end = 0;
    /* The text's end needs a block too, so only one that is not full is the last. */
    while (ok && text->size == block_end) {
        block_end += CHARACTERS_OF_A_BLOCK;
        ok = read_block(text, &byte, host);
    }
    return ok;
}

/* False on failure. Call characters_close in either case. */
static inline bool characters_open(Characters *text, Text utf8, const Traits *ascii_traits,
                                   Host *host) {
    *text = (Characters){.utf8 = utf8, .ascii_traits = ascii_traits};
    text->ascii = malloc(utf8.size + PADDING);
    if (!text->ascii) {
        return false;
    }
    if (is_ascii(utf8)) {
        memcpy(text->ascii, utf8.bytes, utf8.size);
        text->size = (ptrdiff_t)utf8.size;
    } else if (!read_wide_text(text, host)) {
        return false;
    }
    memset(text->ascii + text->size, 0, PADDING);
    return true;
}

static inline void characters_close(Characters *text) {
    free(text->ascii);
    free(text->traits);
    free(text->extra_in_block);
    free(text->extra_before_block);
}

#endif
