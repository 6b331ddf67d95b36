/* The compiled tokeniser as Python sees it. _kernel.pyi gives the signatures.
 *
 * Each step of reference/ has a header of the same name, and gives identical results. Besides:
 *
 *     alphabet.h, text.h     stand-ins and slices of them; Python's strings
 *     table.h, knowledge.h   the word lists and the sentence model
 *     splitter.h             the steps from a text to its sentences
 *     recent.h               strings for the words
 *     scan.h, tokens.h       the results with offsets
 */

#include "tokenizer.h"

/* Without a GIL, the tokeniser's own lock guards its caches. It is not held while words are tagged.
 */
#ifndef Py_BEGIN_CRITICAL_SECTION
#define Py_BEGIN_CRITICAL_SECTION(object) {
#define Py_END_CRITICAL_SECTION() }
#endif

/* Open a string as the call's text, and do a task with it. */
static PyObject *run_call(Call *call, Task *task, PyObject *string) {
    PyObject *result = NULL;
    Py_BEGIN_CRITICAL_SECTION(call->tokenizer);
    if (text_open(&call->text, string, &call->tokenizer->characters)) {
        result = task(call);
    }
    Py_END_CRITICAL_SECTION();
    text_close(&call->text);
    return result;
}

static PyObject *run_task(PyObject *self, Task *task, PyObject *string) {
    Call call = {.tokenizer = (Tokenizer *)self};
    return run_call(&call, task, string);
}

static PyObject *run_scan(PyObject *self, Task *task, PyObject *arguments) {
    PyObject *string;
    long long offset;
    if (!PyArg_ParseTuple(arguments, "UL", &string, &offset)) {
        return NULL;
    }
    if (offset > INT64_MAX - PyUnicode_GET_LENGTH(string)) {
        PyErr_SetString(PyExc_OverflowError, "the offset is too large");
        return NULL;
    }
    Call call = {.tokenizer = (Tokenizer *)self, .offset = offset};
    return run_call(&call, task, string);
}

static PyObject *tokenizer_sentences(PyObject *self, PyObject *text) {
    return run_task(self, sentences_of, text);
}

static PyObject *tokenizer_sentence_words(PyObject *self, PyObject *sentence) {
    return run_task(self, sentence_words_of, sentence);
}

static PyObject *tokenizer_text_words(PyObject *self, PyObject *text) {
    return run_task(self, text_words_of, text);
}

static PyObject *tokenizer_last_safe_place(PyObject *self, PyObject *text) {
    return run_task(self, last_safe_place_of, text);
}

static PyObject *tokenizer_scan(PyObject *self, PyObject *arguments) {
    return run_scan(self, scan_of, arguments);
}

static PyObject *tokenizer_scan_lines(PyObject *self, PyObject *arguments) {
    return run_scan(self, scan_lines_of, arguments);
}

/* Turn a new list of sentences of words into sentences of tokens, or let go of it on failure. */
static PyObject *run_join(PyObject *self, PyObject *sentences, PyObject *tagged,
                          PackedOffsets packed) {
    bool ok;
    Py_BEGIN_CRITICAL_SECTION(self);
    ok = sentences && join_sentences(&((Tokenizer *)self)->token_maker, sentences, tagged, packed);
    Py_END_CRITICAL_SECTION();
    return list_if(ok, sentences);
}

static PyObject *tokenizer_join_tags(PyObject *self, PyObject *arguments) {
    PyObject *words;
    PyObject *offsets;
    PyObject *tagged;
    if (!PyArg_ParseTuple(arguments, "OSO", &words, &offsets, &tagged)) {
        return NULL;
    }
    PackedOffsets packed = {
        .next = PyBytes_AS_STRING(offsets),
        .count = (size_t)PyBytes_GET_SIZE(offsets) / sizeof(Offsets),
    };
    return run_join(self, PySequence_List(words), tagged, packed);
}

/* Scan, tag and join in one go, so that the lists of words can become the lists of tokens. */
static PyObject *tokenizer_tokens(PyObject *self, PyObject *arguments) {
    PyObject *string;
    PyObject *tag_sents;
    if (!PyArg_UnpackTuple(arguments, "tokens", 2, 2, &string, &tag_sents)) {
        return NULL;
    }
    Scan scan = {0};
    Call call = {.tokenizer = (Tokenizer *)self, .scan = &scan};
    PyObject *spellings = run_call(&call, spellings_of, string);
    Py_CLEAR(scan.spellings);
    PyObject *tagged = spellings ? PyObject_CallOneArg(tag_sents, spellings) : NULL;
    Py_XDECREF(spellings);
    PackedOffsets packed = {(const char *)scan.offsets, scan.count};
    PyObject *sentences = tagged ? run_join(self, Py_NewRef(scan.words), tagged, packed) : NULL;
    Py_XDECREF(tagged);
    scan_close(&scan);
    return sentences;
}

/* Whether it is a class of tuples that hold nothing but their items. */
static bool is_named_tuple_type(PyObject *object) {
    PyTypeObject *type = (PyTypeObject *)object;
    return PyType_Check(object) && PyType_IsSubtype(type, &PyTuple_Type) &&
           type->tp_basicsize == PyTuple_Type.tp_basicsize && type->tp_dictoffset == 0;
}

