/* Tokenizer as a Python type. `reference.tokenizer.Tokenizer` describes its methods. */

#ifndef NLTK_DMS_TOKENIZER_H
#define NLTK_DMS_TOKENIZER_H

#include "calls.h"

typedef struct {
    PyObject_HEAD
    Tokenizer *tokenizer;
    PyObject *describe; /* It answers CHARACTER_TRAITS, */
    PyObject *norm_of;  /* and this WORD_NORM. */
    PyObject *scan_type;
    PyObject *token_type;
    Pool pool;
} TokenizerObject;

static void answer_for_tokenizer(Call *call, const TokenizerObject *self) {
    call->answerers[CHARACTER_TRAITS] = self->describe;
    call->answerers[WORD_NORM] = self->norm_of;
}

static Call *start_tokenizer_call(TokenizerObject *self) {
    Call *call = start_call((PyObject *)self, &self->pool);
    if (call != NULL) {
        answer_for_tokenizer(call, self);
    }
    return call;
}

/* Cut a string into the call's tokens, and let other threads run meanwhile. */
static bool cut_string(const TokenizerObject *self, Call *call, Cut *cut, PyObject *string) {
    Text text;
    PyObject *owner = encode_string(string, &text);
    if (owner == NULL) {
        return false;
    }
    release_gil_if(call, text.size >= BYTES_WORTH_A_THREAD);
    Status status = cut(self->tokenizer, &call->host, text, &call->batch.tokens);
    take_gil(call);
    Py_DECREF(owner);
    return is_ok(status, "traits");
}

/* NLTK's words. */

static PyObject *words_with(PyObject *object, Cut *cut, PyObject *string) {
    TokenizerObject *self = (TokenizerObject *)object;
    Call *call = start_tokenizer_call(self);
    if (call == NULL) {
        return NULL;
    }
    PyObject *list = NULL;
    if (cut_string(self, call, cut, string)) {
        Words words = words_in(&call->batch.tokens);
        list = string_list(call->recent, words, 0, words.count);
    }
    finish_call(object, &self->pool, call);
    return list;
}

static PyObject *tokenizer_sentence_words(PyObject *self, PyObject *sentence) {
    return words_with(self, cut_sentence_words, sentence);
}

static PyObject *tokenizer_text_words(PyObject *self, PyObject *text) {
    return words_with(self, cut_text_words, text);
}

/* Sentences. */

static PyObject *slice_list(PyObject *string, const Spans *spans) {
    PyObject *list = PyList_New((Py_ssize_t)spans->size);
    for (size_t i = 0; list != NULL && i < spans->size; i++) {
        PyObject *slice = PyUnicode_Substring(string, spans->items[i].start, spans->items[i].end);
        PyList_SET_ITEM(list, i, slice);
        list = result_if(slice != NULL, list);
    }
    return list;
}

static PyObject *tokenizer_sentences(PyObject *object, PyObject *text) {
    TokenizerObject *self = (TokenizerObject *)object;
    Call *call = start_tokenizer_call(self);
    if (call == NULL) {
        return NULL;
    }
    bool ok = cut_string(self, call, cut_sentences, text);
    PyObject *list = ok ? slice_list(text, &call->batch.tokens.offsets) : NULL;
    finish_call(object, &self->pool, call);
    return list;
}

static PyObject *tokenizer_last_safe_place(PyObject *object, PyObject *string) {
    TokenizerObject *self = (TokenizerObject *)object;
    Call *call = start_tokenizer_call(self);
    if (call == NULL) {
        return NULL;
    }
    Text text;
    ptrdiff_t place;
    PyObject *owner = encode_string(string, &text);
    bool ok = owner != NULL &&
              is_ok(find_safe_place(self->tokenizer, &call->host, text, &place), "traits");
    Py_XDECREF(owner);
    finish_call(object, &self->pool, call);
    return ok ? PyLong_FromSsize_t(place) : NULL;
}

/* Scans. */

/* Append a sentence's words to one list and its norms to another. If no norm differs from its word,
   both get the same list. */
static bool add_scanned_sentence(Call *call, size_t start, size_t end, PyObject *all_words,
                                 PyObject *all_norms) {
    const Tokens *tokens = &call->batch.tokens;
    bool differs = false;
    for (size_t i = start; i < end; i++) {
        differs |= tokens->norms.items[i].start != tokens->words.items[i].start;
    }
    PyObject *words = string_list(call->recent, words_in(tokens), start, end);
    if (words == NULL) {
        return false;
    }
    PyObject *norms =
        differs ? string_list(call->recent, norms_in(tokens), start, end) : Py_NewRef(words);
    bool ok = norms != NULL && PyList_Append(all_words, words) == 0 &&
              PyList_Append(all_norms, norms) == 0;
    Py_DECREF(words);
    Py_XDECREF(norms);
    return ok;
}

