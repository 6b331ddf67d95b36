/* The (word, tag) tuples of a result, made so as to spare the garbage collector. It needs the GIL.

   The collector runs after every 700 new tuples or lists, and every hundredth run may visit all
   that the program holds. For a program that kept its results, that took longer than the tagging.
   So tuples are allocated thousands at a time, which starts one run; they are untracked, since two
   plain strings form no cycle; and a string that comes again with the same tag gets the same one.
 */

#ifndef NLTK_DMS_PAIRS_H
#define NLTK_DMS_PAIRS_H

#include "hashing.h"

enum {
    FEWEST_BLANKS = 16,  /* Each stock of blanks is twice the last, so a short run makes few. */
    MOST_BLANKS = 16384, /* About 700 sentences, so the tuples start no more runs than the lists. */
    RECENT_PAIRS = 4096,
    LONGEST_SHARED = 32, /* So that the recent pairs keep little memory alive. */
    /* A string with fewer references is unlikely to come again: the caller's list, the token and
       perhaps a corpus account for three. */
    REFERENCES_OF_A_COMMON_STRING = 4,
};

/* It starts zeroed. */
typedef struct {
    PyObject *blanks[MOST_BLANKS]; /* Untracked tuples with two empty places. */
    size_t blank_count;
    size_t stock_size;
    PyObject *recent[RECENT_PAIRS]; /* By the addresses of their strings. */
} Pairs;

INLINE PyObject *new_blank(void) {
#if PY_VERSION_HEX < 0x030E0000
    /* Until Python 3.14 a tuple has only its items, so it can be made untracked from the start. */
    PyObject *blank = (PyObject *)PyObject_GC_NewVar(PyTupleObject, &PyTuple_Type, 2);
    if (blank != NULL) {
        PyTuple_SET_ITEM(blank, 0, NULL);
        PyTuple_SET_ITEM(blank, 1, NULL);
    }
#else
    PyObject *blank = PyTuple_New(2);
    if (blank != NULL) {
        PyObject_GC_UnTrack(blank);
    }
#endif
    return blank;
}

static bool allocate_blanks(Pairs *pairs) {
    while (pairs->blank_count < pairs->stock_size) {
        PyObject *blank = new_blank();
        if (blank == NULL) {
            return false;
        }
        pairs->blanks[pairs->blank_count] = blank;
        pairs->blank_count++;
    }
    return true;
}

static bool restock_blanks(Pairs *pairs) {
    if (pairs->stock_size < MOST_BLANKS) {
        pairs->stock_size = pairs->stock_size == 0 ? FEWEST_BLANKS : 2 * pairs->stock_size;
    }
#if PY_VERSION_HEX < 0x030C0000
    /* From Python 3.12 on, the collector waits for the call to end of its own accord. */
    int was_enabled = PyGC_Disable();
    bool ok = allocate_blanks(pairs);
    if (was_enabled) {
        PyGC_Enable();
    }
    return ok;
#else
    return allocate_blanks(pairs);
#endif
}

/* A new tuple of these two, or NULL. */
INLINE PyObject *new_pair(Pairs *pairs, PyObject *word, PyObject *second) {
    if (pairs->blank_count == 0) {
        if (!restock_blanks(pairs)) {
            return NULL;
        }
    }
    pairs->blank_count--;
    PyObject *pair = pairs->blanks[pairs->blank_count];
    PyTuple_SET_ITEM(pair, 0, Py_NewRef(word));
    PyTuple_SET_ITEM(pair, 1, Py_NewRef(second));
    if (!PyUnicode_CheckExact(word) || !PyUnicode_CheckExact(second)) {
        PyObject_GC_Track(pair);
    }
    return pair;
}

/* A new reference to a tuple of these very objects, or NULL. */
INLINE PyObject *tagged_pair(Pairs *pairs, PyObject *word, PyObject *tag) {
    if (Py_REFCNT(word) < REFERENCES_OF_A_COMMON_STRING || !PyUnicode_CheckExact(word) ||
        !PyUnicode_CheckExact(tag) || PyUnicode_GET_LENGTH(word) > LONGEST_SHARED) {
        return new_pair(pairs, word, tag);
    }
    uint64_t addresses = (uint64_t)(uintptr_t)word + 3 * (uint64_t)(uintptr_t)tag;
    PyObject **recent = &pairs->recent[mix(addresses) % RECENT_PAIRS];
    if (*recent == NULL || PyTuple_GET_ITEM(*recent, 0) != word ||
        PyTuple_GET_ITEM(*recent, 1) != tag) {
        PyObject *pair = new_pair(pairs, word, tag);
        if (pair == NULL) {
            return NULL;
        }
        Py_XSETREF(*recent, pair);
    }
    return Py_NewRef(*recent);
}

static void pairs_free(Pairs *pairs) {
    for (size_t i = 0; i < pairs->blank_count; i++) {
        Py_DECREF(pairs->blanks[i]);
    }
    for (size_t i = 0; i < RECENT_PAIRS; i++) {
        Py_XDECREF(pairs->recent[i]);
    }
}

#endif
