/* Lemmatizer as a Python type, which only a decoder uses. It holds no other object. */

#ifndef NLTK_DMS_LEMMATIZER_H
#define NLTK_DMS_LEMMATIZER_H

#include "strings.h"

#include "../lemmatize/lemmatize.h"

typedef struct {
    PyObject_HEAD
    Lemmatizer *lemmatizer;
} LemmatizerObject;

/* The tables are borrowed from the named tuple. */
static bool read_tag_lemmas(TagLemmasSpec *tables, PyObject *spec) {
    static char *names[] = {"words", "endings", "word_list", "capitals", NULL};
    PyObject *words;
    PyObject *endings;
    if (!read_fields(spec, "SSii", names, &words, &endings, &tables->word_list,
                     &tables->capitals)) {
        return false;
    }
    tables->words = bytes_of(words);
    tables->endings = bytes_of(endings);
    return true;
}

static bool build_lemmatizer(LemmatizerObject *self, PyObject *tags, PyObject *word_lists) {
    const size_t tag_count = (size_t)PyTuple_GET_SIZE(tags);
    VECTOR(TagLemmasSpec) tables = {0};
    WordList lists = {0};
    bool ok =
        (RESERVE(tables, tag_count) || no_memory()) && add_tuple_of_strings(&lists, word_lists);
    for (size_t i = 0; ok && i < tag_count; i++) {
        ok = read_tag_lemmas(&tables.items[i], PyTuple_GET_ITEM(tags, i));
    }
    LemmatizerSpec spec = {tables.items, tag_count, words_of(&lists)};
    ok = ok && is_ok(lemmatizer_new(&spec, &self->lemmatizer), "lemmas");
    free(tables.items);
    word_list_free(&lists);
    return ok;
}

static PyObject *lemmatizer_object_new(PyTypeObject *type, PyObject *arguments,
                                       PyObject *keywords) {
    static char *names[] = {"tags", "word_lists", NULL};
    PyObject *tags;
    PyObject *word_lists;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "O!O!", names, &PyTuple_Type, &tags,
                                     &PyTuple_Type, &word_lists)) {
        return NULL;
    }
    LemmatizerObject *self = (LemmatizerObject *)type->tp_alloc(type, 0);
    return result_if(self != NULL && build_lemmatizer(self, tags, word_lists), (PyObject *)self);
}

static void lemmatizer_dealloc(PyObject *self) {
    lemmatizer_free(((LemmatizerObject *)self)->lemmatizer);
    Py_TYPE(self)->tp_free(self);
}

static PyTypeObject LemmatizerType = {
    PyVarObject_HEAD_INIT(NULL, 0).tp_name = "nltk_dms.kernel._core.Lemmatizer",
    .tp_basicsize = sizeof(LemmatizerObject),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = lemmatizer_object_new,
    .tp_dealloc = lemmatizer_dealloc,
};

#endif
