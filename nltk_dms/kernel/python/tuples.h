/* The tuples of a result, made so as to spare the garbage collector.

   The collector runs after every 700 new tuples or lists, and every hundredth run may visit all
   that the program holds. For a program that kept its results, that took longer than the tagging.
   So tuples are allocated thousands at a time, which starts one run; they are untracked, since
   plain strings form no cycle; and a string that comes again with the same tag gets the same pair.
 */

#ifndef NLTK_DMS_TUPLES_H
#define NLTK_DMS_TUPLES_H

#include "strings.h"

enum {
    FEWEST_BLANKS = 16,  /* Each stock of blanks is twice the last, so a short run makes few. */
    MOST_BLANKS = 16384, /* About 700 sentences, so the tuples start no more runs than the lists. */
    RECENT_PAIRS = 4096,
    LONGEST_SHARED = 32, /* So that the recent pairs keep little memory alive. */
    /* A string with fewer references is unlikely to come again: the caller's list, the batch and
       perhaps a corpus account for three. */
    REFERENCES_OF_A_COMMON_STRING = 4,
    SHARED_OFFSETS = 8192, /* Most texts that are tagged in one call are shorter. */
    TOKEN_FIELDS = 4,
};

/* Untracked tuples of one type and size, whose places are empty. */
typedef struct {
    PyObject *blanks[MOST_BLANKS];
    size_t count;
    size_t last_size;
} Stock;

/* It starts zeroed. */
typedef struct {
    Stock pairs;
    Stock tokens;
    PyObject *recent_pairs[RECENT_PAIRS]; /* By the addresses of their strings. */
    PyObject *offsets[SHARED_OFFSETS];    /* Each is NULL until it is needed. */
} Tuples;

/* Whether it is a class of tuples that hold nothing but their items. */
static bool is_named_tuple_type(PyObject *object) {
    PyTypeObject *type = (PyTypeObject *)object;
    return PyType_Check(object) && PyType_IsSubtype(type, &PyTuple_Type) &&
           type->tp_basicsize == PyTuple_Type.tp_basicsize && type->tp_dictoffset == 0;
}

INLINE PyObject *new_blank(PyTypeObject *type, Py_ssize_t size) {
    PyTupleObject *blank = PyObject_GC_NewVar(PyTupleObject, type, size);
    if (blank == NULL) {
        return NULL;
    }
#if PY_VERSION_HEX >= 0x030E0000
    blank->ob_hash = -1; /* Not yet worked out. */
#endif
    for (Py_ssize_t i = 0; i < size; i++) {
        PyTuple_SET_ITEM(blank, i, NULL);
    }
    return (PyObject *)blank;
}

INLINE bool allocate_blanks(Stock *stock, PyTypeObject *type, Py_ssize_t size) {
    while (stock->count < stock->last_size) {
        PyObject *blank = new_blank(type, size);
        if (blank == NULL) {
            return false;
        }
        stock->blanks[stock->count] = blank;
        stock->count++;
    }
    return true;
}

static bool restock(Stock *stock, PyTypeObject *type, Py_ssize_t size) {
    stock->last_size = LESSER(MOST_BLANKS, GREATER(FEWEST_BLANKS, 2 * stock->last_size));
#if PY_VERSION_HEX < 0x030C0000
    /* From Python 3.12 on, the collector waits for the call to end of its own accord. */
    int was_enabled = PyGC_Disable();
    bool ok = allocate_blanks(stock, type, size);
    if (was_enabled) {
        PyGC_Enable();
    }
    return ok;
#else
    return allocate_blanks(stock, type, size);
#endif
}

INLINE PyObject *take_blank(Stock *stock, PyTypeObject *type, Py_ssize_t size) {
    if (stock->count == 0 && !restock(stock, type, size)) {
        return NULL;
    }
    stock->count--;
    return stock->blanks[stock->count];
}

static void stock_empty(Stock *stock) {
    for (size_t i = 0; i < stock->count; i++) {
        Py_DECREF(stock->blanks[i]);
    }
    stock->count = 0;
}

INLINE PyObject *new_pair(Tuples *tuples, PyObject *word, PyObject *second) {
    PyObject *pair = take_blank(&tuples->pairs, &PyTuple_Type, 2);
    if (pair == NULL) {
        return NULL;
    }
    PyTuple_SET_ITEM(pair, 0, Py_NewRef(word));
    PyTuple_SET_ITEM(pair, 1, Py_NewRef(second));
    if (!PyUnicode_CheckExact(word) || !PyUnicode_CheckExact(second)) {
        PyObject_GC_Track(pair);
    }
    return pair;
}

