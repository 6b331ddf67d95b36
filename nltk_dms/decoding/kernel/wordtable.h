/* WordTable: the kernel's copy of a table of strings in features/tables.py. It is an object of its
   own so that two models can share it. It holds no other object, and never changes. */

#ifndef NLTK_DMS_WORDTABLE_H
#define NLTK_DMS_WORDTABLE_H

#include "keytable.h"

typedef struct {
    PyObject_HEAD
    KeyTable numbers;
    uint64_t *values; /* Of the string with each number. */
} WordTable;

/* The value of a word's string, from the word's value. Absent stays absent. */
INLINE uint64_t word_table_value(const WordTable *table, uint64_t word) {
    uint64_t value = table->values[table_find(&table->numbers, word)];
    return word == ABSENT ? ABSENT : value;
}

/* Hash the strings here, since Python would take milliseconds of every start for it. */
static bool hash_strings(WordTable *table, PyObject *strings) {
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(strings); i++) {
        PyObject *string = PyTuple_GET_ITEM(strings, i);
        PyObject *encoded = PyUnicode_AsEncodedString(string, "utf-8", "surrogatepass");
        if (encoded == NULL) {
            return false;
        }
        Text text = {PyBytes_AS_STRING(encoded), (size_t)PyBytes_GET_SIZE(encoded)};
        table->values[i] = hash_text(text);
        Py_DECREF(encoded);
    }
    return true;
}

static bool word_table_read(WordTable *table, PyObject *entries, PyObject *strings) {
    Py_ssize_t count = PyTuple_GET_SIZE(strings);
    if (count == 0) {
        return malformed("word tables");
    }
    table->values = calloc((size_t)count, sizeof *table->values);
    if (table->values == NULL) {
        return no_memory();
    }
    return hash_strings(table, strings) && table_build(&table->numbers, entries, count - 1);
}

static PyObject *word_table_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    static char *names[] = {"entries", "strings", NULL};
    PyObject *entries;
    PyObject *strings;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "OO!", names, &entries, &PyTuple_Type,
                                     &strings)) {
        return NULL;
    }
    PyObject *self = type->tp_alloc(type, 0);
    if (self == NULL) {
        return NULL;
    }
    if (!word_table_read((WordTable *)self, entries, strings)) {
        Py_CLEAR(self);
    }
    return self;
}

static void word_table_dealloc(PyObject *self) {
    WordTable *table = (WordTable *)self;
    table_free(&table->numbers);
    free(table->values);
    Py_TYPE(self)->tp_free(self);
}

static PyTypeObject WordTableType = {
    PyVarObject_HEAD_INIT(NULL, 0).tp_name = "nltk_dms.decoding._kernel.WordTable",
    .tp_basicsize = sizeof(WordTable),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = word_table_new,
    .tp_dealloc = word_table_dealloc,
};

#endif
