/* Segmenter as a Python type. pointwise/decoding/segmenting.py describes its methods. It holds only
   plain strings, so it is in no cycle. */

#ifndef NLTK_DMS_SEGMENTER_H
#define NLTK_DMS_SEGMENTER_H

#include "calls.h"
#include "models.h"

typedef struct {
    PyObject_HEAD
    Segmenter *segmenter;
    Pool pool;
} SegmenterObject;

/* Segment a string, and make a result from the call's segmentation. */
static PyObject *segment_string(PyObject *object, PyObject *string, PyObject *(*answer)(Call *)) {
    SegmenterObject *self = (SegmenterObject *)object;
    Text text;
    PyObject *owner = encode_string(string, &text);
    Call *call = owner == NULL ? NULL : start_call(object, &self->pool);
    PyObject *result = NULL;
    if (call != NULL) {
        release_gil_if(call, text.size >= BYTES_WORTH_A_THREAD);
        Status status = segment_text(self->segmenter, text, &call->batch.segmentation);
        take_gil(call);
        result = is_ok(status, "text") ? answer(call) : NULL;
        finish_call(object, &self->pool, call);
    }
    Py_XDECREF(owner);
    return result;
}

static PyObject *packed_scores(Call *call) {
    const Segmentation *segmentation = &call->batch.segmentation;
    size_t size = segmentation->scores.size * sizeof *segmentation->scores.items;
    return PyBytes_FromStringAndSize((const char *)segmentation->scores.items, (Py_ssize_t)size);
}

static PyObject *segmented_words(Call *call) {
    Words words = words_of(&call->batch.segmentation.words);
    return string_list(call->recent, words, 0, words.count);
}

static PyObject *segmenter_scores(PyObject *self, PyObject *text) {
    return segment_string(self, text, packed_scores);
}

static PyObject *segmenter_tokenize(PyObject *self, PyObject *text) {
    return segment_string(self, text, segmented_words);
}

/* A SegmenterSpec, and the memory that it points to. It starts zeroed. */
typedef struct {
    SegmenterSpec spec;
    Views views;
    VECTOR(CodedAttributeSpec) attributes;
    TemplateSpec templates[MOST_TEMPLATES];
} SegmenterReading;

static bool read_coded_attributes(SegmenterReading *reading, PyObject *specs) {
    static char *names[] = {"source", "codes", "values", NULL};
    const size_t count = (size_t)PyTuple_GET_SIZE(specs);
    bool ok = RESERVE(reading->attributes, count) || no_memory();
    for (size_t i = 0; ok && i < count; i++) {
        CodedAttributeSpec *attribute = &reading->attributes.items[i];
        PyObject *codes;
        PyObject *values;
        ok = read_fields(PyTuple_GET_ITEM(specs, i), "iSS", names, &attribute->source, &codes,
                         &values);
        if (ok) {
            attribute->codes = bytes_of(codes);
            attribute->values = bytes_of(values);
        }
    }
    reading->spec.attributes = reading->attributes.items;
    reading->spec.attribute_count = count;
    return ok;
}

static bool read_segmenter(SegmenterReading *reading, PyObject *arguments, PyObject *keywords) {
    static char *names[] = {"weights", "dictionary", "properties", "attributes", "templates", NULL};
    SegmenterSpec *spec = &reading->spec;
    PyObject *weights;
    PyObject *dictionary;
    PyObject *properties;
    PyObject *attributes;
    PyObject *templates;
    return PyArg_ParseTupleAndKeywords(arguments, keywords, "$OOOO!O!", names, &weights,
                                       &dictionary, &properties, &PyTuple_Type, &attributes,
                                       &PyTuple_Type, &templates) &&
           view_array(&reading->views, weights, &spec->weights) &&
           view_array(&reading->views, dictionary, &spec->dictionary) &&
           view_array(&reading->views, properties, &spec->properties) &&
           read_coded_attributes(reading, attributes) &&
           read_templates(&spec->templates, reading->templates, templates);
}

static PyObject *segmenter_object_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    SegmenterReading reading = {0};
    SegmenterObject *self = (SegmenterObject *)type->tp_alloc(type, 0);
    bool ok = self != NULL && read_segmenter(&reading, arguments, keywords) &&
              is_ok(segmenter_new(&reading.spec, &self->segmenter), "models");
    release_views(&reading.views);
    free(reading.attributes.items);
    return result_if(ok, (PyObject *)self);
}

static void segmenter_dealloc(PyObject *object) {
    SegmenterObject *self = (SegmenterObject *)object;
    pool_free(&self->pool);
    segmenter_free(self->segmenter);
    Py_TYPE(object)->tp_free(object);
}

static PyMethodDef segmenter_methods[] = {
    {"scores", segmenter_scores, METH_O, NULL},
    {"tokenize", segmenter_tokenize, METH_O, NULL},
    {NULL, NULL, 0, NULL},
};

static PyTypeObject SegmenterType = {
    PyVarObject_HEAD_INIT(NULL, 0).tp_name = "nltk_dms.kernel._core.Segmenter",
    .tp_basicsize = sizeof(SegmenterObject),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = segmenter_object_new,
    .tp_dealloc = segmenter_dealloc,
    .tp_methods = segmenter_methods,
};

#endif
