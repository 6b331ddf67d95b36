/* The word lists and the sentence model of knowledge.py, as tables. */

#ifndef TOKENIZE_KNOWLEDGE_H
#define TOKENIZE_KNOWLEDGE_H

#include "table.h"

/* The word lists that the rules read, as bits, in the order of LIST_NAMES. */
enum {
    LEADING = 1 << 0,
    TITLES = 1 << 1,
    INNER = 1 << 2,
    CLOSING = 1 << 3,
    TRAILING = 1 << 4,
    LETTERED = 1 << 5,
    NUMBERING = 1 << 6,
    STARTERS = 1 << 7,
    UNFINISHED = 1 << 8,
    ELISIONS = 1 << 9,
    FUSED = 1 << 10,
    CONJUNCTIONS = 1 << 11,
    COMMON = 1 << 12,
};
enum { LIST_COUNT = 13 };

static const char *const LIST_NAMES[LIST_COUNT] = {
    "leading",  "titles",     "inner",    "closing", "trailing",     "lettered", "numbering",
    "starters", "unfinished", "elisions", "fused",   "conjunctions", "common",
};

/* The fields of reference.clues.Clues, in the order of CLUE_NAMES. */
typedef enum {
    CLUE_STOP,
    CLUE_ENDING,
    CLUE_LEFT_WORD,
    CLUE_LEFT_SHAPE,
    CLUE_LEFT_KIND,
    CLUE_RIGHT_WORD,
    CLUE_RIGHT_SHAPE,
    CLUE_RIGHT_KIND,
    CLUE_RIGHT_CASE,
    CLUE_RIGHT_ENDING,
    CLUE_EARLIER_CASE,
    CLUE_LATER_CASE,
    CLUE_FIRST_CASE,
    CLUE_LENGTH,
    CLUE_BRACKET,
    CLUE_COUNT,
} Clue;

static const char *const CLUE_NAMES[CLUE_COUNT] = {
    "stop",         "ending",      "left_word",  "left_shape", "left_kind",
    "right_word",   "right_shape", "right_kind", "right_case", "right_ending",
    "earlier_case", "later_case",  "first_case", "length",     "bracket",
};

/* One table of the sentence model. A key hashes the hashes of its clues' values. */
typedef struct {
    Clue clues[CLUE_COUNT];
    Py_ssize_t clue_count;
    Table weights;
} Votes;

typedef struct {
    Table words; /* From a word in lower case to the bits of its lists. */
    Votes *model;
    Py_ssize_t model_size;
} Knowledge;

/* The bits of the lists that hold a word, in any case. */
static inline unsigned lists_of(const Knowledge *knowledge, Slice word) {
    return (unsigned)table_get(&knowledge->words, hash_in_lower_case(word));
}

static inline bool is_listed(const Knowledge *knowledge, Slice word, unsigned lists) {
    return (lists_of(knowledge, word) & lists) != 0;
}

/* View a string of stand-ins. False, with an exception, for anything else. */
static bool view_string(PyObject *string, Slice *view) {
    Py_ssize_t size = PyUnicode_GetLength(string);
    if (size < 0) {
        return false;
    }
    if (PyUnicode_KIND(string) != PyUnicode_1BYTE_KIND) {
        PyErr_Format(PyExc_ValueError, "%R in the tokeniser's data is not Latin-1", string);
        return false;
    }
    *view = (Slice){PyUnicode_1BYTE_DATA(string), size};
    return true;
}

/* A new tuple of the words of one list. */
static PyObject *words_of_list(PyObject *word_lists, const char *name) {
    PyObject *list = PyMapping_GetItemString(word_lists, name);
    if (!list) {
        return NULL;
    }
    PyObject *words = PySequence_Tuple(list);
    Py_DECREF(list);
    return words;
}

static bool enter_words(Table *table, PyObject *words, int32_t list) {
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(words); i++) {
        Slice word;
        if (!view_string(PyTuple_GET_ITEM(words, i), &word)) {
            return false;
        }
        uint64_t key = hash_slice(word);
        table_set(table, key, table_get(table, key) | list);
    }
    return true;
}