/* Each start and end, plus `offset`, as 64-bit integers. */
static PyObject *packed_offsets(const Spans *spans, int64_t offset) {
    int64_t pair[2];
    PyObject *bytes = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)(spans->size * sizeof pair));
    for (size_t i = 0; bytes != NULL && i < spans->size; i++) {
        pair[0] = offset + spans->items[i].start;
        pair[1] = offset + spans->items[i].end;
        memcpy(PyBytes_AS_STRING(bytes) + i * sizeof pair, pair, sizeof pair);
    }
    return bytes;
}

/* The call's tokens as a results.Scan. */
static PyObject *scan_result(const TokenizerObject *self, Call *call, int64_t offset) {
    const Sizes *ends = &call->batch.tokens.sentence_ends;
    PyObject *words = PyList_New(0);
    PyObject *norms = PyList_New(0);
    PyObject *offsets = packed_offsets(&call->batch.tokens.offsets, offset);
    bool ok = words != NULL && norms != NULL && offsets != NULL;
    size_t start = 0;
    for (size_t i = 0; ok && i < ends->size; i++) {
        ok = add_scanned_sentence(call, start, ends->items[i], words, norms);
        start = ends->items[i];
    }
    PyObject *scan = NULL;
    if (ok) {
        scan = PyObject_CallFunctionObjArgs(self->scan_type, words, norms, offsets, NULL);
    }
    Py_XDECREF(words);
    Py_XDECREF(norms);
    Py_XDECREF(offsets);
    return scan;
}

static PyObject *scan_with(PyObject *object, Cut *cut, PyObject *arguments) {
    TokenizerObject *self = (TokenizerObject *)object;
    PyObject *string;
    long long offset;
    if (!PyArg_ParseTuple(arguments, "UL", &string, &offset)) {
        return NULL;
    }
    if (offset > INT64_MAX - PyUnicode_GET_LENGTH(string)) {
        PyErr_SetString(PyExc_OverflowError, "the offset is too large");
        return NULL;
    }
    Call *call = start_tokenizer_call(self);
    if (call == NULL) {
        return NULL;
    }
    PyObject *scan = cut_string(self, call, cut, string) ? scan_result(self, call, offset) : NULL;
    finish_call(object, &self->pool, call);
    return scan;
}

static PyObject *tokenizer_scan(PyObject *self, PyObject *arguments) {
    return scan_with(self, scan_text, arguments);
}

static PyObject *tokenizer_scan_lines(PyObject *self, PyObject *arguments) {
    return scan_with(self, scan_lines, arguments);
}

/* Building one. */

/* View a string of classes. */
static bool view_classes(PyObject *string, Buffer *view) {
    Py_ssize_t size = PyUnicode_GetLength(string);
    if (size < 0) {
        return false;
    }
    if (PyUnicode_KIND(string) != PyUnicode_1BYTE_KIND) {
        PyErr_Format(PyExc_ValueError, "%R in the tokeniser's data is not Latin-1", string);
        return false;
    }
    *view = (Buffer){PyUnicode_DATA(string), (size_t)size};
    return true;
}

static bool read_word_list(Tokenizer *tokenizer, int list, PyObject *word_lists) {
    PyObject *collection = PyMapping_GetItemString(word_lists, word_list_name(list));
    PyObject *words = collection == NULL ? NULL : PySequence_Tuple(collection);
    bool ok = words != NULL;
    for (Py_ssize_t i = 0; ok && i < PyTuple_GET_SIZE(words); i++) {
        Buffer word;
        ok = view_classes(PyTuple_GET_ITEM(words, i), &word) &&
             is_ok(tokenizer_add_word(tokenizer, list, word), "word lists");
    }
    Py_XDECREF(collection);
    Py_XDECREF(words);
    return ok;
}

/* Read a (values, weight) pair. */
static bool read_weight(Tokenizer *tokenizer, PyObject *pair) {
    PyObject *string;
    int weight;
    Buffer values;
    return PyArg_Parse(pair, "(Ui)", &string, &weight) && view_classes(string, &values) &&
           is_ok(tokenizer_add_weight(tokenizer, values, weight), "weights");
}

