/* A call into the core: its memory, the GIL, and Python as the core's host.

   A tokeniser, decoder or segmenter does not change once it is built, except for its pool of idle
   calls. A running call has all its memory to itself, so threads share nothing that changes, with
   or without a GIL. */

#ifndef NLTK_DMS_CALLS_H
#define NLTK_DMS_CALLS_H

#include "tuples.h"

#include "../segment/segment.h"
#include "../tag/table.h"

enum {
    MOST_IDLE = 8,          /* Calls that a pool keeps, */
    LARGEST_KEPT = 1 << 20, /* without their columns if those have room for so many bytes. */
    /* For less, giving up the GIL costs more than it gains. */
    TOKENS_WORTH_A_THREAD = 256,
    BYTES_WORTH_A_THREAD = 1024,
};

/* What goes into the core and comes out of it. It starts zeroed. */
typedef struct {
    VECTOR(PyObject *) strings; /* The caller's own words, with a reference to each, */
    WordList words;             /* and their UTF-8. */
    Sizes passage_ends;
    Tokens tokens;
    Segmentation segmentation;
    Table table;
    VECTOR(uint16_t) tags;
    VECTOR(uint32_t) classes;
    VECTOR(PyObject *) names; /* For each word, the tuple of the names of its tags; borrowed. */
} Batch;

typedef struct Call {
    struct Call *next_idle;
    Host host;
    PyObject *answerers[QUESTIONS]; /* The function that answers each question; borrowed. */
    PyThreadState *released;        /* While the call runs without the GIL; otherwise NULL. */
    Workspace *workspace;           /* A decoder's; otherwise NULL. */
    Batch batch;
    RecentString recent[RECENT_STRINGS];
    Tuples tuples;
} Call;

typedef struct {
    Call *idle;
    int idle_count;
} Pool;

static void release_gil_if(Call *call, bool is_worth_it) {
    if (is_worth_it) {
        call->released = PyEval_SaveThread();
    }
}

/* Returns whether the GIL had been released. */
static bool take_gil(Call *call) {
    PyThreadState *released = call->released;
    if (released != NULL) {
        call->released = NULL;
        PyEval_RestoreThread(released);
    }
    return released != NULL;
}

/* Append an answer, which is bytes or a string. */
static bool append_answer(Bytes *answers, PyObject *answer) {
    Text text;
    PyObject *owner;
    if (PyBytes_Check(answer)) {
        text = bytes_of(answer);
        owner = Py_NewRef(answer);
    } else {
        owner = encode_string(answer, &text);
    }
    bool ok = owner != NULL && (append_text(answers, text) || no_memory());
    Py_XDECREF(owner);
    return ok;
}

/* The tagger's questions take the model's number too. */
static PyObject *ask_python(const Call *call, Question question, int model, Text subject) {
    PyObject *string = decode_string(subject);
    if (string == NULL) {
        return NULL;
    }
    PyObject *answerer = call->answerers[question];
    bool takes_model = question == CHARACTER_FORMS || question == WORD_FORMS;
    PyObject *answer = takes_model ? PyObject_CallFunction(answerer, "Oi", string, model)
                                   : PyObject_CallOneArg(answerer, string);
    Py_DECREF(string);
    return answer;
}

/* Python as the core's host. It may be called with or without the GIL. */
static bool answer_question(void *context, Question question, int model, Text subject,
                            Bytes *answers) {
    Call *call = context;
    bool was_released = take_gil(call);
    PyObject *answer = ask_python(call, question, model, subject);
    bool ok = answer != NULL && append_answer(answers, answer);
    Py_XDECREF(answer);
    release_gil_if(call, was_released);
    return ok;
}

static void batch_empty(Batch *batch) {
    for (size_t i = 0; i < batch->strings.size; i++) {
        Py_DECREF(batch->strings.items[i]);
    }
    batch->strings.size = 0;
    word_list_empty(&batch->words);
    batch->passage_ends.size = 0;
    tokens_empty(&batch->tokens);
}

static bool batch_is_oversized(const Batch *batch) {
    size_t text_bytes = batch->tokens.bytes.capacity + batch->segmentation.words.bytes.capacity;
    size_t word_bytes = batch->words.bytes.capacity + batch->table.words.bytes.capacity;
    return text_bytes + word_bytes >= LARGEST_KEPT;
}

/* Free an empty batch, which is then as it started. */
static void batch_free(Batch *batch) {
    free(batch->strings.items);
    word_list_free(&batch->words);
    free(batch->passage_ends.items);
    tokens_free(&batch->tokens);
    segmentation_free(&batch->segmentation);
    table_columns_free(&batch->table);
    free(batch->tags.items);
    free(batch->classes.items);
    free(batch->names.items);
    memset(batch, 0, sizeof *batch);
}

static void call_free(Call *call) {
    workspace_free(call->workspace);
    host_free(&call->host);
    batch_free(&call->batch);
    recent_strings_free(call->recent);
    tuples_free(&call->tuples);
    free(call);
}

/* A call of the pool's owner, which `finish_call` takes back; or NULL. */
static Call *start_call(PyObject *owner, Pool *pool) {
    (void)owner; /* Only a free-threaded Python has a lock to take. */
    Call *call;
    Py_BEGIN_CRITICAL_SECTION(owner);
    call = pool->idle;
    if (call != NULL) {
        pool->idle = call->next_idle;
        pool->idle_count--;
    }
    Py_END_CRITICAL_SECTION();
    if (call != NULL) {
        return call;
    }
    call = calloc(1, sizeof *call);
    if (call == NULL) {
        PyErr_NoMemory();
        return NULL;
    }
    call->host.answer = answer_question;
    call->host.context = call;
    return call;
}

static void finish_call(PyObject *owner, Pool *pool, Call *call) {
    (void)owner;
    batch_empty(&call->batch);
    if (batch_is_oversized(&call->batch)) {
        batch_free(&call->batch);
    }
    bool is_kept = call->workspace == NULL || !workspace_is_oversized(call->workspace);
    Py_BEGIN_CRITICAL_SECTION(owner);
    is_kept = is_kept && pool->idle_count < MOST_IDLE;
    if (is_kept) {
        call->next_idle = pool->idle;
        pool->idle = call;
        pool->idle_count++;
    }
    Py_END_CRITICAL_SECTION();
    if (!is_kept) {
        call_free(call);
    }
}

static void pool_free(Pool *pool) {
    while (pool->idle != NULL) {
        Call *call = pool->idle;
        pool->idle = call->next_idle;
        call_free(call);
    }
}

#endif
