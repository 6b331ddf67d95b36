/* Decoder as a Python type. `reference.Decoder` describes its methods. */

#ifndef NLTK_DMS_METHODS_H
#define NLTK_DMS_METHODS_H

#include "results.h"
#include "table.h"
#include "tagging.h"

/* Many passages. */

enum { LONGEST_BATCH = 4096 }; /* So that its strings stay in the L2 cache. */

typedef PyObject *MakeList(Call *call, size_t start, size_t end);

/* Tag the batch, append a list for each of its passages to `lists`, and make way for the next. */
static bool answer_batch(const Decoder *self, Call *call, Request *request, MakeList *make_list,
                         PyObject *lists) {
    const Sizes *ends = &call->batch.passage_ends;
    bool ok = tag_passages(self, call, request);
    size_t start = 0;
    for (size_t i = 0; ok && i < ends->size; i++) {
        ok = append_hidden(lists, make_list(call, start, ends->items[i]));
        start = ends->items[i];
    }
    batch_empty(&call->batch);
    return ok && PyErr_CheckSignals() == 0;
}

static bool answer_passages(const Decoder *self, Call *call, Request *request, PyObject *iterator,
                            MakeList *make_list, PyObject *lists) {
    Batch *batch = &call->batch;
    for (Py_ssize_t number = 0;; number++) {
        PyObject *passage = PyIter_Next(iterator);
        if (passage == NULL) {
            return !PyErr_Occurred() && answer_batch(self, call, request, make_list, lists);
        }
        bool ok = read_passage(self, batch, passage, number);
        Py_DECREF(passage);
        if (ok && batch->strings.size + batch->passage_ends.size >= LONGEST_BATCH) {
            ok = answer_batch(self, call, request, make_list, lists);
        }
        if (!ok) {
            return false;
        }
    }
}

/* A list for each passage. The arguments are the passages and a model's number. */
static PyObject *list_passages(Decoder *self, PyObject *const *arguments, MakeList *make_list) {
    Request request;
    if (!read_request(&request, self, arguments[1])) {
        return NULL;
    }
    PyObject *iterator = PyObject_GetIter(arguments[0]);
    PyObject *lists = iterator == NULL ? NULL : hidden_list();
    Call *call = lists == NULL ? NULL : start_decoder_call(self);
    bool ok = call != NULL;
    if (ok) {
        ok = answer_passages(self, call, &request, iterator, make_list, lists);
        finish_decoder_call(self, call);
    }
    Py_XDECREF(iterator);
    return revealed_if(ok, lists);
}

static PyObject *decoder_tag_sents(PyObject *self, PyObject *const *arguments, Py_ssize_t count) {
    if (!check_count("tag_sents", count, 2, 2)) {
        return NULL;
    }
    return list_passages((Decoder *)self, arguments, tagged_list);
}

static PyObject *decoder_bare_tags(PyObject *self, PyObject *const *arguments, Py_ssize_t count) {
    if (!check_count("bare_tags", count, 2, 2)) {
        return NULL;
    }
    return list_passages((Decoder *)self, arguments, bare_list);
}

/* Raw text. */

/* From characters to tags, without the GIL if that is worth it. */
static bool tag_string(const Decoder *self, Call *call, const TokenizerObject *tokenizer,
                       PyObject *string, Request *request) {
    Tokens *tokens = &call->batch.tokens;
    Text text;
    PyObject *owner = encode_string(string, &text);
    if (owner == NULL) {
        return false;
    }
    answer_for_tokenizer(call, tokenizer);
    release_gil_if(call, text.size >= BYTES_WORTH_A_THREAD);
    Status status = scan_text(tokenizer->tokenizer, &call->host, text, tokens);
    if (status == OK) {
        ask_for_passages(request, norms_in(tokens), &tokens->sentence_ends);
        status = fill_columns(self, call, request);
    }
    take_gil(call);
    Py_DECREF(owner);
    return is_ok(status, "arguments, traits or forms");
}

