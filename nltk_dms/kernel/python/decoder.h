/* What a Decoder holds, and how one is built from the named tuples of decoding/specs.py. */

#ifndef NLTK_DMS_DECODER_H
#define NLTK_DMS_DECODER_H

#include "calls.h"
#include "lemmatizer.h"
#include "models.h"

typedef struct {
    PyObject_HEAD
    Tagger *tagger;
    bool cuts_passages;
    Py_ssize_t tag_count;
    PyObject *scorers[MODELS]; /* They keep the core's own alive. */
    PyObject *lemmatizer;      /* Or NULL. */
    PyObject *names;           /* For each class of the lexicon, a tuple with each tag's name. */
    PyObject *upos_names;      /* With a converter, one such tuple; otherwise NULL. */
    PyObject *check_tokens;
    PyObject *character_forms; /* It answers CHARACTER_FORMS, */
    PyObject *word_forms;      /* this WORD_FORMS, */
    PyObject *lower_case;      /* and this IN_LOWER_CASE. */
    Pool pool;
} Decoder;

/* Append the mask of a tuple of so many names, in which None stands for a tag that is not allowed.
 */
static bool add_mask(Bytes *masks, PyObject *names, Py_ssize_t tag_count) {
    if (!PyTuple_Check(names) || PyTuple_GET_SIZE(names) != tag_count) {
        return malformed("tag names");
    }
    if (!RESERVE(*masks, (size_t)tag_count)) {
        return no_memory();
    }
    for (Py_ssize_t tag = 0; tag < tag_count; tag++) {
        PUSH(*masks, PyTuple_GET_ITEM(names, tag) != Py_None);
    }
    return true;
}

/* The masks of a tuple of such tuples, all as long as the first. The core checks that length. */
static bool read_masks(Bytes *masks, PyObject *names_by_class, Py_ssize_t *tag_count) {
    const Py_ssize_t class_count = PyTuple_GET_SIZE(names_by_class);
    if (class_count == 0 || !PyTuple_Check(PyTuple_GET_ITEM(names_by_class, 0))) {
        return malformed("tag names");
    }
    *tag_count = PyTuple_GET_SIZE(PyTuple_GET_ITEM(names_by_class, 0));
    bool ok = true;
    for (Py_ssize_t i = 0; ok && i < class_count; i++) {
        ok = add_mask(masks, PyTuple_GET_ITEM(names_by_class, i), *tag_count);
    }
    return ok;
}

/* A TaggerSpec, and the memory that it points to. It starts zeroed. */
typedef struct {
    TaggerSpec spec;
    SelectorSpec selector;
    Views views;
    WordList words;
    VECTOR(uint32_t) classes;
    Bytes masks;
    Bytes upos_masks;
    WordList prefixes;
    WordList converter_words;
    WordList stand_ins;
} TaggerReading;

static void tagger_reading_free(TaggerReading *reading) {
    release_views(&reading->views);
    word_list_free(&reading->words);
    free(reading->classes.items);
    free(reading->masks.items);
    free(reading->upos_masks.items);
    word_list_free(&reading->prefixes);
    word_list_free(&reading->converter_words);
    word_list_free(&reading->stand_ins);
}

static bool read_scorer(Decoder *self, TaggerReading *reading, int model, PyObject *scorer) {
    if (!Py_IS_TYPE(scorer, &ScorerType)) {
        return malformed("models");
    }
    self->scorers[model] = Py_NewRef(scorer);
    reading->spec.scorers[model] = ((ScorerObject *)scorer)->scorer;
    return true;
}

static bool read_scorers(Decoder *self, TaggerReading *reading, PyObject *scorers) {
    bool ok = PyTuple_GET_SIZE(scorers) <= CONVERTER || malformed("models");
    for (int model = 0; ok && model < PyTuple_GET_SIZE(scorers); model++) {
        ok = read_scorer(self, reading, model, PyTuple_GET_ITEM(scorers, model));
    }
    return ok;
}