/* An "O&" converter for such a class. */
static int as_tuple_type(PyObject *object, void *type) {
    if (!is_named_tuple_type(object)) {
        PyErr_SetString(PyExc_TypeError, "a result's type must be a named tuple");
        return 0;
    }
    *(PyObject **)type = object;
    return 1;
}

static PyObject *tokenizer_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    static char *names[] = {
        "word_lists", "model", "describe", "respell", "scan_type", "token_type", NULL,
    };
    PyObject *word_lists;
    PyObject *model;
    PyObject *describe;
    PyObject *respell;
    PyObject *scan_type;
    PyObject *token_type;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "$OOOOO&O&", names, &word_lists, &model,
                                     &describe, &respell, as_tuple_type, &scan_type, as_tuple_type,
                                     &token_type)) {
        return NULL;
    }
    Tokenizer *tokenizer = (Tokenizer *)type->tp_alloc(type, 0);
    if (!tokenizer) {
        return NULL;
    }
    tokenizer->respell = Py_NewRef(respell);
    tokenizer->scan_type = (PyTypeObject *)Py_NewRef(scan_type);
    tokenizer->token_maker.type = (PyTypeObject *)Py_NewRef(token_type);
    tokenizer->recent = PyMem_Calloc(1, sizeof(Recent));
    if (!tokenizer->recent) {
        Py_DECREF(tokenizer);
        return PyErr_NoMemory();
    }
    bool ok = read_word_lists(&tokenizer->knowledge, word_lists);
    ok = ok && read_model(&tokenizer->knowledge, model);
    ok = ok && characters_open(&tokenizer->characters, describe);
    if (!ok) {
        Py_CLEAR(tokenizer);
    }
    return (PyObject *)tokenizer;
}

/* There is no tp_clear: a cycle runs through a function or a class, and the collector clears that.
 * So the methods never find a field empty. */
static int tokenizer_traverse(PyObject *self, visitproc visit, void *arg) {
    Tokenizer *tokenizer = (Tokenizer *)self;
    Py_VISIT(Py_TYPE(self));
    Py_VISIT(tokenizer->characters.describe);
    Py_VISIT(tokenizer->respell);
    Py_VISIT(tokenizer->scan_type);
    Py_VISIT(tokenizer->token_maker.type);
    return 0;
}

static void tokenizer_dealloc(PyObject *self) {
    Tokenizer *tokenizer = (Tokenizer *)self;
    PyTypeObject *type = Py_TYPE(self);
    PyObject_GC_UnTrack(self);
    knowledge_free(&tokenizer->knowledge);
    recent_free(tokenizer->recent);
    token_maker_clear(&tokenizer->token_maker);
    PyMem_Free(tokenizer->characters.traits);
    Py_XDECREF(tokenizer->characters.describe);
    Py_XDECREF(tokenizer->respell);
    Py_XDECREF(tokenizer->scan_type);
    type->tp_free(self);
    Py_DECREF(type);
}

static PyMethodDef tokenizer_methods[] = {
    {"sentences", tokenizer_sentences, METH_O, NULL},
    {"sentence_words", tokenizer_sentence_words, METH_O, NULL},
    {"text_words", tokenizer_text_words, METH_O, NULL},
    {"last_safe_place", tokenizer_last_safe_place, METH_O, NULL},
    {"scan", tokenizer_scan, METH_VARARGS, NULL},
    {"scan_lines", tokenizer_scan_lines, METH_VARARGS, NULL},
    {"join_tags", tokenizer_join_tags, METH_VARARGS, NULL},
    {"tokens", tokenizer_tokens, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyType_Slot tokenizer_slots[] = {
    {Py_tp_doc, "The compiled twin of reference.tokenizer.Tokenizer."},
    {Py_tp_new, tokenizer_new},
    {Py_tp_traverse, tokenizer_traverse},
    {Py_tp_dealloc, tokenizer_dealloc},
    {Py_tp_methods, tokenizer_methods},
    {0, NULL},
};

static PyType_Spec tokenizer_spec = {
    .name = "nltk_dms.tokenize._kernel.Tokenizer",
    .basicsize = sizeof(Tokenizer),
    .flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_IMMUTABLETYPE,
    .slots = tokenizer_slots,
};

static int module_exec(PyObject *module) {
    PyObject *type = PyType_FromModuleAndSpec(module, &tokenizer_spec, NULL);
    int status = PyModule_AddObjectRef(module, "Tokenizer", type);
    Py_XDECREF(type);
    return status;
}

static PyModuleDef_Slot module_slots[] = {
    {Py_mod_exec, module_exec},
#ifdef Py_mod_gil
    {Py_mod_gil, Py_MOD_GIL_NOT_USED},
#endif
    {0, NULL},
};

static PyModuleDef module_definition = {
    .m_base = PyModuleDef_HEAD_INIT,
    .m_name = "nltk_dms.tokenize._kernel",
    .m_doc = "The compiled tokeniser.",
    .m_slots = module_slots,
};

PyMODINIT_FUNC PyInit__kernel(void) {
    return PyModuleDef_Init(&module_definition);
}