/* tag_text(tokenizer, text, model) */
static PyObject *decoder_tag_text(PyObject *object, PyObject *const *arguments, Py_ssize_t count) {
    Decoder *self = (Decoder *)object;
    Request request;
    if (!check_count("tag_text", count, 3, 3) || !read_request(&request, self, arguments[2])) {
        return NULL;
    }
    if (!Py_IS_TYPE(arguments[0], &TokenizerType)) {
        PyErr_SetString(PyExc_TypeError, "the kernel's decoder needs the kernel's tokeniser");
        return NULL;
    }
    const TokenizerObject *tokenizer = (TokenizerObject *)arguments[0];
    Call *call = start_decoder_call(self);
    if (call == NULL) {
        return NULL;
    }
    PyObject *sentences = NULL;
    if (tag_string(self, call, tokenizer, arguments[1], &request)) {
        sentences = token_lists(call, (PyTypeObject *)tokenizer->token_type);
    }
    finish_decoder_call(self, call);
    return sentences;
}

/* One passage or sentence. */

/* The arguments with which `tag`, `nbest` and `probabilities` start. The last two may be None. */
typedef struct {
    PyObject *tokens;
    PyObject *model;
    PyObject *fixed;
    PyObject *beam;
} Single;

/* Makes a method's result from a tagged batch, and from the method's own last argument. */
typedef PyObject *Answer(Call *call, PyObject *last_argument);

/* With `fixed`, even if it is empty, the tokens are one sentence. */
static PyObject *answer_single(Decoder *self, Single single, bool may_cut, Answer *answer,
                               PyObject *last_argument) {
    Request request;
    Beam beam;
    bool is_wide = single.beam != Py_None;
    bool has_fixed = single.fixed != Py_None;
    if (!read_request(&request, self, single.model) ||
        (is_wide && !read_beam(&beam, single.beam))) {
        return NULL;
    }
    if (has_fixed && self->upos_names != NULL) {
        malformed("arguments: fixed tags, with a converter");
        return NULL;
    }
    request.wide = is_wide ? &beam : NULL;
    request.cuts_passages &= may_cut && !has_fixed;
    Call *call = start_decoder_call(self);
    if (call == NULL) {
        return NULL;
    }
    FixedNames fixed = {0};
    PyObject *result = NULL;
    if ((!has_fixed || read_fixed(self, &fixed, single.fixed, &request)) &&
        read_passage(self, &call->batch, single.tokens, NO_NUMBER) &&
        tag_passages(self, call, &request)) {
        use_fixed_names(&fixed, &call->batch);
        result = answer(call, last_argument);
    }
    fixed_names_free(&fixed);
    finish_decoder_call(self, call);
    return result;
}

static PyObject *answer_tags(Call *call, PyObject *Py_UNUSED(nothing)) {
    return tagged_list(call, 0, call->batch.strings.size);
}

/* tag(tokens, model, fixed=None, beam=None) */
static PyObject *decoder_tag(PyObject *self, PyObject *const *arguments, Py_ssize_t count) {
    if (!check_count("tag", count, 2, 4)) {
        return NULL;
    }
    PyObject *fixed = count > 2 ? arguments[2] : Py_None;
    PyObject *beam = count > 3 ? arguments[3] : Py_None;
    Single single = {arguments[0], arguments[1], fixed, beam};
    return answer_single((Decoder *)self, single, true, answer_tags, NULL);
}

static PyObject *answer_nbest(Call *call, PyObject *n) {
    size_t most = PyLong_AsSize_t(n);
    if (most == (size_t)-1 && PyErr_Occurred()) {
        return NULL;
    }
    Sequences sequences = {0};
    bool ok = is_ok(find_best_sequences(call->workspace, most, &sequences), "beam");
    PyObject *list = ok ? nbest_list(call, &sequences) : NULL;
    free(sequences.tags.items);
    free(sequences.probabilities.items);
    return list;
}

/* nbest(tokens, model, fixed, beam, n) */
static PyObject *decoder_nbest(PyObject *self, PyObject *const *arguments, Py_ssize_t count) {
    PyObject *n = check_count("nbest", count, 5, 5) ? PyNumber_Index(arguments[4]) : NULL;
    if (n == NULL) {
        return NULL;
    }
    Single single = {arguments[0], arguments[1], arguments[2], arguments[3]};
    PyObject *list = answer_single((Decoder *)self, single, false, answer_nbest, n);
    Py_DECREF(n);
    return list;
}