static bool read_selector(TaggerReading *reading, PyObject *spec) {
    static char *names[] = {"is_cosine", "words", "unknown", "threshold", NULL};
    SelectorSpec *selector = &reading->selector;
    int is_cosine;
    PyObject *words;
    unsigned int unknown;
    if (!read_fields(spec, "pOId", names, &is_cosine, &words, &unknown, &selector->threshold)) {
        return false;
    }
    selector->is_cosine = is_cosine;
    selector->unknown = unknown;
    reading->spec.selector = selector;
    return view_array(&reading->views, words, &selector->words);
}

static bool read_classes(TaggerReading *reading, PyObject *classes) {
    if ((size_t)PyTuple_GET_SIZE(classes) != reading->words.spans.size) {
        return malformed("lexicon");
    }
    if (!RESERVE(reading->classes, reading->words.spans.size)) {
        return no_memory();
    }
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(classes); i++) {
        unsigned int number;
        if (!PyArg_Parse(PyTuple_GET_ITEM(classes, i), "I", &number)) {
            return false;
        }
        PUSH(reading->classes, number);
    }
    return true;
}

static bool read_lexicon(Decoder *self, TaggerReading *reading, PyObject *spec) {
    static char *names[] = {"words", "classes", "names", NULL};
    PyObject *words;
    PyObject *classes;
    PyObject *tag_names;
    if (!read_fields(spec, "O!O!O!", names, &PyTuple_Type, &words, &PyTuple_Type, &classes,
                     &PyTuple_Type, &tag_names) ||
        !add_tuple_of_strings(&reading->words, words) || !read_classes(reading, classes) ||
        !read_masks(&reading->masks, tag_names, &self->tag_count)) {
        return false;
    }
    self->names = Py_NewRef(tag_names);
    reading->spec.lexicon = (LexiconSpec){
        .words = words_of(&reading->words),
        .classes = reading->classes.items,
        .class_count = (size_t)PyTuple_GET_SIZE(tag_names),
        .masks = whole_text(&reading->masks),
    };
    return true;
}

static bool read_converter(Decoder *self, TaggerReading *reading, PyObject *spec) {
    static char *names[] = {"scorer", "prefixes", "words", "stand_ins", "names", NULL};
    PyObject *scorer;
    PyObject *prefixes;
    PyObject *words;
    PyObject *stand_ins;
    PyObject *tag_names;
    Py_ssize_t tag_count;
    if (!read_fields(spec, "OO!O!O!O!", names, &scorer, &PyTuple_Type, &prefixes, &PyTuple_Type,
                     &words, &PyTuple_Type, &stand_ins, &PyTuple_Type, &tag_names) ||
        !read_scorer(self, reading, CONVERTER, scorer) ||
        !add_tuple_of_strings(&reading->prefixes, prefixes) ||
        !add_tuple_of_strings(&reading->converter_words, words) ||
        !add_tuple_of_strings(&reading->stand_ins, stand_ins) ||
        !read_masks(&reading->upos_masks, tag_names, &tag_count)) {
        return false;
    }
    if (PyTuple_GET_SIZE(tag_names) != PyTuple_GET_SIZE(self->names)) {
        return malformed("tag names");
    }
    self->upos_names = Py_NewRef(PyTuple_GET_ITEM(tag_names, 0));
    reading->spec.converter = (ConverterSpec){
        .prefixes = words_of(&reading->prefixes),
        .words = words_of(&reading->converter_words),
        .stand_ins = words_of(&reading->stand_ins),
    };
    reading->spec.lexicon.upos_masks = whole_text(&reading->upos_masks);
    return true;
}

static bool read_lemmatizer(Decoder *self, TaggerReading *reading, PyObject *lemmatizer) {
    if (!Py_IS_TYPE(lemmatizer, &LemmatizerType)) {
        return malformed("lemmas");
    }
    self->lemmatizer = Py_NewRef(lemmatizer);
    reading->spec.lemmatizer = ((LemmatizerObject *)lemmatizer)->lemmatizer;
    return true;
}

