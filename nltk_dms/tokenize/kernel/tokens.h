/* Joining a scan's words and offsets with their tags, as results.Token. */

#ifndef TOKENIZE_TOKENS_H
#define TOKENIZE_TOKENS_H

#include "scan.h"

/* Offsets below this share their int objects. Most texts that are tagged in one call are shorter.
 */
enum { SHARED_NUMBERS = 8192 };

typedef struct {
    PyTypeObject *type;                /* results.Token */
    PyObject *numbers[SHARED_NUMBERS]; /* Each is NULL until it is needed. */
} TokenMaker;

/* The offsets that have not been used yet. They may be at any alignment. */
typedef struct {
    const char *next;
    size_t count;
} PackedOffsets;

/* A new reference to a number. */
static inline PyObject *offset_number(TokenMaker *maker, int64_t offset) {
    if (offset < 0 || offset >= SHARED_NUMBERS) {
        return PyLong_FromLongLong(offset);
    }
    if (!maker->numbers[offset]) {
        maker->numbers[offset] = PyLong_FromLongLong(offset);
    }
    return Py_XNewRef(maker->numbers[offset]);
}

/* A new instance of a named tuple, as tuple.__new__ makes it, but with its items still NULL. */
static inline PyObject *new_named_tuple(PyTypeObject *type, Py_ssize_t size) {
    PyObject *tuple = type->tp_alloc(type, size);
#if PY_VERSION_HEX >= 0x030E0000
    if (tuple) {
        ((PyTupleObject *)tuple)->ob_hash = -1; /* Not yet worked out. */
    }
#endif
    return tuple;
}

/* A new token. `tagged` is a tag or a (word, tag) pair. */
static inline PyObject *new_token(TokenMaker *maker, PyObject *word, PyObject *tagged,
                                  Offsets offsets) {
    PyObject *tag = PyTuple_Check(tagged) ? PyTuple_GetItem(tagged, 1) : tagged;
    PyObject *token = tag ? new_named_tuple(maker->type, 4) : NULL;
    if (!token) {
        return NULL;
    }
    PyObject *start = offset_number(maker, offsets.start);
    PyObject *end = offset_number(maker, offsets.end);
    PyTuple_SET_ITEM(token, 0, Py_NewRef(word));
    PyTuple_SET_ITEM(token, 1, Py_NewRef(tag));
    PyTuple_SET_ITEM(token, 2, start);
    PyTuple_SET_ITEM(token, 3, end);
    if (!start || !end) {
        Py_DECREF(token);
        return NULL;
    }
    if (PyUnicode_CheckExact(word) && PyUnicode_CheckExact(tag)) {
        PyObject_GC_UnTrack(token); /* It can be in no cycle, so the collector need not visit it. */
    }
    return token;
}

static PyObject *refuse_mismatch(void) {
    PyErr_SetString(PyExc_ValueError, "there must be one tag for each word");
    return NULL;
}

/* A new list of one sentence's tokens, from tuples of its words and tags. */
static PyObject *join_sentence(TokenMaker *maker, PyObject *words, PyObject *tags,
                               PackedOffsets *packed) {
    Py_ssize_t size = PyTuple_GET_SIZE(words);
    if (PyTuple_GET_SIZE(tags) != size || (size_t)size > packed->count) {
        return refuse_mismatch();
    }
    PyObject *tokens = PyList_New(size);
    for (Py_ssize_t i = 0; tokens && i < size; i++) {
        Offsets offsets;
        memcpy(&offsets, packed->next, sizeof offsets);
        packed->next += sizeof offsets;
        packed->count--;
        PyObject *token =
            new_token(maker, PyTuple_GET_ITEM(words, i), PyTuple_GET_ITEM(tags, i), offsets);
        PyList_SET_ITEM(tokens, i, token);
        if (!token) {
            Py_CLEAR(tokens);
        }
    }
    return tokens;
}

/* A new list of sentences of tokens, from tuples of the sentences' words and tags. Each sentence
 * is copied to a tuple, so that no other thread can change it meanwhile. */
static PyObject *join_sentences(TokenMaker *maker, PyObject *all_words, PyObject *all_tags,
                                PackedOffsets packed) {
    if (PyTuple_GET_SIZE(all_words) != PyTuple_GET_SIZE(all_tags)) {
        return refuse_mismatch();
    }
    PyObject *sentences = PyList_New(0);
    for (Py_ssize_t i = 0; sentences && i < PyTuple_GET_SIZE(all_words); i++) {
        PyObject *words = PySequence_Tuple(PyTuple_GET_ITEM(all_words, i));
        PyObject *tags = words ? PySequence_Tuple(PyTuple_GET_ITEM(all_tags, i)) : NULL;
        if (!tags || !append_new(sentences, join_sentence(maker, words, tags, &packed))) {
            Py_CLEAR(sentences);
        }
        Py_XDECREF(words);
        Py_XDECREF(tags);
    }
    return sentences;
}

static void token_maker_clear(TokenMaker *maker) {
    Py_CLEAR(maker->type);
    for (int i = 0; i < SHARED_NUMBERS; i++) {
        Py_CLEAR(maker->numbers[i]);
    }
}

#endif