static PyObject *answer_probabilities(Call *call, PyObject *given_theta) {
    double theta = PyFloat_AsDouble(given_theta);
    if (theta == -1 && PyErr_Occurred()) {
        return NULL;
    }
    Probabilities found = {0};
    bool ok = is_ok(find_probabilities(call->workspace, &found), "beam");
    PyObject *list = ok ? probabilities_list(call, &found, theta) : NULL;
    free(found.shares.items);
    free(found.ends.items);
    return list;
}

/* probabilities(tokens, model, fixed, beam, theta) */
static PyObject *decoder_probabilities(PyObject *self, PyObject *const *arguments,
                                       Py_ssize_t count) {
    if (!check_count("probabilities", count, 5, 5)) {
        return NULL;
    }
    Single single = {arguments[0], arguments[1], arguments[2], arguments[3]};
    return answer_single((Decoder *)self, single, false, answer_probabilities, arguments[4]);
}

static PyObject *margins_of_batch(Call *call, Request *request) {
    ask_for_passages(request, words_of(&call->batch.words), &call->batch.passage_ends);
    float *margins = calloc(request->words.count + 1, sizeof *margins);
    if (margins == NULL) {
        return PyErr_NoMemory();
    }
    Status status = tag_words(call->workspace, request, (Columns){.margins = margins});
    bool ok = is_ok(status, "arguments or forms");
    PyObject *list = ok ? float_list(margins, request->words.count) : NULL;
    free(margins);
    return list;
}

/* margins(tokens, model) */
static PyObject *decoder_margins(PyObject *object, PyObject *const *arguments, Py_ssize_t count) {
    Decoder *self = (Decoder *)object;
    Request request;
    bool ok = check_count("margins", count, 2, 2) && read_request(&request, self, arguments[1]);
    Call *call = ok ? start_decoder_call(self) : NULL;
    if (call == NULL) {
        return NULL;
    }
    request.cuts_passages = false;
    ok = read_passage(self, &call->batch, arguments[0], NO_NUMBER);
    PyObject *list = ok ? margins_of_batch(call, &request) : NULL;
    finish_decoder_call(self, call);
    return list;
}

/* similarity(tokens) */
static PyObject *decoder_similarity(PyObject *object, PyObject *tokens) {
    Decoder *self = (Decoder *)object;
    Call *call = start_decoder_call(self);
    if (call == NULL) {
        return NULL;
    }
    double similarity;
    bool ok = read_passage(self, &call->batch, tokens, NO_NUMBER);
    if (ok) {
        Words words = words_of(&call->batch.words);
        ok = is_ok(measure_similarity(call->workspace, words, &similarity), "forms");
    }
    finish_decoder_call(self, call);
    return ok ? PyFloat_FromDouble(similarity) : NULL;
}

static PyMethodDef decoder_methods[] = {
    FAST_METHOD("tag", decoder_tag),
    FAST_METHOD("tag_sents", decoder_tag_sents),
    FAST_METHOD("bare_tags", decoder_bare_tags),
    FAST_METHOD("tag_text", decoder_tag_text),
    FAST_METHOD("nbest", decoder_nbest),
    FAST_METHOD("probabilities", decoder_probabilities),
    FAST_METHOD("margins", decoder_margins),
    {"table", decoder_table, METH_VARARGS, NULL},
    {"similarity", decoder_similarity, METH_O, NULL},
    {NULL, NULL, 0, NULL},
};

static PyTypeObject DecoderType = {
    PyVarObject_HEAD_INIT(NULL, 0).tp_name = "nltk_dms.kernel._core.Decoder",
    .tp_basicsize = sizeof(Decoder),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC,
    .tp_new = decoder_new,
    .tp_traverse = decoder_traverse,
    .tp_dealloc = decoder_dealloc,
    .tp_methods = decoder_methods,
};

#endif
