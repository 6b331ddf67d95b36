/* The first phase of a call: from Python's lists to a batch of tokens, each with its word. It needs
   the GIL, so it does only what needs Python: tagging.h works out the rest of a new word. */

#ifndef NLTK_DMS_READING_H
#define NLTK_DMS_READING_H

#include "workspace.h"

enum { NO_NUMBER = -1 }; /* For a passage that is not one of several. */

/* Check that `names` are TagNames that allow some tag, and tell whether they forbid any. */
static bool check_names(const Decoder *decoder, PyObject *names, bool *is_restricted) {
    int tag_count = decoder->scorers[0]->weights.tag_count;
    if (!PyTuple_Check(names) || PyTuple_GET_SIZE(names) != tag_count) {
        return malformed("tag names");
    }
    int forbidden = 0;
    for (int tag = 0; tag < tag_count; tag++) {
        forbidden += PyTuple_GET_ITEM(names, tag) == Py_None;
    }
    *is_restricted = forbidden > 0;
    return forbidden < tag_count ? true : malformed("tag names");
}

/* A new reference to the names of a word's tags. Every naming treats ASCII words alike. */
static PyObject *names_of(const Decoder *decoder, PyObject *text) {
    if (!PyUnicode_IS_ASCII(text)) {
        return PyObject_CallOneArg(decoder->names_of, text);
    }
    PyObject *names = PyDict_GetItemWithError(decoder->special_names, text);
    if (names == NULL && PyErr_Occurred()) {
        return NULL;
    }
    return Py_NewRef(names == NULL ? decoder->usual_names : names);
}

static bool find_names(const Decoder *decoder, Cache *cache, PyObject *text, Word *word) {
    word->names = names_of(decoder, text);
    if (word->names == NULL) {
        return false;
    }
    if (word->names == decoder->usual_names) {
        Py_DECREF(word->names); /* The decoder holds these, and has checked them. */
        return true;
    }
    return cache_hold(cache, word->names, sizeof word->names) &&
           check_names(decoder, word->names, &word->is_restricted);
}

/* Ask Python for the forms, unless the kernel can work them out. */
static bool find_given_forms(const Decoder *decoder, Cache *cache, PyObject *text, Word *word) {
    enum { BYTES_OF_FORMS = 512, BYTES_FOR_A_CHARACTER = 16 }; /* Estimates, to bound the cache. */
    if (!decoder->has_hooks && is_ordinary(text)) {
        return true;
    }
    PyObject *given = PyObject_CallOneArg(decoder->forms_of, text);
    if (given == NULL) {
        return false;
    }
    size_t size = BYTES_OF_FORMS + BYTES_FOR_A_CHARACTER * (size_t)PyUnicode_GET_LENGTH(text);
    if (!cache_hold(cache, given, size)) {
        return false;
    }
    if (!PyTuple_Check(given) || PyTuple_GET_SIZE(given) != decoder->model_count) {
        return malformed("forms");
    }
    for (int model = 0; model < decoder->model_count; model++) {
        int form_count = decoder->scorers[model]->features.form_count;
        if (!are_given_forms(PyTuple_GET_ITEM(given, model), form_count)) {
            return malformed("forms");
        }
    }
    word->given_forms = given;
    return true;
}

/* Ask Python what the word does to a sentence's end. No mark starts with a letter or a digit. */
static bool find_mark(const Decoder *decoder, PyObject *text, Word *word) {
    if (!decoder->cuts_passages || PyUnicode_GET_LENGTH(text) == 0 ||
        Py_UNICODE_ISALNUM(PyUnicode_READ_CHAR(text, 0))) {
        return true;
    }
    PyObject *answer = PyObject_CallOneArg(decoder->mark_of, text);
    if (answer == NULL) {
        return false;
    }
    long mark = PyLong_AsLong(answer);
    Py_DECREF(answer);
    if (mark < 0 || mark >= MARKS) {
        return malformed("marks");
    }
    word->mark = (uint8_t)mark;
    return true;
}

/* Put a new word type into its free slot. */
static bool learn_word(const Decoder *decoder, Cache *cache, PyObject *text, Identity identity,
                       Word **slot) {
    Word word = {.identity = identity};
    if (!find_names(decoder, cache, text, &word) ||
        !find_given_forms(decoder, cache, text, &word) || !find_mark(decoder, text, &word)) {
        return false;
    }
    return cache_insert(cache, slot, &word) ? true : no_memory();
}

enum { LOOKED_UP_TOGETHER = 64 };