/* Read a resources.WeightedTemplate. */
static bool read_weighted_template(Tokenizer *tokenizer, PyObject *table) {
    PyObject *features;
    PyObject *weights;
    if (!PyArg_ParseTuple(table, "OO!", &features, &PyDict_Type, &weights)) {
        return false;
    }
    WordList names = {0};
    PyObject *tuple = PySequence_Tuple(features);
    PyObject *pairs = tuple == NULL ? NULL : PyDict_Items(weights);
    bool ok = pairs != NULL && add_tuple_of_strings(&names, tuple) &&
              is_ok(tokenizer_add_template(tokenizer, words_of(&names)), "features");
    for (Py_ssize_t i = 0; ok && i < PyList_GET_SIZE(pairs); i++) {
        ok = read_weight(tokenizer, PyList_GET_ITEM(pairs, i));
    }
    word_list_free(&names);
    Py_XDECREF(tuple);
    Py_XDECREF(pairs);
    return ok;
}

static bool build_tokenizer(TokenizerObject *self, PyObject *word_lists, PyObject *model) {
    Call *call = start_tokenizer_call(self);
    if (call == NULL) {
        return false;
    }
    bool ok = is_ok(tokenizer_new(&call->host, &self->tokenizer), "traits");
    finish_call((PyObject *)self, &self->pool, call);
    for (int list = 0; ok && word_list_name(list) != NULL; list++) {
        ok = read_word_list(self->tokenizer, list, word_lists);
    }
    PyObject *tables = ok ? PySequence_Tuple(model) : NULL;
    ok = tables != NULL;
    for (Py_ssize_t i = 0; ok && i < PyTuple_GET_SIZE(tables); i++) {
        ok = read_weighted_template(self->tokenizer, PyTuple_GET_ITEM(tables, i));
    }
    Py_XDECREF(tables);
    return ok;
}

static PyObject *tokenizer_object_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    static char *names[] = {
        "word_lists", "model", "describe", "norm_of", "scan_type", "token_type", NULL,
    };
    PyObject *word_lists;
    PyObject *model;
    PyObject *describe;
    PyObject *norm_of;
    PyObject *scan_type;
    PyObject *token_type;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "$OOOOOO", names, &word_lists, &model,
                                     &describe, &norm_of, &scan_type, &token_type)) {
        return NULL;
    }
    if (!is_named_tuple_type(token_type)) {
        PyErr_SetString(PyExc_TypeError, "a token's type must be a named tuple");
        return NULL;
    }
    TokenizerObject *self = (TokenizerObject *)type->tp_alloc(type, 0);
    if (self == NULL) {
        return NULL;
    }
    self->describe = Py_NewRef(describe);
    self->norm_of = Py_NewRef(norm_of);
    self->scan_type = Py_NewRef(scan_type);
    self->token_type = Py_NewRef(token_type);
    return result_if(build_tokenizer(self, word_lists, model), (PyObject *)self);
}

/* There is no tp_clear: a cycle runs through a function or a class, and the collector clears that.
   So the methods never find a field empty. */
static int tokenizer_traverse(PyObject *object, visitproc visit, void *arg) {
    TokenizerObject *self = (TokenizerObject *)object;
    Py_VISIT(self->describe);
    Py_VISIT(self->norm_of);
    Py_VISIT(self->scan_type);
    Py_VISIT(self->token_type);
    return 0;
}

static void tokenizer_dealloc(PyObject *object) {
    TokenizerObject *self = (TokenizerObject *)object;
    PyObject_GC_UnTrack(object);
    pool_free(&self->pool);
    tokenizer_free(self->tokenizer);
    Py_XDECREF(self->describe);
    Py_XDECREF(self->norm_of);
    Py_XDECREF(self->scan_type);
    Py_XDECREF(self->token_type);
    Py_TYPE(object)->tp_free(object);
}

static PyMethodDef tokenizer_methods[] = {
    {"sentences", tokenizer_sentences, METH_O, NULL},
    {"sentence_words", tokenizer_sentence_words, METH_O, NULL},
    {"text_words", tokenizer_text_words, METH_O, NULL},
    {"last_safe_place", tokenizer_last_safe_place, METH_O, NULL},
    {"scan", tokenizer_scan, METH_VARARGS, NULL},
    {"scan_lines", tokenizer_scan_lines, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyTypeObject TokenizerType = {
    PyVarObject_HEAD_INIT(NULL, 0).tp_name = "nltk_dms.kernel._core.Tokenizer",
    .tp_basicsize = sizeof(TokenizerObject),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC,
    .tp_new = tokenizer_object_new,
    .tp_traverse = tokenizer_traverse,
    .tp_dealloc = tokenizer_dealloc,
    .tp_methods = tokenizer_methods,
};

#endif