/* A tuple of these very objects. */
INLINE PyObject *tagged_pair(Tuples *tuples, PyObject *word, PyObject *tag) {
    if (Py_REFCNT(word) < REFERENCES_OF_A_COMMON_STRING || !PyUnicode_CheckExact(word) ||
        !PyUnicode_CheckExact(tag) || PyUnicode_GET_LENGTH(word) > LONGEST_SHARED) {
        return new_pair(tuples, word, tag);
    }
    uint64_t addresses = (uint64_t)(uintptr_t)word + 3 * (uint64_t)(uintptr_t)tag;
    PyObject **recent = &tuples->recent_pairs[mix(addresses) % RECENT_PAIRS];
    if (*recent == NULL || PyTuple_GET_ITEM(*recent, 0) != word ||
        PyTuple_GET_ITEM(*recent, 1) != tag) {
        PyObject *pair = new_pair(tuples, word, tag);
        if (pair == NULL) {
            return NULL;
        }
        Py_XSETREF(*recent, pair);
    }
    return Py_NewRef(*recent);
}

INLINE PyObject *offset_number(Tuples *tuples, ptrdiff_t offset) {
    if (offset >= SHARED_OFFSETS) {
        return PyLong_FromSsize_t(offset);
    }
    if (tuples->offsets[offset] == NULL) {
        tuples->offsets[offset] = PyLong_FromSsize_t(offset);
    }
    return Py_XNewRef(tuples->offsets[offset]);
}

/* Make sure that the tokens in stock are of this type. */
static void use_token_type(Tuples *tuples, PyTypeObject *type) {
    if (tuples->tokens.count > 0 && !Py_IS_TYPE(tuples->tokens.blanks[0], type)) {
        stock_empty(&tuples->tokens);
    }
}

/* A results.Token. It takes over the reference to `word`, which is a plain string or NULL. */
INLINE PyObject *new_token(Tuples *tuples, PyTypeObject *type, PyObject *word, PyObject *tag,
                           Span offsets) {
    PyObject *token = word == NULL ? NULL : take_blank(&tuples->tokens, type, TOKEN_FIELDS);
    if (token == NULL) {
        Py_XDECREF(word);
        return NULL;
    }
    PyObject *start = offset_number(tuples, offsets.start);
    PyObject *end = start == NULL ? NULL : offset_number(tuples, offsets.end);
    PyTuple_SET_ITEM(token, 0, word);
    PyTuple_SET_ITEM(token, 1, Py_NewRef(tag));
    PyTuple_SET_ITEM(token, 2, start);
    PyTuple_SET_ITEM(token, 3, end);
    if (!PyUnicode_CheckExact(tag)) {
        PyObject_GC_Track(token);
    }
    return result_if(end != NULL, token);
}

static void tuples_free(Tuples *tuples) {
    stock_empty(&tuples->pairs);
    stock_empty(&tuples->tokens);
    for (size_t i = 0; i < RECENT_PAIRS; i++) {
        Py_XDECREF(tuples->recent_pairs[i]);
    }
    for (size_t i = 0; i < SHARED_OFFSETS; i++) {
        Py_XDECREF(tuples->offsets[i]);
    }
}

/* A list of lists that are all hidden from the collector until the last is there, or it would visit
   them again and again. */

static PyObject *hidden_list(void) {
    PyObject *lists = PyList_New(0);
    if (lists != NULL) {
        PyObject_GC_UnTrack(lists);
    }
    return lists;
}

/* Append a new list, and let go of it. False if it is NULL. */
static bool append_hidden(PyObject *lists, PyObject *list) {
    if (list == NULL) {
        return false;
    }
    PyObject_GC_UnTrack(list);
    int status = PyList_Append(lists, list);
    Py_DECREF(list);
    return status == 0;
}

/* The lists, in the collector's sight again, if all went well. Otherwise they are let go of. */
static PyObject *revealed_if(bool ok, PyObject *lists) {
    if (!ok) {
        Py_XDECREF(lists);
        return NULL;
    }
    for (Py_ssize_t i = 0; i < PyList_GET_SIZE(lists); i++) {
        PyObject_GC_Track(PyList_GET_ITEM(lists, i));
    }
    PyObject_GC_Track(lists);
    return lists;
}

#endif
