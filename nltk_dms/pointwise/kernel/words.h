/* From scores to a list of Python strings. This needs the GIL, and one thread for each cache. */

#ifndef NLTK_DMS_SEGMENTER_WORDS_H
#define NLTK_DMS_SEGMENTER_WORDS_H

#include "scoring.h"

/* Making the strings took a third of the time, so short words that recur share one. A word of up
   to three 16-bit characters is *packed* into one number, after a 1 that tells its length. */
enum { LONGEST_CACHED = 3, CACHE_BITS = 14, CACHE_SIZE = 1 << CACHE_BITS };

#define GOLDEN_RATIO UINT64_C(0x9E3779B97F4A7C15) /* A product with it has well-mixed top bits. */

typedef struct {
    uint64_t packed; /* 0 in an empty slot. */
    PyObject *word;
} CachedWord;

typedef struct {
    CachedWord slots[CACHE_SIZE];
} WordCache;

INLINE PyObject *new_word(WordCache *cache, PyObject *text, Span span) {
    if (PyUnicode_KIND(text) != PyUnicode_2BYTE_KIND || span.end - span.start > LONGEST_CACHED) {
        return PyUnicode_Substring(text, span.start, span.end);
    }
    const Py_UCS2 *characters = PyUnicode_2BYTE_DATA(text);
    uint64_t packed = 1;
    for (Py_ssize_t i = span.start; i < span.end; i++) {
        packed = (packed << 16) | characters[i];
    }
    CachedWord *slot = &cache->slots[(packed * GOLDEN_RATIO) >> (64 - CACHE_BITS)];
    if (slot->packed != packed) {
        PyObject *word = PyUnicode_Substring(text, span.start, span.end);
        if (word == NULL) {
            return NULL;
        }
        slot->packed = packed;
        Py_XSETREF(slot->word, word);
    }
    return Py_NewRef(slot->word);
}

/* The first word at or after a place. There must be one. */
INLINE Span next_word(const int32_t *scores, Py_ssize_t place) {
    while (scores[place] <= 0) {
        place++;
    }
    Span word = {.start = place, .end = place + 1};
    while (scores[word.end] <= 0 && scores[word.end] != SKIP) {
        word.end++;
    }
    return word;
}

static PyObject *new_word_list(WordCache *cache, PyObject *text, const int32_t *scores) {
    Py_ssize_t length = PyUnicode_GET_LENGTH(text);
    Py_ssize_t count = 0;
    for (Py_ssize_t i = 0; i < length; i++) {
        count += scores[i] > 0;
    }
    PyObject *words = PyList_New(count);
    if (words == NULL) {
        return NULL;
    }
    Span span = {.start = 0, .end = 0};
    for (Py_ssize_t i = 0; i < count; i++) {
        span = next_word(scores, span.end);
        PyObject *word = new_word(cache, text, span);
        if (word == NULL) {
            Py_DECREF(words);
            return NULL;
        }
        PyList_SET_ITEM(words, i, word);
    }
    return words;
}

static int word_cache_traverse(WordCache *cache, visitproc visit, void *arg) {
    for (int i = 0; i < CACHE_SIZE; i++) {
        Py_VISIT(cache->slots[i].word);
    }
    return 0;
}

static void word_cache_clear(WordCache *cache) {
    for (int i = 0; i < CACHE_SIZE; i++) {
        cache->slots[i].packed = 0;
        Py_CLEAR(cache->slots[i].word);
    }
}

#endif
