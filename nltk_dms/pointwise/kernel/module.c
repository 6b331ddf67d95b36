/* The compiled segmenter, which gives the scores of the reference in decoding/segmenting.py.

   At load, model.h reads the model and direct.h plans its templates. For each text, window.h reads
   a stretch of characters, matching.h finds the dictionary's words in it, scoring.h sums each gap's
   weights, and words.h cuts the text where a sum is above zero.

   Threads may share a segmenter, with or without the GIL: the model never changes, each call has
   its own window, and the cache of words is used inside a critical section. */

#include "direct.h"
#include "words.h"

enum { WORTH_A_THREAD = 256 }; /* For a shorter text, giving up the GIL costs more than it gains. */

typedef struct {
    PyObject_HEAD
    Model model;
    WordCache cache;
} Segmenter;

/* The scores of a string, as `score_text` leaves them, which the caller frees; or NULL. */
static int32_t *new_scores(const Model *model, PyObject *string) {
    if (!is_string(string)) {
        PyErr_SetString(PyExc_TypeError, "the text must be a string");
        return NULL;
    }
    Characters text = {
        .data = PyUnicode_DATA(string),
        .kind = (int)PyUnicode_KIND(string),
        .length = PyUnicode_GET_LENGTH(string),
    };
    int32_t *scores = calloc((size_t)text.length + 1, sizeof *scores);
    Window *window = malloc(sizeof *window);
    if (scores == NULL || window == NULL) {
        free(scores);
        free(window);
        PyErr_NoMemory();
        return NULL;
    }
    if (text.length < WORTH_A_THREAD) {
        score_text(model, window, text, scores);
    } else {
        PyThreadState *thread = PyEval_SaveThread();
        score_text(model, window, text, scores);
        PyEval_RestoreThread(thread);
    }
    free(window);
    return scores;
}

static PyObject *segmenter_scores(PyObject *self, PyObject *text) {
    int32_t *scores = new_scores(&((Segmenter *)self)->model, text);
    if (scores == NULL) {
        return NULL;
    }
    Py_ssize_t size = PyUnicode_GET_LENGTH(text) * (Py_ssize_t)sizeof *scores;
    PyObject *bytes = PyBytes_FromStringAndSize((const char *)scores, size);
    free(scores);
    return bytes;
}

static PyObject *segmenter_tokenize(PyObject *self, PyObject *text) {
    Segmenter *segmenter = (Segmenter *)self;
    int32_t *scores = new_scores(&segmenter->model, text);
    if (scores == NULL) {
        return NULL;
    }
    PyObject *words;
    Py_BEGIN_CRITICAL_SECTION(self);
    words = new_word_list(&segmenter->cache, text, scores);
    Py_END_CRITICAL_SECTION();
    free(scores);
    return words;
}

static PyObject *segmenter_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    PyObject *self = type->tp_alloc(type, 0);
    if (self == NULL) {
        return NULL;
    }
    Model *model = &((Segmenter *)self)->model;
    bool ok = model_read(model, arguments, keywords);
    if (ok) {
        ok = plan_templates(model);
    }
    if (!ok) {
        Py_CLEAR(self);
    }
    return self;
}

static int segmenter_traverse(PyObject *self, visitproc visit, void *arg) {
    Py_VISIT(Py_TYPE(self));
    return word_cache_traverse(&((Segmenter *)self)->cache, visit, arg);
}

static int segmenter_clear(PyObject *self) {
    word_cache_clear(&((Segmenter *)self)->cache);
    return 0;
}

static void segmenter_dealloc(PyObject *self) {
    PyTypeObject *type = Py_TYPE(self);
    PyObject_GC_UnTrack(self);
    segmenter_clear(self);
    model_free(&((Segmenter *)self)->model);
    type->tp_free(self);
    Py_DECREF(type);
}

static PyMethodDef segmenter_methods[] = {
    {"scores", segmenter_scores, METH_O, "A 32-bit score for the gap before each character."},
    {"tokenize", segmenter_tokenize, METH_O, "The words of a text."},
    {NULL, NULL, 0, NULL},
};

static PyType_Slot segmenter_slots[] = {
    {Py_tp_doc, "A segmenter's model, ready to cut text."},
    {Py_tp_new, segmenter_new},
    {Py_tp_traverse, segmenter_traverse},
    {Py_tp_clear, segmenter_clear},
    {Py_tp_dealloc, segmenter_dealloc},
    {Py_tp_methods, segmenter_methods},
    {0, NULL},
};

static PyType_Spec segmenter_spec = {
    .name = "nltk_dms.pointwise._kernel.Segmenter",
    .basicsize = sizeof(Segmenter),
    .flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_IMMUTABLETYPE,
    .slots = segmenter_slots,
};

static int module_fill(PyObject *module) {
    PyObject *type = PyType_FromModuleAndSpec(module, &segmenter_spec, NULL);
    if (type == NULL) {
        return -1;
    }
    int status = PyModule_AddType(module, (PyTypeObject *)type);
    Py_DECREF(type);
    return status;
}

static PyModuleDef_Slot module_slots[] = {
    {Py_mod_exec, module_fill},
#ifdef Py_mod_gil
    {Py_mod_gil, Py_MOD_GIL_NOT_USED},
#endif
    {0, NULL},
};

static PyModuleDef module_definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "nltk_dms.pointwise._kernel",
    .m_doc = "The compiled segmenter.",
    .m_slots = module_slots,
};

PyMODINIT_FUNC PyInit__kernel(void) {
    return PyModuleDef_Init(&module_definition);
}