static bool read_word_lists(Knowledge *knowledge, PyObject *word_lists) {
    PyObject *lists[LIST_COUNT] = {NULL};
    size_t total = 0;
    bool ok = true;
    for (int i = 0; ok && i < LIST_COUNT; i++) {
        lists[i] = words_of_list(word_lists, LIST_NAMES[i]);
        ok = lists[i] != NULL;
        total += ok ? (size_t)PyTuple_GET_SIZE(lists[i]) : 0;
    }
    ok = ok && table_open(&knowledge->words, total);
    for (int i = 0; i < LIST_COUNT; i++) {
        ok = ok && enter_words(&knowledge->words, lists[i], 1 << i);
        Py_XDECREF(lists[i]);
    }
    return ok;
}

static bool add_clue(Votes *votes, PyObject *name) {
    bool may_add = PyUnicode_Check(name) && votes->clue_count < CLUE_COUNT;
    for (int clue = 0; may_add && clue < CLUE_COUNT; clue++) {
        if (PyUnicode_CompareWithASCIIString(name, CLUE_NAMES[clue]) == 0) {
            votes->clues[votes->clue_count] = (Clue)clue;
            votes->clue_count++;
            return true;
        }
    }
    PyErr_Format(PyExc_ValueError, "the sentence model cannot read the clue %R", name);
    return false;
}

/* Enter a (values, weight) pair, whose values have spaces between them. */
static bool add_weight(Votes *votes, PyObject *pair) {
    PyObject *string;
    int weight;
    Slice values;
    if (!PyArg_Parse(pair, "(Ui)", &string, &weight) || !view_string(string, &values)) {
        return false;
    }
    uint64_t key = EMPTY_HASH;
    Py_ssize_t start = 0;
    while (start < values.size) {
        Py_ssize_t end = find(values, start, ' ');
        key = hash_onto(key, hash_slice(slice(values, start, end)));
        start = end + 1;
    }
    table_set(&votes->weights, key, weight);
    return true;
}

/* Read a knowledge.Votes. */
static bool read_votes(Votes *votes, PyObject *source) {
    PyObject *clues;
    PyObject *weights;
    if (!PyArg_ParseTuple(source, "OO!", &clues, &PyDict_Type, &weights)) {
        return false;
    }
    PyObject *names = PySequence_Tuple(clues);
    PyObject *pairs = names ? PyDict_Items(weights) : NULL;
    bool ok = pairs && table_open(&votes->weights, (size_t)PyList_GET_SIZE(pairs));
    for (Py_ssize_t i = 0; ok && i < PyTuple_GET_SIZE(names); i++) {
        ok = add_clue(votes, PyTuple_GET_ITEM(names, i));
    }
    for (Py_ssize_t i = 0; ok && i < PyList_GET_SIZE(pairs); i++) {
        ok = add_weight(votes, PyList_GET_ITEM(pairs, i));
    }
    Py_XDECREF(names);
    Py_XDECREF(pairs);
    return ok;
}

static bool read_model(Knowledge *knowledge, PyObject *model) {
    PyObject *tables = PySequence_Tuple(model);
    if (!tables) {
        return false;
    }
    knowledge->model = PyMem_Calloc((size_t)PyTuple_GET_SIZE(tables), sizeof(Votes));
    bool ok = knowledge->model != NULL;
    if (ok) {
        knowledge->model_size = PyTuple_GET_SIZE(tables);
    } else {
        PyErr_NoMemory();
    }
    for (Py_ssize_t i = 0; ok && i < knowledge->model_size; i++) {
        ok = read_votes(&knowledge->model[i], PyTuple_GET_ITEM(tables, i));
    }
    Py_DECREF(tables);
    return ok;
}

static void knowledge_free(Knowledge *knowledge) {
    for (Py_ssize_t i = 0; i < knowledge->model_size; i++) {
        PyMem_Free(knowledge->model[i].weights.slots);
    }
    PyMem_Free(knowledge->model);
    PyMem_Free(knowledge->words.slots);
}

#endif
