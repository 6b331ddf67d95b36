/* From Python's strings to the core's UTF-8, and back. Lone surrogates pass both ways. */

#ifndef NLTK_DMS_STRINGS_H
#define NLTK_DMS_STRINGS_H

#include "arguments.h"

#include "../common/hashing.h"

/* Whether the object is a string whose characters can be read. */
INLINE bool is_string(PyObject *object) {
#if PY_VERSION_HEX < 0x030C0000
    return PyUnicode_Check(object) && PyUnicode_READY(object) == 0;
#else
    return PyUnicode_Check(object);
#endif
}

INLINE Buffer bytes_of(PyObject *bytes) {
    return (Buffer){PyBytes_AS_STRING(bytes), (size_t)PyBytes_GET_SIZE(bytes)};
}

/* Point `text` at a string's UTF-8, and return the object that keeps that alive. */
static PyObject *encode_string(PyObject *string, Text *text) {
    if (!is_string(string)) {
        PyErr_SetString(PyExc_TypeError, "the text must be a string");
        return NULL;
    }
    if (PyUnicode_IS_ASCII(string)) {
        *text = (Text){PyUnicode_DATA(string), (size_t)PyUnicode_GET_LENGTH(string)};
        return Py_NewRef(string);
    }
    /* Not PyUnicode_AsUTF8, which would leave a copy in the caller's string. */
    PyObject *encoded = PyUnicode_AsEncodedString(string, "utf-8", "surrogatepass");
    if (encoded != NULL) {
        *text = bytes_of(encoded);
    }
    return encoded;
}

static PyObject *decode_string(Text text) {
    return PyUnicode_DecodeUTF8(text.bytes, (Py_ssize_t)text.size, "surrogatepass");
}

static bool add_string(WordList *list, PyObject *string) {
    Text text;
    PyObject *owner = encode_string(string, &text);
    if (owner == NULL) {
        return false;
    }
    bool ok = word_list_add(list, text);
    Py_DECREF(owner);
    return ok ? true : no_memory();
}

/* Append some strings, which nothing can change meanwhile. */
static bool add_strings(WordList *list, PyObject *const *strings, size_t count) {
    for (size_t i = 0; i < count; i++) {
        PyObject *string = strings[i];
        bool is_short = PyUnicode_CheckExact(string) && PyUnicode_IS_COMPACT_ASCII(string) &&
                        PyUnicode_GET_LENGTH(string) <= PADDING;
        if (!is_short) {
            if (!add_string(list, string)) {
                return false;
            }
            continue;
        }
        if (!RESERVE(list->bytes, PADDING) || !RESERVE(list->spans, 1)) {
            return no_memory();
        }
        /* A compact string's characters follow its header, so the 16 bytes up to their end all lie
           in the object. Copying those needs no branch on the length. */
        size_t length = (size_t)PyUnicode_GET_LENGTH(string);
        const char *end = (const char *)((PyASCIIObject *)string + 1) + length;
        memcpy(list->bytes.items + list->bytes.size, end - PADDING, PADDING);
        list->bytes.size += PADDING;
        PUSH(list->spans, last_span(&list->bytes, length));
    }
    return append_text(&list->bytes, text_of("")) ? true : no_memory();
}

static bool add_tuple_of_strings(WordList *list, PyObject *tuple) {
    return add_strings(list, PySequence_Fast_ITEMS(tuple), (size_t)PyTuple_GET_SIZE(tuple));
}

/* The strings of recent words, which are handed out again. Most tokens are repeats, and making and
   freeing their strings would take a third of the time. */

enum { RECENT_STRINGS = 1 << 14 };

/* Each short word has one place, and takes it from the word that was there. It starts zeroed. */
typedef struct {
    Identity identity;
    PyObject *string;
} RecentString;

/* The string of one of some Words. */
INLINE PyObject *word_string(RecentString *recent, Text word) {
    if (word.size > sizeof(Identity)) {
        return decode_string(word);
    }
    Identity identity = identity_of(word);
    RecentString *place = &recent[hash_identity(identity) % RECENT_STRINGS];
    if (place->string == NULL || !are_identical(place->identity, identity)) {
        PyObject *string = decode_string(word);
        if (string == NULL) {
            return NULL;
        }
        place->identity = identity;
        Py_XSETREF(place->string, string);
    }
    return Py_NewRef(place->string);
}

/* A list of the strings of some words, from `start` up to `end`. */
static PyObject *string_list(RecentString *recent, Words words, size_t start, size_t end) {
    PyObject *list = PyList_New((Py_ssize_t)(end - start));
    for (size_t i = start; list != NULL && i < end; i++) {
        PyObject *string = word_string(recent, word_at(words, i));
        PyList_SET_ITEM(list, i - start, string);
        list = result_if(string != NULL, list);
    }
    return list;
}

static void recent_strings_free(RecentString *recent) {
    for (size_t i = 0; i < RECENT_STRINGS; i++) {
        Py_XDECREF(recent[i].string);
    }
}

#endif
