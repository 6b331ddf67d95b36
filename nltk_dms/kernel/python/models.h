/* WordTable and Scorer as Python types, built from the named tuples of decoding/specs.py. The only
   objects that they hold are word tables, so they are in no cycle. */

#ifndef NLTK_DMS_MODELS_H
#define NLTK_DMS_MODELS_H

#include "strings.h"

#include "../tag/tag.h"

typedef struct {
    PyObject_HEAD
    WordTable *table;
} WordTableObject;

static PyObject *word_table_object_new(PyTypeObject *type, PyObject *arguments,
                                       PyObject *keywords) {
    static char *names[] = {"entries", "strings", NULL};
    Py_buffer view;
    PyObject *tuple;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "y*O!", names, &view, &PyTuple_Type,
                                     &tuple)) {
        return NULL;
    }
    WordList strings = {0};
    WordTableObject *self = (WordTableObject *)type->tp_alloc(type, 0);
    bool ok = self != NULL && add_tuple_of_strings(&strings, tuple);
    if (ok) {
        Buffer entries = {view.buf, (size_t)view.len};
        ok = is_ok(word_table_new(entries, words_of(&strings), &self->table), "word tables");
    }
    word_list_free(&strings);
    PyBuffer_Release(&view);
    return result_if(ok, (PyObject *)self);
}

static void word_table_dealloc(PyObject *self) {
    word_table_free(((WordTableObject *)self)->table);
    Py_TYPE(self)->tp_free(self);
}

static PyTypeObject WordTableType = {
    PyVarObject_HEAD_INIT(NULL, 0).tp_name = "nltk_dms.kernel._core.WordTable",
    .tp_basicsize = sizeof(WordTableObject),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = word_table_object_new,
    .tp_dealloc = word_table_dealloc,
};

static bool read_template(TemplateSpec *template, PyObject *spec) {
    static char *names[] = {"seed", "atoms", NULL};
    static char *atom_names[] = {"attribute", "offset", NULL};
    unsigned long long seed;
    PyObject *atoms;
    if (!read_fields(spec, "KO!", names, &seed, &PyTuple_Type, &atoms)) {
        return false;
    }
    if (PyTuple_GET_SIZE(atoms) > MOST_ATOMS) {
        return malformed("templates");
    }
    template->seed = seed;
    template->atom_count = (int)PyTuple_GET_SIZE(atoms);
    bool ok = true;
    for (int i = 0; ok && i < template->atom_count; i++) {
        AtomSpec *atom = &template->atoms[i];
        PyObject *given = PyTuple_GET_ITEM(atoms, i);
        ok = read_fields(given, "ii", atom_names, &atom->attribute, &atom->offset);
    }
    return ok;
}

/* Read a tuple of templates into `room`, which holds MOST_TEMPLATES. */
static bool read_templates(TemplateSpecs *templates, TemplateSpec *room, PyObject *specs) {
    *templates = (TemplateSpecs){room, (size_t)PyTuple_GET_SIZE(specs)};
    bool ok = templates->count <= MOST_TEMPLATES || malformed("templates");
    for (size_t i = 0; ok && i < templates->count; i++) {
        ok = read_template(&room[i], PyTuple_GET_ITEM(specs, i));
    }
    return ok;
}

static bool read_beam(Beam *beam, PyObject *pair) {
    return PyArg_Parse(pair, "(id)", &beam->width, &beam->margin);
}

typedef struct {
    PyObject_HEAD
    Scorer *scorer;
    PyObject *attributes; /* Their specs, which keep their word tables alive. */
} ScorerObject;

/* A ModelSpec, and the memory that it points to. It starts zeroed. */
typedef struct {
    ModelSpec spec;
    Views views;
    WordList tags;
    VECTOR(AttributeSpec) attributes;
    TemplateSpec templates[MOST_TEMPLATES];
    NetworkSpec network;
    TemplateSpec network_templates[MOST_TEMPLATES];
} ModelReading;

static bool read_attribute(AttributeSpec *attribute, PyObject *spec) {
    static char *names[] = {"form", "cut", "table", NULL};
    PyObject *table;
    if (!read_fields(spec, "iiO", names, &attribute->form, &attribute->cut, &table)) {
        return false;
    }
    if (table != Py_None && !Py_IS_TYPE(table, &WordTableType)) {
        return malformed("attributes");
    }
    attribute->table = table == Py_None ? NULL : ((WordTableObject *)table)->table;
    return true;
}

