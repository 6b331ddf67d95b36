/* The methods of a decoder, which reference.Decoder describes. Each goes through the three phases:
   reading.h, tagging.h and results.h. */

#ifndef NLTK_DMS_METHODS_H
#define NLTK_DMS_METHODS_H

#include "reading.h"
#include "results.h"
#include "tagging.h"

enum {
    BATCH = 4096,         /* Tokens that go through a phase together, and stay in the L2 cache. */
    WORTH_A_THREAD = 256, /* For fewer tokens, giving up the GIL costs more than it gains. */
};

static bool check_count(const char *method, Py_ssize_t count, Py_ssize_t least, Py_ssize_t most) {
    if (count < least || count > most) {
        PyErr_Format(PyExc_TypeError, "%s() cannot take %zd arguments", method, count);
        return false;
    }
    return true;
}

/* Read a model's number, and a beam or None. */
static bool options_read(Options *options, const Decoder *decoder, PyObject *model,
                         PyObject *beam) {
    long number = PyLong_AsLong(model);
    if (number == -1 && PyErr_Occurred()) {
        return false;
    }
    if (number < SELECT || number >= decoder->model_count) {
        return malformed("model number");
    }
    *options = (Options){.model = (int)number, .is_wide = beam != Py_None};
    return options->is_wide ? beam_read(&options->beam, beam) : true;
}

/* Tag the batch, and let other threads run meanwhile. */
static bool run_batch(const Decoder *decoder, Workspace *workspace, const Options *options) {
    PyThreadState *state = NULL;
    if (workspace->tokens.size >= WORTH_A_THREAD) {
        state = PyEval_SaveThread();
    }
    bool ok = tag_batch(decoder, workspace, options);
    if (state != NULL) {
        PyEval_RestoreThread(state);
    }
    return ok ? true : no_memory();
}

/* Many passages. */

typedef PyObject *MakeList(Pairs *pairs, const Token *tokens, size_t length);

/* Tag the batch, append a list for each of its passages to `lists`, and make way for the next. */
static bool answer_batch(const Decoder *decoder, Workspace *workspace, const Options *options,
                         MakeList *make_list, PyObject *lists) {
    if (!find_words(decoder, workspace) || !run_batch(decoder, workspace, options)) {
        return false;
    }
    size_t start = 0;
    for (size_t i = 0; i < workspace->passage_ends.size; i++) {
        size_t end = workspace->passage_ends.items[i];
        PyObject *list = make_list(&workspace->pairs, workspace->tokens.items + start, end - start);
        if (list == NULL) {
            return false;
        }
        PyObject_GC_UnTrack(list);
        int status = PyList_Append(lists, list);
        Py_DECREF(list);
        if (status < 0) {
            return false;
        }
        start = end;
    }
    workspace_reset(workspace);
    return PyErr_CheckSignals() == 0;
}

static bool answer_passages(const Decoder *decoder, Workspace *workspace, const Options *options,
                            PyObject *iterator, MakeList *make_list, PyObject *lists) {
    for (Py_ssize_t number = 0;; number++) {
        PyObject *passage = PyIter_Next(iterator);
        if (passage == NULL) {
            return !PyErr_Occurred() && answer_batch(decoder, workspace, options, make_list, lists);
        }
        bool ok = read_passage(decoder, workspace, passage, number);
        Py_DECREF(passage);
        if (ok && workspace->tokens.size + workspace->passage_ends.size >= BATCH) {
            ok = answer_batch(decoder, workspace, options, make_list, lists);
        }
        if (!ok) {
            return false;
        }
    }
}

/* A list for each passage. The lists are hidden from the garbage collector until all are there,
   or it would visit them again and again. */
static PyObject *list_passages(Decoder *decoder, const Options *options, PyObject *iterator,
                               MakeList *make_list) {
    PyObject *lists = PyList_New(0);
    if (lists == NULL) {
        return NULL;
    }
    PyObject_GC_UnTrack(lists);
    Workspace *workspace = acquire_workspace(decoder);
    bool ok = workspace != NULL;
    if (ok) {
        ok = answer_passages(decoder, workspace, options, iterator, make_list, lists);
        release_workspace(decoder, workspace);
    }
    if (!ok) {
        Py_DECREF(lists);
        return NULL;
    }
    for (Py_ssize_t i = 0; i < PyList_GET_SIZE(lists); i++) {
        PyObject_GC_Track(PyList_GET_ITEM(lists, i));
    }
    PyObject_GC_Track(lists);
    return lists;
}

/* The arguments are the passages and a model's number. */
static PyObject *tag_passages(Decoder *decoder, PyObject *const *arguments, MakeList *make_list) {
    Options options;
    if (!options_read(&options, decoder, arguments[1], Py_None)) {
        return NULL;
    }
    options.cuts_passages = decoder->cuts_passages;
    PyObject *iterator = PyObject_GetIter(arguments[0]);
    if (iterator == NULL) {
        return NULL;
    }
    PyObject *lists = list_passages(decoder, &options, iterator, make_list);
    Py_DECREF(iterator);
    return lists;
}

static PyObject *decoder_tag_sents(PyObject *self, PyObject *const *arguments, Py_ssize_t count) {
    if (!check_count("tag_sents", count, 2, 2)) {
        return NULL;
    }
    return tag_passages((Decoder *)self, arguments, tagged_list);
}

static PyObject *decoder_bare_tags(PyObject *self, PyObject *const *arguments, Py_ssize_t count) {
    if (!check_count("bare_tags", count, 2, 2)) {
        return NULL;
    }
    return tag_passages((Decoder *)self, arguments, bare_list);
}

