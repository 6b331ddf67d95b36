/* Summaries of a model's arrays, by which Python checks it without NumPy. features/arrays.py has
   their twins. */

#ifndef NLTK_DMS_ARRAYS_H
#define NLTK_DMS_ARRAYS_H

#include "arguments.h"

#include "../common/hashing.h"

/* summarize_keys(keys) gives whether they rise, and the least and the greatest of their numbers. */
static PyObject *summarize_keys(PyObject *Py_UNUSED(module), PyObject *array) {
    Py_buffer view;
    if (PyObject_GetBuffer(array, &view, PyBUF_SIMPLE) < 0) {
        return NULL;
    }
    const char *keys = view.buf;
    const size_t count = (size_t)view.len / sizeof(uint64_t);
    bool do_rise = true;
    uint32_t least = PAYLOAD;
    uint32_t greatest = 0;
    uint64_t next_possible = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t entry = load_64(keys + i * sizeof entry);
        uint32_t number = (uint32_t)(entry & PAYLOAD);
        do_rise &= entry >> 24 >= next_possible;
        next_possible = (entry >> 24) + 1;
        least = LESSER(least, number);
        greatest = GREATER(greatest, number);
    }
    PyBuffer_Release(&view);
    return Py_BuildValue("OII", do_rise ? Py_True : Py_False, least, greatest);
}

typedef struct {
    uint64_t total;
    uint16_t greatest;
} Summary;

INLINE Summary summarize(const char *bytes, size_t count, size_t item_size) {
    Summary summary = {0, 0};
    for (size_t i = 0; i < count; i++) {
        uint16_t number = (uint8_t)bytes[i];
        if (item_size == sizeof number) {
            memcpy(&number, bytes + i * sizeof number, sizeof number);
        }
        summary.total += number;
        summary.greatest = GREATER(summary.greatest, number);
    }
    return summary;
}

/* summarize_numbers(array) gives the total and the greatest of numbers of 8 or 16 bits. */
static PyObject *summarize_numbers(PyObject *Py_UNUSED(module), PyObject *array) {
    Py_buffer view;
    if (PyObject_GetBuffer(array, &view, PyBUF_CONTIG_RO) < 0) {
        return NULL;
    }
    const size_t size = (size_t)view.len;
    Summary summary =
        view.itemsize == 2 ? summarize(view.buf, size / 2, 2) : summarize(view.buf, size, 1);
    PyBuffer_Release(&view);
    return Py_BuildValue("KH", (unsigned long long)summary.total, summary.greatest);
}

#endif
