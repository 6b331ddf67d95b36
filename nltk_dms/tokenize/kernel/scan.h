/* Building a results.Scan: the words as they were written, their spellings and their offsets. */

#ifndef TOKENIZE_SCAN_H
#define TOKENIZE_SCAN_H

#include "recent.h"
#include "sketch.h"
#include "words.h"

/* An item of Scan.offsets. */
typedef struct {
    int64_t start;
    int64_t end;
} Offsets;

typedef struct {
    /* Given, and borrowed. */
    const Knowledge *knowledge;
    const Text *text;
    Recent *recent;
    PyObject *respell; /* spelling.respell */
    int64_t offset;    /* Added to every start and end. */

    /* The result so far. */
    PyObject *words;
    PyObject *spellings;
    Offsets *offsets;
    size_t count;
    size_t capacity;
} Scan;

/* The sentence that is being added to a scan. */
typedef struct {
    const Sketch *sketch;
    Py_ssize_t start; /* In the sketch. */
    Slice stand_ins;
    PyObject *words;
    PyObject *spellings; /* NULL until one differs from its word. */
} ScannedSentence;

/* False, with an exception, on failure. Call scan_close in either case. */
static bool scan_open(Scan *scan) {
    scan->words = PyList_New(0);
    scan->spellings = PyList_New(0);
    return scan->words && scan->spellings;
}

static void scan_close(Scan *scan) {
    Py_XDECREF(scan->words);
    Py_XDECREF(scan->spellings);
    PyMem_Free(scan->offsets);
}

static inline bool add_offsets(Scan *scan, Span span) {
    if (scan->count == scan->capacity) {
        size_t capacity = 2 * scan->capacity + 256;
        bool fits = capacity <= PY_SSIZE_T_MAX / sizeof(Offsets);
        Offsets *moved = fits ? PyMem_Realloc(scan->offsets, capacity * sizeof(Offsets)) : NULL;
        if (!moved) {
            PyErr_NoMemory();
            return false;
        }
        scan->offsets = moved;
        scan->capacity = capacity;
    }
    scan->offsets[scan->count] = (Offsets){scan->offset + span.start, scan->offset + span.end};
    scan->count++;
    return true;
}

/* The spelling of a straight quotation mark, or NULL for any other token. */
static const char *quote_spelling(Slice sentence, Span token) {
    Slice stand_ins = slice(sentence, token.start, token.end);
    bool is_single = stand_ins.size == 1 && at(stand_ins, 0) == '\'';
    bool is_double = (stand_ins.size == 1 && at(stand_ins, 0) == '"') ||
                     (stand_ins.size == 2 && matches(stand_ins, 0, "''"));
    if (is_single) {
        return opens_quotation(sentence, token) ? "`" : "'";
    }
    if (is_double) {
        return opens_quotation(sentence, token) ? "``" : "''";
    }
    return NULL;
}

/* Whether a span of the text is its own stand-ins, with no underscore or line break. */
static inline bool is_plain(const Text *text, Span span, Slice stand_ins) {
    if (span.end - span.start != stand_ins.size) {
        return false;
    }
    uint8_t exceptions = 0;
    for (Py_ssize_t i = 0; i < stand_ins.size; i++) {
        uint8_t ascii = text->ascii[span.start + i];
        exceptions |= (ascii != stand_ins.stand_ins[i]) | (ascii == '_') | (ascii == '\n');
    }
    return !exceptions;
}

/* Whether a span of the text is one of the common marks that `respell` would leave alone. */
static inline bool is_kept_mark(Span span, Slice stand_ins) {
    uint8_t mark = at(stand_ins, 0);
    bool is_kept = mark == OPENING_QUOTE || mark == CLOSING_QUOTE || mark == DASH;
    return is_kept && span.end - span.start == 1;
}

/* A new reference to the spelling of a token, whose span in the text is `span`. */
static PyObject *spell(const Scan *scan, Slice sentence, Span token, Span span, PyObject *word) {
    const char *quote = quote_spelling(sentence, token);
    if (quote) {
        return PyUnicode_FromString(quote);
    }
    Slice stand_ins = slice(sentence, token.start, token.end);
    if (is_plain(scan->text, span, stand_ins) || is_kept_mark(span, stand_ins)) {
        return Py_NewRef(word);
    }
    return PyObject_CallOneArg(scan->respell, word);
}

/* Add a word and its spelling to a sentence. */
static inline bool add_spelled(ScannedSentence *sentence, PyObject *word, PyObject *spelling) {
    if (!sentence->spellings && spelling != word) {
        int is_same = PyObject_RichCompareBool(word, spelling, Py_EQ);
        if (is_same == 0) {
            sentence->spellings = PySequence_List(sentence->words);
        }
        if (is_same != 1 && !sentence->spellings) {
            return false;
        }
    }
    if (sentence->spellings && PyList_Append(sentence->spellings, spelling) < 0) {
        return false;
    }
    return PyList_Append(sentence->words, word) == 0;
}

/* Add the token at a span of the sentence. */
static inline bool add_token(Scan *scan, ScannedSentence *sentence, Span token, bool is_spelled) {
    Span in_sketch = {sentence->start + token.start, sentence->start + token.end};
    Span span = text_span(sentence->sketch, in_sketch);
    PyObject *word = word_string(scan->recent, scan->text, span);
    if (!word) {
        return false;
    }
    PyObject *spelling =
        is_spelled ? Py_NewRef(word) : spell(scan, sentence->stand_ins, token, span, word);
    bool ok = spelling && add_spelled(sentence, word, spelling) && add_offsets(scan, span);
    Py_DECREF(word);
    Py_XDECREF(spelling);
    return ok;
}

/* Add the sentence's tokens. If it is plain as a whole, its plain words are their own spellings. */
static bool add_tokens(Scan *scan, ScannedSentence *sentence, bool is_all_plain) {
    Slice stand_ins = sentence->stand_ins;
    Py_ssize_t first = skip(stand_ins, 0, SPACES);
    Py_ssize_t start = first;
    bool ok = true;
    while (ok && start < stand_ins.size) {
        Py_ssize_t end = plain_word_end(scan->knowledge, stand_ins, start);
        if (end) {
            ok = add_token(scan, sentence, (Span){start, end}, is_all_plain);
        } else {
            Cuts cuts;
            next_tokens(scan->knowledge, stand_ins, start, start == first, &cuts);
            for (int i = cuts.count - 1; ok && i > 0; i--) {
                ok = add_token(scan, sentence, (Span){cuts.edges[i], cuts.edges[i - 1]}, false);
            }
            end = cuts.edges[0];
        }
        start = skip(stand_ins, end, SPACES);
    }
    return ok;
}

/* Add the sentence at a span of a sketch. False, with an exception, on failure. */
static bool scan_sentence(Scan *scan, const Sketch *sketch, Span span) {
    ScannedSentence sentence = {
        .sketch = sketch,
        .start = span.start,
        .stand_ins = slice(whole_sketch(sketch), span.start, span.end),
        .words = PyList_New(0),
    };
    bool is_all_plain =
        span.start < span.end && is_plain(scan->text, text_span(sketch, span), sentence.stand_ins);
    bool ok = sentence.words && add_tokens(scan, &sentence, is_all_plain);
    PyObject *spellings = sentence.spellings ? sentence.spellings : sentence.words;
    ok = ok && PyList_Append(scan->words, sentence.words) == 0;
    ok = ok && PyList_Append(scan->spellings, spellings) == 0;
    Py_XDECREF(sentence.words);
    Py_XDECREF(sentence.spellings);
    return ok;
}

#endif
