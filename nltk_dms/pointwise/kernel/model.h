/* A segmenter's model, as decoding/backend.py hands it over. Once it is read, nothing changes it.
 */

#ifndef NLTK_DMS_SEGMENTER_MODEL_H
#define NLTK_DMS_SEGMENTER_MODEL_H

#include "../../decoding/kernel/keytable.h"

/* As in features/templates.py. */
enum { REACH = 8, MOST_ATOMS = 6, MOST_TEMPLATES = 255 };

/* As in model/characters.py. */
enum { CODE_POINTS = 0x110000, TYPE_BITS = 7, IS_MARK = 8, IS_SPACE = 16, JOINER = 0x200D };

/* As in model/dictionary.py. */
enum { MISSING = 0, WORD = 2, LONGEST_WORD = 32, LENGTH_BITS = 6 };

/* As in model/segmenter.py: a weight is stored as a number that is so much larger. */
enum { WEIGHT_ZERO = 1 << 23 };

/* What an attribute is read from: the character, its type, or the set of the lengths of the
   dictionary's words that start at, end at or span the gap before it. */
enum { FROM_CHAR, FROM_TYPE, FROM_STARTS, FROM_ENDS, FROM_SPANS, SOURCE_COUNT };

enum { MOST_ATTRIBUTES = 17 }; /* The character, its type, and five for each set of lengths. */

/* Any attribute but the character has at most 7 values. So a *code* of 3 bits stands for one of
   them, or for BOUNDARY. */
enum { CODE_BITS = 3, CODE_MASK = (1 << CODE_BITS) - 1, BOUNDARY_CODE = CODE_MASK };

typedef struct {
    int source;
    bool can_be_absent;
    bool needs_values;               /* Whether a hashed template uses it. Others use its codes. */
    uint8_t codes[1 << LENGTH_BITS]; /* By what the source gives. */
    uint64_t values[1 << CODE_BITS]; /* By code. */
} Attribute;

typedef struct {
    uint64_t multiplier;
    int attribute;
    int offset;
    bool can_be_absent;
} Atom;

/* A template is *direct* if it has an array of weights (see direct.h), and *hashed* if its
   features are looked up in the model's table. */
typedef struct {
    uint64_t seed;
    int atom_count;
    Atom atoms[MOST_ATOMS];
    int32_t *direct_weights;
} Template;

typedef struct {
    KeyTable weights;
    KeyTable dictionary;
    uint8_t *properties; /* Of each code point. */
    int attribute_count;
    int template_count;
    Attribute attributes[MOST_ATTRIBUTES];
    Template templates[MOST_TEMPLATES];
} Model;

/* A feature's weight, or 0 if the model lacks it. No branch: a processor could not predict it. */
INLINE int32_t feature_weight(const Model *model, uint64_t key) {
    int32_t number = (int32_t)table_find(&model->weights, key);
    int32_t all_ones_if_found = -(number != 0);
    return (number - WEIGHT_ZERO) & all_ones_if_found;
}

static bool read_properties(Model *model, PyObject *array) {
    size_t count = 0;
    model->properties = copy_array(array, 1, &count);
    if (model->properties == NULL) {
        return false;
    }
    if (count != CODE_POINTS) {
        return malformed("properties");
    }
    return true;
}

static bool read_attribute(Attribute *attribute, PyObject *given) {
    static char *names[] = {"source", "codes", "values", NULL};
    const char *codes;
    const char *values;
    Py_ssize_t code_count;
    Py_ssize_t values_size;
    if (!read_fields(given, "iy#y#", names, &attribute->source, &codes, &code_count, &values,
                     &values_size)) {
        return false;
    }
    bool has_source = attribute->source >= 0 && attribute->source < SOURCE_COUNT;
    bool codes_fit = (size_t)code_count <= sizeof attribute->codes;
    bool values_fit = (size_t)values_size <= BOUNDARY_CODE * sizeof(uint64_t);
    if (!has_source || !codes_fit || !values_fit) {
        return malformed("attributes");
    }
    for (Py_ssize_t i = 0; i < code_count; i++) {
        attribute->codes[i] = (uint8_t)(codes[i] & CODE_MASK);
    }
    memcpy(attribute->values, values, (size_t)values_size);
    attribute->values[BOUNDARY_CODE] = BOUNDARY;
    for (Py_ssize_t i = 0; i < code_count; i++) {
        attribute->can_be_absent |= attribute->values[attribute->codes[i]] == ABSENT;
    }
    return true;
}

