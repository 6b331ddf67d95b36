/* The binding: the only C that knows Python. It turns strings into the core's input, and the core's
   columns into lists and tuples. ../_core.pyi has its interface. */

#include "arrays.h"
#include "methods.h"
#include "segmenter.h"

static bool add_members(PyObject *module) {
    const char *instructions = choose_instructions(getenv("NLTK_DMS_DECODER"));
    return PyModule_AddType(module, &TokenizerType) == 0 &&
           PyModule_AddType(module, &WordTableType) == 0 &&
           PyModule_AddType(module, &ScorerType) == 0 &&
           PyModule_AddType(module, &LemmatizerType) == 0 &&
           PyModule_AddType(module, &DecoderType) == 0 &&
           PyModule_AddType(module, &SegmenterType) == 0 &&
           PyModule_AddStringConstant(module, "instructions", instructions) == 0;
}

static PyMethodDef functions[] = {
    {"summarize_keys", summarize_keys, METH_O, NULL},
    {"summarize_numbers", summarize_numbers, METH_O, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "nltk_dms.kernel._core",
    .m_size = -1,
    .m_methods = functions,
};

PyMODINIT_FUNC PyInit__core(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module == NULL) {
        return NULL;
    }
#ifdef Py_GIL_DISABLED
    PyUnstable_Module_SetGIL(module, Py_MOD_GIL_NOT_USED); /* calls.h says why it is safe. */
#endif
    return result_if(add_members(module), module);
}
