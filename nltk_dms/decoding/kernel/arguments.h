/* Taking arguments from Python, and raising errors. All of it needs the GIL.

   A function that returns bool returns false once it has raised an error, unless it says that it
   runs without the GIL. */

#ifndef NLTK_DMS_ARGUMENTS_H
#define NLTK_DMS_ARGUMENTS_H

#include "compiler.h"

#include <stdarg.h>

static inline bool no_memory(void) {
    PyErr_NoMemory();
    return false;
}

/* The model was checked in Python. The kernel checks again whatever it uses as an index. */
static inline bool malformed(const char *what) {
    PyErr_Format(PyExc_ValueError, "the kernel was given malformed %s", what);
    return false;
}

/* Read all the fields of a named tuple by their `names`, which end in NULL. The format and the
   addresses are those of PyArg_ParseTuple. Objects are borrowed from the named tuple. */
static inline bool read_fields(PyObject *named_tuple, const char *format, char **names, ...) {
    PyObject *fields = PyObject_CallMethod(named_tuple, "_asdict", NULL);
    if (fields == NULL) {
        return false;
    }
    PyObject *no_arguments = PyTuple_New(0);
    bool ok = no_arguments != NULL;
    if (ok) {
        va_list addresses;
        va_start(addresses, names);
        ok = PyArg_VaParseTupleAndKeywords(no_arguments, fields, format, names, addresses);
        va_end(addresses);
    }
    Py_XDECREF(no_arguments);
    Py_DECREF(fields);
    return ok;
}

/* A private copy of an array, which the caller frees, and the number of its items. */
static inline void *copy_array(PyObject *array, size_t item_size, size_t *count) {
    Py_buffer view;
    if (PyObject_GetBuffer(array, &view, PyBUF_SIMPLE) < 0) {
        return NULL;
    }
    size_t size = (size_t)view.len;
    void *copy = malloc(size + 1);
    if (copy == NULL) {
        PyErr_NoMemory();
    } else {
        memcpy(copy, view.buf, size);
        *count = size / item_size;
    }
    PyBuffer_Release(&view);
    return copy;
}

/* Whether the object is a string whose characters can be read. */
INLINE bool is_string(PyObject *object) {
#if PY_VERSION_HEX < 0x030C0000
    return PyUnicode_Check(object) && PyUnicode_READY(object) == 0;
#else
    return PyUnicode_Check(object);
#endif
}

#endif