static bool read_atom(Atom *atom, PyObject *given, int place, const Model *model) {
    static char *names[] = {"attribute", "offset", NULL};
    if (!read_fields(given, "ii", names, &atom->attribute, &atom->offset)) {
        return false;
    }
    bool has_attribute = atom->attribute >= 0 && atom->attribute < model->attribute_count;
    if (!has_attribute || atom->offset < -REACH || atom->offset > REACH) {
        return malformed("templates");
    }
    atom->multiplier = mix((uint64_t)place + 1) | 1;
    atom->can_be_absent = model->attributes[atom->attribute].can_be_absent;
    return true;
}

static bool read_template(Template *template, PyObject *given, const Model *model) {
    static char *names[] = {"seed", "atoms", NULL};
    unsigned long long seed;
    PyObject *atoms;
    if (!read_fields(given, "KO!", names, &seed, &PyTuple_Type, &atoms)) {
        return false;
    }
    if (PyTuple_GET_SIZE(atoms) > MOST_ATOMS) {
        return malformed("templates");
    }
    template->seed = seed;
    template->atom_count = (int)PyTuple_GET_SIZE(atoms);
    for (int i = 0; i < template->atom_count; i++) {
        if (!read_atom(&template->atoms[i], PyTuple_GET_ITEM(atoms, i), i, model)) {
            return false;
        }
    }
    return true;
}

static bool read_features(Model *model, PyObject *attributes, PyObject *templates) {
    if (PyTuple_GET_SIZE(attributes) > MOST_ATTRIBUTES ||
        PyTuple_GET_SIZE(templates) > MOST_TEMPLATES) {
        return malformed("features");
    }
    model->attribute_count = (int)PyTuple_GET_SIZE(attributes);
    for (int i = 0; i < model->attribute_count; i++) {
        if (!read_attribute(&model->attributes[i], PyTuple_GET_ITEM(attributes, i))) {
            return false;
        }
    }
    model->template_count = (int)PyTuple_GET_SIZE(templates);
    for (int i = 0; i < model->template_count; i++) {
        PyObject *given = PyTuple_GET_ITEM(templates, i);
        if (!read_template(&model->templates[i], given, model)) {
            return false;
        }
    }
    return true;
}

/* Fill a zeroed model from the arguments that _kernel.pyi lists. The caller frees the model,
   whether or not this succeeds. */
static bool model_read(Model *model, PyObject *arguments, PyObject *keywords) {
    static char *names[] = {"weights", "dictionary", "properties", "attributes", "templates", NULL};
    PyObject *weights;
    PyObject *dictionary;
    PyObject *properties;
    PyObject *attributes;
    PyObject *templates;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "$OOOO!O!", names, &weights, &dictionary,
                                     &properties, &PyTuple_Type, &attributes, &PyTuple_Type,
                                     &templates)) {
        return false;
    }
    if (!table_build(&model->weights, weights, PAYLOAD)) {
        return false;
    }
    if (!table_build(&model->dictionary, dictionary, WORD)) {
        return false;
    }
    if (!read_properties(model, properties)) {
        return false;
    }
    return read_features(model, attributes, templates);
}

static void model_free(Model *model) {
    for (int i = 0; i < model->template_count; i++) {
        free(model->templates[i].direct_weights);
    }
    table_free(&model->weights);
    table_free(&model->dictionary);
    free(model->properties);
}

#endif
