/* Decoder as a Python type: how one is built, collected and freed. */

#ifndef NLTK_DMS_DECODER_H
#define NLTK_DMS_DECODER_H

#include "methods.h"

static bool decoder_read_scorers(Decoder *decoder, PyObject *scorers) {
    Py_ssize_t count = PyTuple_GET_SIZE(scorers);
    if (count < 1 || count > MOST_MODELS) {
        return malformed("models");
    }
    for (int model = 0; model < count; model++) {
        PyObject *item = PyTuple_GET_ITEM(scorers, model);
        if (!Py_IS_TYPE(item, &ScorerType)) {
            return malformed("models");
        }
        Scorer *scorer = (Scorer *)Py_NewRef(item);
        decoder->scorers[model] = scorer;
        decoder->model_count++;
        decoder->has_hooks |= scorer->features.form_count > BUILT_IN_FORMS;
        if (scorer->weights.tag_count != decoder->scorers[0]->weights.tag_count) {
            return malformed("models");
        }
    }
    return true;
}

static bool decoder_read_selector(Decoder *decoder, PyObject *spec) {
    if (spec == Py_None) {
        return true;
    }
    if (decoder->model_count != MOST_MODELS) {
        return malformed("selector");
    }
    return selector_read(&decoder->selector, spec);
}

static bool decoder_read_naming(Decoder *decoder, PyObject *naming) {
    static char *names[] = {"usual", "special", NULL};
    PyObject *usual;
    PyObject *special;
    bool is_restricted;
    if (!read_fields(naming, "OO!", names, &usual, &PyDict_Type, &special) ||
        !check_names(decoder, usual, &is_restricted)) {
        return false;
    }
    if (is_restricted) {
        return malformed("tag names");
    }
    decoder->usual_names = Py_NewRef(usual);
    decoder->special_names = PyDict_Copy(special);
    if (decoder->special_names == NULL) {
        return false;
    }
    decoder->names_of = PyObject_GetAttrString(naming, "of");
    return decoder->names_of != NULL;
}

static bool decoder_read_callbacks(Decoder *decoder, PyObject *spec) {
    static char *names[] = {"check_tokens", "forms_of", "mark_of", NULL};
    PyObject *check_tokens;
    PyObject *forms_of;
    PyObject *mark_of;
    if (!read_fields(spec, "OOO", names, &check_tokens, &forms_of, &mark_of)) {
        return false;
    }
    decoder->check_tokens = Py_NewRef(check_tokens);
    decoder->forms_of = Py_NewRef(forms_of);
    decoder->mark_of = Py_NewRef(mark_of);
    return true;
}

static PyObject *decoder_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    static char *names[] = {"scorers", "selector", "tag_names", "callbacks", "cuts_passages", NULL};
    PyObject *scorers;
    PyObject *selector;
    PyObject *naming;
    PyObject *callbacks;
    int cuts_passages;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "O!OOOp", names, &PyTuple_Type, &scorers,
                                     &selector, &naming, &callbacks, &cuts_passages)) {
        return NULL;
    }
    Decoder *decoder = (Decoder *)type->tp_alloc(type, 0);
    if (decoder == NULL) {
        return NULL;
    }
    decoder->cuts_passages = cuts_passages;
    bool ok = decoder_read_scorers(decoder, scorers) && decoder_read_selector(decoder, selector) &&
              decoder_read_naming(decoder, naming) && decoder_read_callbacks(decoder, callbacks);
    if (!ok) {
        Py_CLEAR(decoder);
    }
    return (PyObject *)decoder;
}

/* A user's hook may lead back to the tagger, and so to this decoder. The caches are left out: they
   hold only tuples of strings and bytes, which lead nowhere. */
static int decoder_traverse(PyObject *self, visitproc visit, void *arg) {
    Decoder *decoder = (Decoder *)self;
    for (int model = 0; model < decoder->model_count; model++) {
        Py_VISIT(decoder->scorers[model]);
    }
    Py_VISIT(decoder->check_tokens);
    Py_VISIT(decoder->forms_of);
    Py_VISIT(decoder->mark_of);
    Py_VISIT(decoder->names_of);
    Py_VISIT(decoder->usual_names);
    Py_VISIT(decoder->special_names);
    return 0;
}

static int decoder_clear(PyObject *self) {
    Decoder *decoder = (Decoder *)self;
    Py_CLEAR(decoder->check_tokens); /* First, since `acquire_workspace` looks at it. */
    while (decoder->idle != NULL) {
        Workspace *workspace = decoder->idle;
        decoder->idle = workspace->next_idle;
        workspace_free(workspace);
    }
    Py_CLEAR(decoder->forms_of);
    Py_CLEAR(decoder->mark_of);
    Py_CLEAR(decoder->names_of);
    Py_CLEAR(decoder->usual_names);
    Py_CLEAR(decoder->special_names);
    for (int model = 0; model < decoder->model_count; model++) {
        Py_CLEAR(decoder->scorers[model]);
    }
    return 0;
}

static void decoder_dealloc(PyObject *self) {
    PyObject_GC_UnTrack(self);
    decoder_clear(self);
    table_free(&((Decoder *)self)->selector.words);
    Py_TYPE(self)->tp_free(self);
}

static PyTypeObject DecoderType = {
    PyVarObject_HEAD_INIT(NULL, 0).tp_name = "nltk_dms.decoding._kernel.Decoder",
    .tp_basicsize = sizeof(Decoder),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC,
    .tp_new = decoder_new,
    .tp_traverse = decoder_traverse,
    .tp_clear = decoder_clear,
    .tp_dealloc = decoder_dealloc,
    .tp_methods = decoder_methods,
};

#endif
