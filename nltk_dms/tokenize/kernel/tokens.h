/* Joining a scan's words and offsets with their tags, as results.Token. */

#ifndef TOKENIZE_TOKENS_H
#define TOKENIZE_TOKENS_H

#include "scan.h"

/* Offsets below this share their int objects. Most texts that are tagged in one call are shorter.
 */
enum { SHARED_NUMBERS = 8192 };

/* Tokens are allocated in stocks, each twice the last. The collector runs after every 700 new
 * tuples, which took a tenth of tag_text's time; a whole stock starts only one run. */
enum { SMALLEST_STOCK = 16, LARGEST_STOCK = 4096, TOKEN_FIELDS = 4 };

typedef struct {
    PyTypeObject *type;                /* results.Token */
    PyObject *numbers[SHARED_NUMBERS]; /* Each is NULL until it is needed. */
    PyObject *blanks[LARGEST_STOCK];   /* Tokens whose items are not set. */
    int blank_count;
    int stock_size;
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

/* A new instance of a named tuple. The caller sets all its items, and then may have the collector
 * track it. That spares the clearing and tracking of tp_alloc. */
static inline PyObject *new_named_tuple(PyTypeObject *type, Py_ssize_t size) {
    PyTupleObject *tuple = PyObject_GC_NewVar(PyTupleObject, type, size);
#if PY_VERSION_HEX >= 0x030E0000
    if (tuple) {
        tuple->ob_hash = -1; /* Not yet worked out. */
    }
#endif
    return (PyObject *)tuple;
}

static bool allocate_blanks(TokenMaker *maker) {
    while (maker->blank_count < maker->stock_size) {
        PyObject *blank = new_named_tuple(maker->type, TOKEN_FIELDS);
        if (!blank) {
            return false;
        }
        maker->blanks[maker->blank_count] = blank;
        maker->blank_count++;
    }
    return true;
}

static bool restock(TokenMaker *maker) {
    maker->stock_size = Py_MIN(LARGEST_STOCK, Py_MAX(SMALLEST_STOCK, 2 * maker->stock_size));
#if PY_VERSION_HEX < 0x030C0000
    /* Only Python 3.11 would start the collector in the middle of the call. */
    int was_enabled = PyGC_Disable();
    bool ok = allocate_blanks(maker);
    if (was_enabled) {
        PyGC_Enable();
    }
    return ok;
#else
    return allocate_blanks(maker);
#endif
}

/* A token whose items the caller sets, or NULL. */
static inline PyObject *take_blank(TokenMaker *maker) {
    if (maker->blank_count == 0 && !restock(maker)) {
        return NULL;
    }
    maker->blank_count--;
    return maker->blanks[maker->blank_count];
}

/* Put a token in the place of a word of a list. `tagged` is a tag or a (word, tag) pair. */
static inline bool word_to_token(TokenMaker *maker, PyObject *list, Py_ssize_t index,
                                 PyObject *tagged, Offsets offsets) {
    PyObject *tag = PyTuple_Check(tagged) ? PyTuple_GetItem(tagged, 1) : tagged;
    PyObject *start = tag ? offset_number(maker, offsets.start) : NULL;
    PyObject *end = start ? offset_number(maker, offsets.end) : NULL;
    PyObject *token = end ? take_blank(maker) : NULL;
    if (!token) {
        Py_XDECREF(start);
        Py_XDECREF(end);
        return false;
    }
    PyObject *word = PyList_GET_ITEM(list, index); /* The list's reference passes to the token. */
    PyTuple_SET_ITEM(token, 0, word);
    PyTuple_SET_ITEM(token, 1, Py_NewRef(tag));
    PyTuple_SET_ITEM(token, 2, start);
    PyTuple_SET_ITEM(token, 3, end);
    PyList_SET_ITEM(list, index, token);
    /* A token of plain strings can be in no cycle, so the collector need not visit it. */
    if (!PyUnicode_CheckExact(word) || !PyUnicode_CheckExact(tag)) {
        PyObject_GC_Track(token);
    }
    return true;
}

static bool refuse_mismatch(void) {
    PyErr_SetString(PyExc_ValueError, "there must be one tag for each word");
    return false;
}

/* Turn the words of a list that nothing else refers to into tokens. */
static bool join_sentence(TokenMaker *maker, PyObject *words, PyObject *tagged,
                          PackedOffsets *packed) {
    PyObject *tags = PySequence_Tuple(tagged); /* No other thread can change this copy. */
    if (!tags) {
        return false;
    }
    Py_ssize_t size = PyList_GET_SIZE(words);
    bool ok =
        (PyTuple_GET_SIZE(tags) == size && (size_t)size <= packed->count) || refuse_mismatch();
    for (Py_ssize_t i = 0; ok && i < size; i++) {
        Offsets offsets;
        memcpy(&offsets, packed->next, sizeof offsets);
        packed->next += sizeof offsets;
        packed->count--;
        ok = word_to_token(maker, words, i, PyTuple_GET_ITEM(tags, i), offsets);
    }
    Py_DECREF(tags);
    return ok;
}

/* The list at an index of `sentences`, borrowed. If it is shared, a copy first takes its place. */
static PyObject *own_list(PyObject *sentences, Py_ssize_t index) {
    PyObject *words = PyList_GET_ITEM(sentences, index);
    if (PyList_CheckExact(words) && Py_REFCNT(words) == 1) {
        return words;
    }
    PyObject *copy = PySequence_List(words);
    return copy && PyList_SetItem(sentences, index, copy) == 0 ? copy : NULL;
}

/* Turn sentences of words, in a list that nothing else refers to, into sentences of tokens. */
static bool join_sentences(TokenMaker *maker, PyObject *sentences, PyObject *tagged,
                           PackedOffsets packed) {
    PyObject *all_tags = PySequence_Tuple(tagged);
    if (!all_tags) {
        return false;
    }
    bool ok = PyList_GET_SIZE(sentences) == PyTuple_GET_SIZE(all_tags) || refuse_mismatch();
    for (Py_ssize_t i = 0; ok && i < PyTuple_GET_SIZE(all_tags); i++) {
        PyObject *words = own_list(sentences, i);
        ok = words && join_sentence(maker, words, PyTuple_GET_ITEM(all_tags, i), &packed);
    }
    Py_DECREF(all_tags);
    return ok;
}

static void token_maker_clear(TokenMaker *maker) {
    for (int i = 0; i < maker->blank_count; i++) {
        for (int field = 0; field < TOKEN_FIELDS; field++) {
            PyTuple_SET_ITEM(maker->blanks[i], field, NULL);
        }
        Py_DECREF(maker->blanks[i]);
    }
    Py_CLEAR(maker->type);
    for (int i = 0; i < SHARED_NUMBERS; i++) {
        Py_CLEAR(maker->numbers[i]);
    }
}

#endif
