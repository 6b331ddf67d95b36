/* Strings as 64-bit values: the twin of features/hashing.py, which defines the terms. */

#ifndef NLTK_DMS_HASHING_H
#define NLTK_DMS_HASHING_H

#include "compiler.h"

#define PAYLOAD ((UINT64_C(1) << 24) - 1)     /* The bits below a key. */
#define ABSENT UINT64_C(0)                    /* A template with an absent value does not fire. */
#define BOUNDARY UINT64_C(0x9E3779B97F4A7C15) /* The value of all that lies beyond a sentence. */
#define PRIME UINT64_C(0xB7E151628AED41)

/* Some UTF-8, which belongs to someone else. */
typedef struct {
    const char *bytes;
    size_t size;
} Text;

/* A bijection on 64 bits that spreads each bit over all the others. */
INLINE uint64_t mix(uint64_t x) {
    x = (x ^ x >> 32) * UINT64_C(0xD6E8FEB86659FD93);
    x = (x ^ x >> 32) * UINT64_C(0xD6E8FEB86659FD93);
    return x ^ x >> 32;
}

/* The value of a text whose bytes before `start` have already made `number`. */
INLINE uint64_t finish_hash(Text text, size_t start, uint64_t number) {
    for (size_t i = start; i < text.size; i++) {
        number = (number << 8 | (uint8_t)text.bytes[i]) % PRIME;
    }
    return text.size == 0 ? ABSENT : mix(number);
}

/* The value of a text: its bytes after a 1, as one big-endian number, modulo PRIME, and mixed. */
static inline uint64_t hash_text(Text text) {
    return finish_hash(text, 0, 1);
}

enum { PADDING = 8 };

/* The same, for a text from whose start PADDING bytes can be read however short it is. It takes
   the first seven in one step, so a short text needs no loop, whose end would be mispredicted. */
INLINE uint64_t hash_padded_text(Text text) {
    const uint8_t *bytes = (const uint8_t *)text.bytes;
    /* Compilers make one load of this. */
    uint64_t eight = (uint64_t)bytes[0] << 56 | (uint64_t)bytes[1] << 48 |
                     (uint64_t)bytes[2] << 40 | (uint64_t)bytes[3] << 32 |
                     (uint64_t)bytes[4] << 24 | (uint64_t)bytes[5] << 16 | (uint64_t)bytes[6] << 8 |
                     (uint64_t)bytes[7];
    uint64_t one_and_seven = UINT64_C(1) << 56 | eight >> 8;
    size_t taken = text.size < 7 ? text.size : 7;
    uint64_t number = one_and_seven >> 8 * (7 - taken);
    return finish_hash(text, taken, number % PRIME);
}

#endif
