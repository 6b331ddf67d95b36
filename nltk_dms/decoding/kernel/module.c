/* The compiled kernel. It is one translation unit, so that the hot path can be inlined whole.
   Each header uses only those above it. */

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#ifdef __linux__
#include <sys/mman.h>
#endif
#ifdef __SSE2__
#include <emmintrin.h>
#endif
#if defined(__GNUC__) && defined(__x86_64__)
#define X86_DISPATCH
#endif

#include "memory.h"
#include "table.h"
#include "forms.h"
#include "featureset.h"
#include "rows.h"
#include "scorer.h"
#include "workspace.h"
#include "window.h"
#include "search.h"
#include "bidirectional.h"
#include "bidirectional_search.h"
#include "lattice.h"
#include "reader.h"
#include "decoder.h"
#include "segmenter.h"

/* The widest instructions that the processor has. NLTK_DMS_DECODER may name narrower ones. */
static const char *choose_instructions(void) {
#ifdef X86_DISPATCH
    const char *limit = getenv("NLTK_DMS_DECODER");
    if (!limit) limit = "";
    if (strcmp(limit, "portable") && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) {
        if (strcmp(limit, "avx2") && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl"))
            return chosen_search = search_avx512, "AVX-512";
        return chosen_search = search_avx2, "AVX2";
    }
#endif
    return "portable";
}

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_kernel", .m_size = -1};

PyMODINIT_FUNC PyInit__kernel(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module && (PyModule_AddType(module, &ScorerType) < 0 ||
                   PyModule_AddType(module, &DecoderType) < 0 ||
                   PyModule_AddType(module, &SegmenterType) < 0 ||
                   PyModule_AddStringConstant(module, "instructions", choose_instructions()) < 0))
        Py_CLEAR(module);
    return module;
}