static bool read_callbacks(Decoder *self, PyObject *spec) {
    static char *names[] = {"check_tokens", "character_forms", "word_forms", "lower_case", NULL};
    PyObject *check_tokens;
    PyObject *character_forms;
    PyObject *word_forms;
    PyObject *lower_case;
    if (!read_fields(spec, "OOOO", names, &check_tokens, &character_forms, &word_forms,
                     &lower_case)) {
        return false;
    }
    self->check_tokens = Py_NewRef(check_tokens);
    self->character_forms = Py_NewRef(character_forms);
    self->word_forms = Py_NewRef(word_forms);
    self->lower_case = Py_NewRef(lower_case);
    return true;
}

static bool read_decoder(Decoder *self, TaggerReading *reading, PyObject *arguments,
                         PyObject *keywords) {
    static char *names[] = {
        "scorers",    "selector",  "lexicon",       "converter",
        "lemmatizer", "callbacks", "cuts_passages", NULL,
    };
    PyObject *scorers;
    PyObject *selector;
    PyObject *lexicon;
    PyObject *converter;
    PyObject *lemmatizer;
    PyObject *callbacks;
    int cuts_passages;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "$O!OOOOOp", names, &PyTuple_Type,
                                     &scorers, &selector, &lexicon, &converter, &lemmatizer,
                                     &callbacks, &cuts_passages)) {
        return false;
    }
    self->cuts_passages = cuts_passages;
    return read_scorers(self, reading, scorers) && read_lexicon(self, reading, lexicon) &&
           (selector == Py_None || read_selector(reading, selector)) &&
           (converter == Py_None || read_converter(self, reading, converter)) &&
           (lemmatizer == Py_None || read_lemmatizer(self, reading, lemmatizer)) &&
           read_callbacks(self, callbacks);
}

static PyObject *decoder_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    TaggerReading reading = {0};
    Decoder *self = (Decoder *)type->tp_alloc(type, 0);
    bool ok = self != NULL && read_decoder(self, &reading, arguments, keywords) &&
              is_ok(tagger_new(&reading.spec, &self->tagger), "models or tag names");
    tagger_reading_free(&reading);
    return result_if(ok, (PyObject *)self);
}

/* A user's hook may lead back to the tagger, and so to this decoder. As with a tokeniser, such a
   cycle runs through a function, which the collector clears. The idle calls are left out: they
   hold only strings and numbers, which lead nowhere. */
static int decoder_traverse(PyObject *object, visitproc visit, void *arg) {
    Decoder *self = (Decoder *)object;
    Py_VISIT(self->names);
    Py_VISIT(self->upos_names);
    Py_VISIT(self->check_tokens);
    Py_VISIT(self->character_forms);
    Py_VISIT(self->word_forms);
    Py_VISIT(self->lower_case);
    return 0;
}

static void decoder_dealloc(PyObject *object) {
    Decoder *self = (Decoder *)object;
    PyObject_GC_UnTrack(object);
    pool_free(&self->pool);
    tagger_free(self->tagger);
    for (int model = 0; model < MODELS; model++) {
        Py_XDECREF(self->scorers[model]);
    }
    Py_XDECREF(self->names);
    Py_XDECREF(self->upos_names);
    Py_XDECREF(self->check_tokens);
    Py_XDECREF(self->character_forms);
    Py_XDECREF(self->word_forms);
    Py_XDECREF(self->lower_case);
    Py_XDECREF(self->lemmatizer);
    Py_TYPE(object)->tp_free(object);
}

static void finish_decoder_call(Decoder *self, Call *call) {
    finish_call((PyObject *)self, &self->pool, call);
}

/* A call with a workspace, which `finish_decoder_call` takes back; or NULL. */
static Call *start_decoder_call(Decoder *self) {
    Call *call = start_call((PyObject *)self, &self->pool);
    if (call == NULL) {
        return NULL;
    }
    call->answerers[CHARACTER_FORMS] = self->character_forms;
    call->answerers[WORD_FORMS] = self->word_forms;
    call->answerers[IN_LOWER_CASE] = self->lower_case;
    if (call->workspace == NULL) {
        call->workspace = workspace_new(self->tagger, &call->host);
    }
    if (call->workspace == NULL) {
        finish_decoder_call(self, call);
        PyErr_NoMemory();
        return NULL;
    }
    return call;
}

#endif
