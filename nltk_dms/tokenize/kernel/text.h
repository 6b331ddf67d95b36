/* A Python string as the kernel reads it, and what Python says of its characters. */

#ifndef TOKENIZE_TEXT_H
#define TOKENIZE_TEXT_H

#include "alphabet.h"

enum { CODE_POINTS = 0x110000, ASCII_END = 0x80 };
/* In Text.ascii, this takes the place of every other character. */
enum { NOT_ASCII = 0x80 };

typedef struct {
    uint8_t stand_in; /* 0 until Python has been asked. */
    bool is_word_character;
} Traits;

/* Unicode is left to alphabet.py, which is asked once about each character that turns up. */
typedef struct {
    PyObject *describe; /* alphabet.describe */
    Traits *traits;     /* By code point. Pages that are never touched take no memory. */
} Characters;

typedef struct {
    PyObject *string; /* Borrowed. */
    int width;        /* PyUnicode_KIND. */
    const void *data;
    Py_ssize_t size;
    uint8_t *ascii;       /* A byte for each character. */
    const Traits *traits; /* Known for each of its characters. */
} Text;

static bool learn_character(Characters *characters, Py_UCS4 character) {
    PyObject *answer = PyObject_CallFunction(characters->describe, "C", (int)character);
    if (!answer) {
        return false;
    }
    int stand_in;
    int is_word_character;
    bool ok = PyArg_Parse(answer, "(Cp)", &stand_in, &is_word_character);
    if (ok) {
        characters->traits[character] = (Traits){(uint8_t)stand_in, is_word_character != 0};
    }
    Py_DECREF(answer);
    return ok;
}

static bool characters_open(Characters *characters, PyObject *describe) {
    characters->describe = Py_NewRef(describe);
    characters->traits = PyMem_Calloc(CODE_POINTS, sizeof(Traits));
    if (!characters->traits) {
        PyErr_NoMemory();
        return false;
    }
    for (Py_UCS4 character = 0; character < ASCII_END; character++) {
        if (!learn_character(characters, character)) {
            return false;
        }
    }
    return true;
}

/* The character at a position inside the text. */
static inline Py_UCS4 text_at(const Text *text, Py_ssize_t position) {
    uint8_t ascii = text->ascii[position];
    return ascii != NOT_ASCII ? ascii : PyUnicode_READ(text->width, text->data, position);
}

static inline bool text_is_space(const Text *text, Py_ssize_t position) {
    return Py_UNICODE_ISSPACE(text_at(text, position));
}

/* Fill in `ascii` for a text that has other characters too, and learn the new ones. */
static bool narrow_text(Text *text, Characters *characters) {
    const Text wide = *text; /* A copy, which the compiler knows that no write below changes. */
    for (Py_ssize_t i = 0; i < wide.size; i++) {
        Py_UCS4 character = PyUnicode_READ(wide.width, wide.data, i);
        if (character < ASCII_END) {
            wide.ascii[i] = (uint8_t)character;
            continue;
        }
        wide.ascii[i] = NOT_ASCII;
        if (!wide.traits[character].stand_in && !learn_character(characters, character)) {
            return false;
        }
    }
    return true;
}

/* False, with an exception, on failure. Call text_close in either case. */
static bool text_open(Text *text, PyObject *string, Characters *characters) {
    *text = (Text){.string = string, .traits = characters->traits};
    text->size = PyUnicode_GetLength(string);
    if (text->size < 0) {
        return false;
    }
    text->width = PyUnicode_KIND(string);
    text->data = PyUnicode_DATA(string);
    text->ascii = PyMem_Malloc((size_t)text->size + PADDING);
    if (!text->ascii) {
        PyErr_NoMemory();
        return false;
    }
    memset(text->ascii + text->size, 0, PADDING);
    if (!PyUnicode_IS_ASCII(string)) {
        return narrow_text(text, characters);
    }
    memcpy(text->ascii, text->data, (size_t)text->size);
    return true;
}

static void text_close(Text *text) {
    PyMem_Free(text->ascii);
}

#endif
