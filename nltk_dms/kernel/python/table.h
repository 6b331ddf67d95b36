/* A decoder's `table`: from Arrow's buffers to Arrow's buffers, with no object for any token. */

#ifndef NLTK_DMS_PYTHON_TABLE_H
#define NLTK_DMS_PYTHON_TABLE_H

#include "decoder.h"
#include "tokenizer.h"

#define BUFFER_OF(vector) {(const char *)(vector).items, (vector).size * sizeof *(vector).items}

/* A tuple of bytes objects, in the order of `_Columns` in decoding/table.py. */
static PyObject *table_buffers(Call *call) {
    const Table *table = &call->batch.table;
    const Buffer buffers[] = {
        BUFFER_OF(table->rows),           BUFFER_OF(table->sentences),
        BUFFER_OF(table->words.offsets),  BUFFER_OF(table->words.bytes),
        BUFFER_OF(table->tags),           BUFFER_OF(table->upos),
        BUFFER_OF(table->lemmas.offsets), BUFFER_OF(table->lemmas.bytes),
        BUFFER_OF(table->starts),         BUFFER_OF(table->ends),
    };
    const Py_ssize_t count = sizeof buffers / sizeof *buffers;
    PyObject *tuple = PyTuple_New(count);
    for (Py_ssize_t i = 0; tuple != NULL && i < count; i++) {
        PyObject *bytes = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)buffers[i].size);
        PyTuple_SET_ITEM(tuple, i, bytes);
        tuple = result_if(bytes != NULL, tuple);
    }
    /* Filling new memory takes a while, and no one else has these objects yet. */
    release_gil_if(call, tuple != NULL && table->rows.size >= TOKENS_WORTH_A_THREAD);
    for (Py_ssize_t i = 0; tuple != NULL && i < count; i++) {
        if (buffers[i].size > 0) {
            memcpy(PyBytes_AS_STRING(PyTuple_GET_ITEM(tuple, i)), buffers[i].bytes,
                   buffers[i].size);
        }
    }
    take_gil(call);
    return tuple;
}

/* A bytes object's 16-bit numbers, of which there must be so many. */
static bool read_codes(PyObject *bytes, Py_ssize_t count, const int16_t **codes) {
    *codes = (const int16_t *)PyBytes_AS_STRING(bytes);
    return PyBytes_GET_SIZE(bytes) == count * (Py_ssize_t)sizeof **codes || malformed("codes");
}

static PyObject *run_table(Decoder *self, const TokenizerObject *tokenizer, TableMaker *maker,
                           Texts texts) {
    Call *call = start_decoder_call(self);
    if (call == NULL) {
        return NULL;
    }
    answer_for_tokenizer(call, tokenizer);
    maker->host = &call->host;
    maker->workspace = call->workspace;
    release_gil_if(call, texts.bytes.size >= BYTES_WORTH_A_THREAD);
    Status status = make_table(maker, texts, &call->batch.table);
    take_gil(call);
    PyObject *buffers = is_ok(status, "texts or answers") ? table_buffers(call) : NULL;
    finish_decoder_call(self, call);
    return buffers;
}

/* table(tokenizer, data, offsets, first_row, model, tag_codes, upos_codes) */
static PyObject *decoder_table(PyObject *object, PyObject *arguments) {
    Decoder *self = (Decoder *)object;
    TokenizerObject *tokenizer;
    PyObject *data;
    PyObject *offsets;
    long long first_row;
    PyObject *tag_codes;
    PyObject *upos_codes;
    TableMaker maker = {.cuts_passages = self->cuts_passages, .tag_count = (size_t)self->tag_count};
    if (!PyArg_ParseTuple(arguments, "O!OOLiSS", &TokenizerType, &tokenizer, &data, &offsets,
                          &first_row, &maker.model, &tag_codes, &upos_codes)) {
        return NULL;
    }
    maker.tokenizer = tokenizer->tokenizer;
    if (self->lemmatizer != NULL) {
        maker.lemmatizer = ((LemmatizerObject *)self->lemmatizer)->lemmatizer;
    }
    Texts texts = {.first_row = first_row};
    Views views = {.count = 0};
    bool ok =
        read_codes(tag_codes, PyTuple_GET_SIZE(self->names) * self->tag_count, &maker.tag_codes);
    if (ok && self->upos_names != NULL) {
        ok = read_codes(upos_codes, PyTuple_GET_SIZE(self->upos_names), &maker.upos_codes);
    }
    ok =
        ok && view_array(&views, data, &texts.bytes) && view_array(&views, offsets, &texts.offsets);
    PyObject *buffers = ok ? run_table(self, tokenizer, &maker, texts) : NULL;
    release_views(&views);
    return buffers;
}

#endif
