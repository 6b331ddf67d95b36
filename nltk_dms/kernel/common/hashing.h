/* Strings as 64-bit numbers. The *values* and *keys* of features/hashing.py are part of the model
   format. The quicker hashes at the end are never stored. */

#ifndef NLTK_DMS_HASHING_H
#define NLTK_DMS_HASHING_H

#include "text.h"

#define PAYLOAD ((UINT64_C(1) << 24) - 1)     /* The bits below a key. */
#define ABSENT UINT64_C(0)                    /* A template with an absent value does not fire. */
#define BOUNDARY UINT64_C(0x9E3779B97F4A7C15) /* The value of all that lies beyond a sentence. */
#define PRIME UINT64_C(0xB7E151628AED41)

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

/* The same, for a text from whose start eight bytes can be read however short it is. It takes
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

#define EMPTY_HASH UINT64_C(0xCBF29CE484222325)

/* The quick hash of a sequence, from that of all but its last item. */
INLINE uint64_t hash_onto(uint64_t hash, uint64_t item) {
    uint64_t product = (hash ^ item) * BOUNDARY;
    return product ^ (product >> 32);
}

/* The quick hash of a text, which takes eight bytes at a time. */
static inline uint64_t hash_bytes(Text text) {
    uint64_t hash = hash_onto(EMPTY_HASH, text.size);
    size_t done = 0;
    for (; done + 8 <= text.size; done += 8) {
        hash = mix(hash ^ load_64(text.bytes + done));
    }
    uint64_t rest = 0;
    for (; done < text.size; done++) {
        rest = rest << 8 | (uint8_t)text.bytes[done];
    }
    return mix(hash ^ rest);
}

/* What tells word types apart. A word of up to 16 bytes stands here itself, filled up with bytes
   0xFF. A longer one has its hash, and a tail of bytes 0xFE. UTF-8 has neither byte. */
typedef struct {
    uint64_t head;
    uint64_t tail;
} Identity;

/* The identity of a word from whose start PADDING bytes can be read. */
INLINE Identity identity_of(Text word) {
    static const uint8_t FILLING[2 * sizeof(Identity)] = {
        [sizeof(Identity)] = 0xFF,
        0xFF,
        0xFF,
        0xFF,
        0xFF,
        0xFF,
        0xFF,
        0xFF,
        0xFF,
        0xFF,
        0xFF,
        0xFF,
        0xFF,
        0xFF,
        0xFF,
        0xFF,
    };
    if (word.size > sizeof(Identity)) {
        return (Identity){hash_bytes(word), UINT64_C(0xFEFEFEFEFEFEFEFE)};
    }
    const uint8_t *filling = FILLING + sizeof(Identity) - word.size;
    uint64_t head = load_64(word.bytes) | load_64(filling);
    uint64_t tail = load_64(word.bytes + 8) | load_64(filling + 8);
    return (Identity){head, tail};
}

INLINE bool are_identical(Identity a, Identity b) {
    return ((a.head ^ b.head) | (a.tail ^ b.tail)) == 0;
}

INLINE uint64_t hash_identity(Identity identity) {
    return mix(hash_onto(EMPTY_HASH, identity.head) ^ identity.tail);
}

#endif