/* One passage or sentence. */

/* A call whose tokens have been tagged, and which has yet to answer. */
typedef struct {
    Decoder *decoder;
    Workspace *workspace;
    PyObject *fixed; /* A private copy, from which tokens borrow their names; or NULL. */
} Call;

static bool call_run(Call *call, PyObject *tokens, PyObject *fixed, const Options *options) {
    if (fixed != Py_None) {
        call->fixed = PyDict_Copy(fixed);
        if (call->fixed == NULL) {
            return false;
        }
    }
    call->workspace = acquire_workspace(call->decoder);
    return call->workspace != NULL && read_alone(call->decoder, call->workspace, tokens) &&
           (call->fixed == NULL || fix_names(call->decoder, call->workspace, call->fixed)) &&
           run_batch(call->decoder, call->workspace, options);
}

/* End a call, whether or not it ran well. */
static void call_end(Call *call) {
    if (call->workspace != NULL) {
        release_workspace(call->decoder, call->workspace);
    }
    Py_XDECREF(call->fixed);
}

/* tag(tokens, model, fixed=None, beam=None) */
static PyObject *decoder_tag(PyObject *self, PyObject *const *arguments, Py_ssize_t count) {
    if (!check_count("tag", count, 2, 4)) {
        return NULL;
    }
    Call call = {.decoder = (Decoder *)self};
    PyObject *fixed = count > 2 ? arguments[2] : Py_None;
    PyObject *beam = count > 3 ? arguments[3] : Py_None;
    Options options;
    if (!options_read(&options, call.decoder, arguments[1], beam)) {
        return NULL;
    }
    options.cuts_passages = call.decoder->cuts_passages && fixed == Py_None;
    PyObject *result = NULL;
    if (call_run(&call, arguments[0], fixed, &options)) {
        Workspace *workspace = call.workspace;
        result = tagged_list(&workspace->pairs, workspace->tokens.items, workspace->tokens.size);
    }
    call_end(&call);
    return result;
}

/* Run a wide search of one sentence. The arguments are tokens, model, fixed and beam. */
static bool call_run_wide(Call *call, PyObject *const *arguments) {
    Options options;
    if (!options_read(&options, call->decoder, arguments[1], arguments[3])) {
        return false;
    }
    if (!options.is_wide) {
        return malformed("beam");
    }
    return call_run(call, arguments[0], arguments[2], &options);
}

/* nbest(tokens, model, fixed, beam, n) */
static PyObject *decoder_nbest(PyObject *self, PyObject *const *arguments, Py_ssize_t count) {
    if (!check_count("nbest", count, 5, 5)) {
        return NULL;
    }
    Py_ssize_t n = PyNumber_AsSsize_t(arguments[4], PyExc_OverflowError);
    if (n == -1 && PyErr_Occurred()) {
        return NULL;
    }
    Call call = {.decoder = (Decoder *)self};
    PyObject *result = NULL;
    if (call_run_wide(&call, arguments)) {
        const Sentence *sentence = &call.workspace->sentences.items[0];
        double unit = call.decoder->scorers[sentence->model]->unit;
        result = nbest_list(call.workspace, unit, n);
    }
    call_end(&call);
    return result;
}

/* probabilities(tokens, model, fixed, beam, theta) */
static PyObject *decoder_probabilities(PyObject *self, PyObject *const *arguments,
                                       Py_ssize_t count) {
    if (!check_count("probabilities", count, 5, 5)) {
        return NULL;
    }
    double theta = PyFloat_AsDouble(arguments[4]);
    if (theta == -1 && PyErr_Occurred()) {
        return NULL;
    }
    Call call = {.decoder = (Decoder *)self};
    PyObject *result = NULL;
    if (call_run_wide(&call, arguments)) {
        const Sentence *sentence = &call.workspace->sentences.items[0];
        const Scorer *scorer = call.decoder->scorers[sentence->model];
        result = probabilities_list(call.workspace, scorer, theta);
    }
    call_end(&call);
    return result;
}

/* similarity(tokens) */
static PyObject *decoder_similarity(PyObject *self, PyObject *tokens) {
    Decoder *decoder = (Decoder *)self;
    Workspace *workspace = acquire_workspace(decoder);
    if (workspace == NULL) {
        return NULL;
    }
    PyObject *result = NULL;
    if (read_alone(decoder, workspace, tokens)) {
        describe_newcomers(&decoder->selector, workspace);
        Sentence sentence = {.tokens = workspace->tokens.items, .length = workspace->tokens.size};
        double similarity;
        bool ok = measure_similarity(&decoder->selector, &sentence, &workspace->keys, &similarity);
        result = ok ? PyFloat_FromDouble(similarity) : PyErr_NoMemory();
    }
    release_workspace(decoder, workspace);
    return result;
}

/* Through a function without arguments, the cast draws no warning. */
#define FAST_METHOD(name, function)                                                                \
    {name, (PyCFunction)(void (*)(void))function, METH_FASTCALL, NULL}

static PyMethodDef decoder_methods[] = {
    FAST_METHOD("tag", decoder_tag),
    FAST_METHOD("tag_sents", decoder_tag_sents),
    FAST_METHOD("bare_tags", decoder_bare_tags),
    FAST_METHOD("nbest", decoder_nbest),
    FAST_METHOD("probabilities", decoder_probabilities),
    {"similarity", decoder_similarity, METH_O, NULL},
    {NULL, NULL, 0, NULL},
};

#endif
