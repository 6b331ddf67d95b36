/* What a Tokenizer holds, and what each of its methods does with an open text.
 * The twin of reference/tokenizer.py. Each function gives a new reference, or NULL. */

#ifndef TOKENIZE_TOKENIZER_H
#define TOKENIZE_TOKENIZER_H

#include "splitter.h"
#include "tokens.h"
#include "treebank.h"

/* Only the caches change after it is made: `characters`, `recent` and `token_maker`. A call keeps
 * all else to itself, and a cache is whole whenever Python code can run. */
typedef struct {
    PyObject_HEAD
    Knowledge knowledge;
    Characters characters;
    Recent *recent;
    PyObject *respell;       /* spelling.respell */
    PyTypeObject *scan_type; /* results.Scan */
    TokenMaker token_maker;
} Tokenizer;

/* One call of a method. */
typedef struct {
    Tokenizer *tokenizer;
    Text text;
    int64_t offset; /* For the scans. */
    Scan *scan;     /* Where spellings_of leaves its scan. */
} Call;

typedef PyObject *Task(const Call *call);

/* The list if all went well. Otherwise it is let go of. */
static PyObject *list_if(bool ok, PyObject *list) {
    if (!ok) {
        Py_CLEAR(list);
    }
    return list;
}

static PyObject *sentences_of(const Call *call) {
    const Text *text = &call->text;
    PyObject *sentences = PyList_New(0);
    Sketch sketch;
    bool ok = draw(&sketch, text, (Span){0, text->size}) && sentences;
    if (ok) {
        TextSplitter walk = split_text(&call->tokenizer->knowledge, text, &sketch);
        Span span = next_text_sentence(&walk);
        while (ok && span.start < span.end) {
            ok = append_new(sentences, PyUnicode_Substring(text->string, span.start, span.end));
            span = next_text_sentence(&walk);
        }
    }
    sketch_close(&sketch);
    return list_if(ok, sentences);
}

static PyObject *sentence_words_of(const Call *call) {
    const Text *text = &call->text;
    Treebank treebank = {text, {0, text->size}, call->tokenizer->recent, PyList_New(0)};
    bool ok = treebank.words && add_treebank_words(&treebank);
    return list_if(ok, treebank.words);
}

static PyObject *text_words_of(const Call *call) {
    const Text *text = &call->text;
    Treebank treebank = {.text = text, .recent = call->tokenizer->recent, .words = PyList_New(0)};
    Sketch sketch;
    bool ok = draw(&sketch, text, (Span){0, text->size}) && treebank.words;
    if (ok) {
        TextSplitter walk = split_text(&call->tokenizer->knowledge, text, &sketch);
        treebank.sentence = next_text_sentence(&walk);
        while (ok && treebank.sentence.start < treebank.sentence.end) {
            ok = add_treebank_words(&treebank);
            treebank.sentence = next_text_sentence(&walk);
        }
    }
    sketch_close(&sketch);
    return list_if(ok, treebank.words);
}

static PyObject *last_safe_place_of(const Call *call) {
    const Text *text = &call->text;
    Span part = {0, text->size};
    if (part.end > 0 && text_at(text, part.end - 1) == '\r') {
        part.end--; /* A line feed may yet follow it. */
    }
    PyObject *place = NULL;
    Sketch sketch;
    if (draw(&sketch, text, part)) {
        place = PyLong_FromSsize_t(last_passage_end(&call->tokenizer->knowledge, &sketch));
    }
    sketch_close(&sketch);
    return place;
}

static bool scan_sentences(Scan *scan) {
    Sketch sketch;
    bool ok = draw(&sketch, scan->text, (Span){0, scan->text->size});
    Splitter splitter = {.knowledge = scan->knowledge, .sketch = &sketch};
    while (ok) {
        Span span = next_sentence(&splitter);
        if (span.start == span.end) {
            break;
        }
        ok = scan_sentence(scan, &sketch, span);
    }
    sketch_close(&sketch);
    return ok;
}

static bool scan_each_line(Scan *scan) {
    Slice ascii = {scan->text->ascii, scan->text->size};
    bool ok = true;
    Py_ssize_t start = 0;
    while (ok && start <= ascii.size) {
        Span line = {start, find(ascii, start, '\n')};
        Sketch sketch;
        ok = draw(&sketch, scan->text, line);
        if (ok) {
            mask_placeholders(sketch.stand_ins, sketch.size);
            ok = scan_sentence(scan, &sketch, (Span){0, sketch.size});
        }
        sketch_close(&sketch);
        start = line.end + 1;
    }
    return ok;
}

/* A finished scan as a results.Scan. */
static PyObject *scan_result(const Scan *scan, PyTypeObject *type) {
    Py_ssize_t size = (Py_ssize_t)(scan->count * sizeof(Offsets));
    PyObject *offsets = PyBytes_FromStringAndSize((const char *)scan->offsets, size);
    PyObject *result = offsets ? new_named_tuple(type, 3) : NULL;
    if (result) {
        PyTuple_SET_ITEM(result, 0, Py_NewRef(scan->words));
        PyTuple_SET_ITEM(result, 1, Py_NewRef(scan->spellings));
        PyTuple_SET_ITEM(result, 2, Py_NewRef(offsets));
        PyObject_GC_Track(result);
    }
    Py_XDECREF(offsets);
    return result;
}

static Scan empty_scan(const Call *call) {
    return (Scan){
        .knowledge = &call->tokenizer->knowledge,
        .text = &call->text,
        .recent = call->tokenizer->recent,
        .respell = call->tokenizer->respell,
        .offset = call->offset,
    };
}

static PyObject *scan_with(const Call *call, bool (*fill)(Scan *)) {
    Scan scan = empty_scan(call);
    bool ok = scan_open(&scan) && fill(&scan);
    PyObject *result = ok ? scan_result(&scan, call->tokenizer->scan_type) : NULL;
    scan_close(&scan);
    return result;
}

static PyObject *scan_of(const Call *call) {
    return scan_with(call, scan_sentences);
}

static PyObject *scan_lines_of(const Call *call) {
    return scan_with(call, scan_each_line);
}

/* Only the spellings. The rest stays in the call's scan, which the caller closes. */
static PyObject *spellings_of(const Call *call) {
    *call->scan = empty_scan(call);
    bool ok = scan_open(call->scan) && scan_sentences(call->scan);
    return ok ? Py_NewRef(call->scan->spellings) : NULL;
}

#endif
