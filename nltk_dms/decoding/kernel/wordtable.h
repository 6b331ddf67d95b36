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

static bool word_table_read(WordTable *table, PyObject *entries, PyObject *values) {
    size_t count;
    table->values = copy_array(values, sizeof *table->values, &count);
    if (table->values == NULL) {
        return false;
    }
    if (count == 0) {
        return malformed("word tables");
    }
    return table_build(&table->numbers, entries, (int64_t)count - 1);
}

static PyObject *word_table_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    static char *names[] = {"entries", "values", NULL};
    PyObject *entries;
    PyObject *values;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "OO", names, &entries, &values)) {
        return NULL;
    }
    PyObject *self = type->tp_alloc(type, 0);
    if (self == NULL) {
        return NULL;
    }
    if (!word_table_read((WordTable *)self, entries, values)) {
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