static bool read_features(ModelReading *reading, ScorerObject *self, PyObject *spec) {
    static char *names[] = {"form_count", "attributes", "templates", NULL};
    FeaturesSpec *features = &reading->spec.features;
    PyObject *attributes;
    PyObject *templates;
    if (!read_fields(spec, "iO!O!", names, &features->form_count, &PyTuple_Type, &attributes,
                     &PyTuple_Type, &templates)) {
        return false;
    }
    self->attributes = Py_NewRef(attributes);
    features->attribute_count = (size_t)PyTuple_GET_SIZE(attributes);
    bool ok = RESERVE(reading->attributes, features->attribute_count) || no_memory();
    features->attributes = reading->attributes.items;
    for (size_t i = 0; ok && i < features->attribute_count; i++) {
        ok = read_attribute(&reading->attributes.items[i], PyTuple_GET_ITEM(attributes, i));
    }
    return ok && read_templates(&features->templates, reading->templates, templates);
}

static bool read_weights(WeightsSpec *weights, Views *views, PyObject *spec) {
    static char *names[] = {"keys", "sizes", "columns", "values", NULL};
    PyObject *keys;
    PyObject *sizes;
    PyObject *columns;
    PyObject *values;
    return read_fields(spec, "OOOO", names, &keys, &sizes, &columns, &values) &&
           view_array(views, keys, &weights->keys) && view_array(views, sizes, &weights->sizes) &&
           view_array(views, columns, &weights->columns) &&
           view_array(views, values, &weights->values);
}

static bool read_network(ModelReading *reading, PyObject *spec) {
    static char *names[] = {"templates", "arrays", "linear_weight", "doubt_lead", "scale", NULL};
    NetworkSpec *network = &reading->network;
    Buffer *buffers[] = {
        &network->keys,        &network->vectors,      &network->hidden_weights,
        &network->hidden_bias, &network->context_rows, &network->output_weights,
        &network->output_bias,
    };
    const Py_ssize_t count = sizeof buffers / sizeof *buffers;
    PyObject *templates;
    PyObject *arrays;
    if (!read_fields(spec, "O!O!iid", names, &PyTuple_Type, &templates, &PyTuple_Type, &arrays,
                     &network->linear_weight, &network->doubt_lead, &network->scale)) {
        return false;
    }
    bool ok = PyTuple_GET_SIZE(arrays) == count || malformed("networks");
    for (Py_ssize_t i = 0; ok && i < count; i++) {
        ok = view_array(&reading->views, PyTuple_GET_ITEM(arrays, i), buffers[i]);
    }
    reading->spec.network = network;
    return ok && read_templates(&network->templates, reading->network_templates, templates);
}

static bool read_model(ModelReading *reading, ScorerObject *self, PyObject *given) {
    static char *names[] = {"tags", "features", "weights",    "exponentials",     "unit",
                            "sure", "beam",     "early_lead", "is_bidirectional", "network",
                            NULL};
    ModelSpec *spec = &reading->spec;
    PyObject *tags;
    PyObject *features;
    PyObject *weights;
    PyObject *exponentials;
    PyObject *sure;
    PyObject *beam;
    int is_bidirectional;
    PyObject *network;
    if (!read_fields(given, "O!OOOdOOipO", names, &PyTuple_Type, &tags, &features, &weights,
                     &exponentials, &spec->unit, &sure, &beam, &spec->early_lead, &is_bidirectional,
                     &network) ||
        !add_tuple_of_strings(&reading->tags, tags)) {
        return false;
    }
    spec->tags = words_of(&reading->tags);
    spec->is_bidirectional = is_bidirectional;
    return read_features(reading, self, features) &&
           read_weights(&spec->weights, &reading->views, weights) &&
           view_array(&reading->views, exponentials, &spec->exponentials) &&
           view_array(&reading->views, sure, &spec->sure) && read_beam(&spec->beam, beam) &&
           (network == Py_None || read_network(reading, network));
}

static PyObject *scorer_object_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    static char *names[] = {"model", NULL};
    PyObject *spec;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "O", names, &spec)) {
        return NULL;
    }
    ModelReading reading = {0};
    ScorerObject *self = (ScorerObject *)type->tp_alloc(type, 0);
    bool ok = self != NULL && read_model(&reading, self, spec) &&
              is_ok(scorer_new(&reading.spec, &self->scorer), "models");
    release_views(&reading.views);
    word_list_free(&reading.tags);
    free(reading.attributes.items);
    return result_if(ok, (PyObject *)self);
}

static void scorer_dealloc(PyObject *self) {
    scorer_free(((ScorerObject *)self)->scorer);
    Py_XDECREF(((ScorerObject *)self)->attributes);
    Py_TYPE(self)->tp_free(self);
}

static PyTypeObject ScorerType = {
    PyVarObject_HEAD_INIT(NULL, 0).tp_name = "nltk_dms.kernel._core.Scorer",
    .tp_basicsize = sizeof(ScorerObject),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = scorer_object_new,
    .tp_dealloc = scorer_dealloc,
};

#endif