/* Give some tokens their words. The first two loops fetch the slots, and then the words. */
static bool find_some_words(const Decoder *decoder, Workspace *workspace, size_t first,
                            size_t count) {
    Cache *cache = &workspace->cache;
    Token *tokens = workspace->tokens.items + first;
    Identity identities[LOOKED_UP_TOGETHER];
    size_t homes[LOOKED_UP_TOGETHER];
    if (!cache_reserve(cache, count) || !RESERVE(workspace->newcomers, count)) {
        return no_memory();
    }
    for (size_t i = 0; i < count; i++) {
        identities[i] = identity_of(tokens[i].text);
        homes[i] = cache_home(cache, identities[i]);
        PREFETCH(&cache->slots[homes[i]]);
    }
    for (size_t i = 0; i < count; i++) {
        PREFETCH(cache->slots[homes[i]]);
    }
    for (size_t i = 0; i < count; i++) {
        Word **slot = cache_slot(cache, identities[i], homes[i]);
        if (*slot == NULL) {
            if (!learn_word(decoder, cache, tokens[i].text, identities[i], slot)) {
                return false;
            }
        }
        Word *word = *slot;
        if (!word->is_described) {
            PUSH(workspace->newcomers, first + i);
        }
        tokens[i].word = word;
        tokens[i].names = word->names;
        tokens[i].is_restricted = word->is_restricted;
    }
    return true;
}

/* Give each token of the batch its word. */
static bool find_words(const Decoder *decoder, Workspace *workspace) {
    const size_t end = workspace->tokens.size;
    for (size_t first = 0; first < end; first += LOOKED_UP_TOGETHER) {
        size_t count = end - first < LOOKED_UP_TOGETHER ? end - first : LOOKED_UP_TOGETHER;
        if (!find_some_words(decoder, workspace, first, count)) {
            return false;
        }
    }
    return true;
}

typedef enum { TAKEN, NOT_STRINGS, NO_ROOM } Taking;

/* Append a token for each item of a list or tuple, if all are strings. Each token holds a
   reference of its own, since Python code may change the list later. */
static Taking take_items(Workspace *workspace, PyObject *sequence) {
    size_t count = (size_t)PySequence_Fast_GET_SIZE(sequence);
    PyObject **items = PySequence_Fast_ITEMS(sequence);
    for (size_t i = 0; i < count; i++) {
        if (!is_string(items[i])) {
            return NOT_STRINGS;
        }
    }
    if (!RESERVE(workspace->tokens, count + 1)) {
        return NO_ROOM;
    }
    Token *tokens = workspace->tokens.items + workspace->tokens.size;
    for (size_t i = 0; i < count; i++) {
        tokens[i].text = Py_NewRef(items[i]);
    }
    workspace->tokens.size += count;
    return TAKEN;
}

static Taking take_strings(Workspace *workspace, PyObject *passage) {
    if (!PyList_CheckExact(passage) && !PyTuple_CheckExact(passage)) {
        return NOT_STRINGS;
    }
    Taking taking;
    Py_BEGIN_CRITICAL_SECTION(passage);
    taking = take_items(workspace, passage);
    Py_END_CRITICAL_SECTION();
    return taking;
}

/* All but a list or tuple of strings goes through check_tokens, which converts it or explains. */
static bool take_tokens(const Decoder *decoder, Workspace *workspace, PyObject *passage,
                        Py_ssize_t number) {
    Taking taking = take_strings(workspace, passage);
    if (taking == NOT_STRINGS) {
        PyObject *checked =
            number == NO_NUMBER
                ? PyObject_CallOneArg(decoder->check_tokens, passage)
                : PyObject_CallFunction(decoder->check_tokens, "On", passage, number);
        if (checked == NULL) {
            return false;
        }
        taking = take_strings(workspace, checked);
        Py_DECREF(checked);
    }
    if (taking == NOT_STRINGS) {
        return malformed("tokens");
    }
    return taking == TAKEN ? true : no_memory();
}

/* Append a passage's tokens to the batch. `number` is its place among the caller's, for errors. */
static bool read_passage(const Decoder *decoder, Workspace *workspace, PyObject *passage,
                         Py_ssize_t number) {
    if (!take_tokens(decoder, workspace, passage, number)) {
        return false;
    }
    if (!RESERVE(workspace->passage_ends, 1)) {
        return no_memory();
    }
    PUSH(workspace->passage_ends, workspace->tokens.size);
    return true;
}

/* Make a batch of one passage, with its words. */
static bool read_alone(const Decoder *decoder, Workspace *workspace, PyObject *passage) {
    return read_passage(decoder, workspace, passage, NO_NUMBER) && find_words(decoder, workspace);
}

/* Give some tokens other names. `fixed` is a dict by position that no one else can change. */
static bool fix_names(const Decoder *decoder, Workspace *workspace, PyObject *fixed) {
    PyObject *position;
    PyObject *names;
    Py_ssize_t cursor = 0;
    while (PyDict_Next(fixed, &cursor, &position, &names)) {
        size_t i = PyLong_AsSize_t(position);
        if (i >= workspace->tokens.size) {
            return malformed("positions");
        }
        Token *token = &workspace->tokens.items[i];
        if (!check_names(decoder, names, &token->is_restricted)) {
            return false;
        }
        token->names = names;
    }
    return true;
}

#endif
