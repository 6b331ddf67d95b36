/* The strings of recent words, which are handed out again.
 *
 * Most tokens are repeats. Reusing their strings saves making and freeing them, and the tagger
 * finds their hashes already worked out.
 */

#ifndef TOKENIZE_RECENT_H
#define TOKENIZE_RECENT_H

#include "text.h"

enum { RECENT_BITS = 14, RECENT_COUNT = 1 << RECENT_BITS };
/* The longest word that is kept. The key's last byte holds the length. */
enum { LONGEST_RECENT = PADDING - 1 };

/* A word of ASCII. Its key is 16 bytes:  | o | t | t | e | r | 0 | 0 | ... | 0 | 5 |  */
typedef struct {
    uint64_t key[2];
    PyObject *string; /* NULL in an unused entry, whose key is 0. */
} RecentWord;

/* Each word has one place, and takes it from the word that was there. */
typedef struct {
    RecentWord words[RECENT_COUNT];
} Recent;

/* The first `size` of 16 bytes, then zeros, then the size. Bytes keep their order on any CPU. */
static inline void make_key(const uint8_t *bytes, Py_ssize_t size, uint64_t key[2]) {
    static const uint8_t ones_then_zeros[2 * PADDING] = {
        255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255,
    };
    uint64_t mask[2];
    memcpy(mask, ones_then_zeros + PADDING - size, PADDING);
    memcpy(key, bytes, PADDING);
    key[0] &= mask[0];
    key[1] &= mask[1];
    key[1] |= (uint64_t)size << (PY_LITTLE_ENDIAN ? 56 : 0);
}

/* A new reference to the string of a span of the text, which is not empty. */
static inline PyObject *word_string(Recent *recent, const Text *text, Span span) {
    Py_ssize_t size = span.end - span.start;
    if (size > LONGEST_RECENT) {
        return PyUnicode_Substring(text->string, span.start, span.end);
    }
    uint64_t key[2];
    make_key(text->ascii + span.start, size, key);
    bool is_ascii = ((key[0] | key[1]) & 0x8080808080808080u) == 0;
    if (!is_ascii) {
        return PyUnicode_Substring(text->string, span.start, span.end);
    }
    uint64_t hash = key[0] * 0x9E3779B97F4A7C15u + key[1] * 0xC2B2AE3D27D4EB4Fu;
    RecentWord *word = &recent->words[hash >> (64 - RECENT_BITS)];
    if (word->key[0] != key[0] || word->key[1] != key[1]) {
        PyObject *string = PyUnicode_New(size, ASCII_END - 1);
        if (!string) {
            return NULL;
        }
        memcpy(PyUnicode_1BYTE_DATA(string), text->ascii + span.start, (size_t)size);
        Py_XDECREF(word->string);
        *word = (RecentWord){{key[0], key[1]}, string};
    }
    return Py_NewRef(word->string);
}

static void recent_free(Recent *recent) {
    for (size_t i = 0; recent && i < RECENT_COUNT; i++) {
        Py_XDECREF(recent->words[i].string);
    }
    PyMem_Free(recent);
}

/* Append a new reference to a list, and let go of it. False if it is NULL or memory ran out. */
static inline bool append_new(PyObject *list, PyObject *item) {
    if (!item) {
        return false;
    }
    int status = PyList_Append(list, item);
    Py_DECREF(item);
    return status == 0;
}

#endif
