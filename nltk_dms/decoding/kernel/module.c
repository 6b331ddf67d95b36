/* The tagging kernel, whose interface is in ../_kernel.pyi. docs/kernel.md follows a word through
   its headers. They make one translation unit, so that the hot path can be inlined whole. */

#include "decoder.h"

static bool add_members(PyObject *module) {
    return PyModule_AddType(module, &WordTableType) == 0 &&
           PyModule_AddType(module, &ScorerType) == 0 &&
           PyModule_AddType(module, &DecoderType) == 0 &&
           PyModule_AddStringConstant(module, "instructions", vectors.name) == 0;
}

static PyModuleDef definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "_kernel",
    .m_size = -1,
};

PyMODINIT_FUNC PyInit__kernel(void) {
    choose_instructions();
    PyObject *module = PyModule_Create(&definition);
    if (module == NULL) {
        return NULL;
    }
#ifdef Py_GIL_DISABLED
    PyUnstable_Module_SetGIL(module, Py_MOD_GIL_NOT_USED); /* workspace.h says why it is safe. */
#endif
    if (!add_members(module)) {
        Py_CLEAR(module);
    }
    return module;
}
