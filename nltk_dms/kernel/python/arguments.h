/* Taking arguments from Python, and raising errors.

   In the binding, a function that returns bool returns false once it has raised an error. One that
   returns an object gives a new reference, or NULL once it has raised an error. */

#ifndef NLTK_DMS_ARGUMENTS_H
#define NLTK_DMS_ARGUMENTS_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "../common/text.h"

#include <stdarg.h>

/* Before Python 3.13 there is always a GIL, which does the work of a critical section. */
#ifndef Py_BEGIN_CRITICAL_SECTION
#define Py_BEGIN_CRITICAL_SECTION(object) {
#define Py_END_CRITICAL_SECTION() }
#endif

/* Through a function without arguments, the cast draws no warning. */
#define FAST_METHOD(name, function)                                                                \
    {name, (PyCFunction)(void (*)(void))function, METH_FASTCALL, NULL}

static bool no_memory(void) {
    PyErr_NoMemory();
    return false;
}

/* Python has checked what it hands over, and the core checks again what it uses as an index. */
static bool malformed(const char *what) {
    PyErr_Format(PyExc_ValueError, "the kernel was given malformed %s", what);
    return false;
}

/* Raise the error that a status of the core stands for. A host that failed has raised its own. */
static bool is_ok(Status status, const char *what) {
    if (status == NO_MEMORY) {
        return no_memory();
    }
    return status == MALFORMED ? malformed(what) : status == OK;
}

static bool check_count(const char *method, Py_ssize_t count, Py_ssize_t least, Py_ssize_t most) {
    if (count < least || count > most) {
        PyErr_Format(PyExc_TypeError, "%s() cannot take %zd arguments", method, count);
        return false;
    }
    return true;
}

/* The object if all went well. Otherwise it is let go of. */
static PyObject *result_if(bool ok, PyObject *object) {
    if (!ok) {
        Py_CLEAR(object);
    }
    return object;
}

/* Read all the fields of a named tuple by their `names`, which end in NULL. The format and the
   addresses are those of PyArg_ParseTuple. Objects are borrowed from the named tuple. */
static bool read_fields(PyObject *named_tuple, const char *format, char **names, ...) {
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

enum { MOST_VIEWS = 64 };

/* The arrays that a call has borrowed. It starts with a count of 0. */
typedef struct {
    Py_buffer items[MOST_VIEWS];
    int count;
} Views;

/* Borrow an array's bytes until the views are released. */
static bool view_array(Views *views, PyObject *array, Buffer *buffer) {
    if (views->count == MOST_VIEWS) {
        return malformed("arrays");
    }
    Py_buffer *view = &views->items[views->count];
    if (PyObject_GetBuffer(array, view, PyBUF_SIMPLE) < 0) {
        return false;
    }
    views->count++;
    *buffer = (Buffer){view->buf, (size_t)view->len};
    return true;
}

static void release_views(Views *views) {
    for (int i = 0; i < views->count; i++) {
        PyBuffer_Release(&views->items[i]);
    }
}

#endif
