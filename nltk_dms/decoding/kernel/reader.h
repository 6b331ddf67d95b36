/* From Python's sentences to a workspace's tokens: the word cache and the selector. Needs the GIL. */

enum { SELECT = -1, SELECTOR_ZERO = 1 << 23, SELECTOR_UNIT = 1024 };

typedef struct {
    bool present, cosine;
    Table words;
    size_t word_count;
    uint32_t unknown;
    double threshold;
} Selector;

typedef struct {
    PyObject_HEAD
    Scorer *scorers[2];
    int scorer_count;
    Selector selector;
    PyObject *usual, *special, *check_tokens;
    Workspace *idle;
    int idle_count;
} Decoder;

/* 1 if some of the labels are None, 0 if none is, and -1 with an error if they are no labels. */
static int restricts(const Decoder *d, PyObject *labels) {
    int count = d->scorers[0]->weights.tag_count, forbidden = 0;
    bool ok = PyTuple_Check(labels) && PyTuple_GET_SIZE(labels) == count;
    for (int t = 0; ok && t < count; t++) forbidden += PyTuple_GET_ITEM(labels, t) == Py_None;
    return (ok && forbidden < count) || malformed("labels") ? forbidden > 0 : -1;
}

/* Put a new word type into the cache. */
static Word *learn_word(const Decoder *d, Workspace *w, PyObject *token, uint64_t identity) {
    const Features *f = &d->scorers[0]->features;
    PyObject *labels = PyDict_GetItemWithError(d->special, token);
    int restricted = labels ? restricts(d, labels) : PyErr_Occurred() ? -1 : 0;
    Forms forms;
    if (restricted < 0 || !find_forms(&forms, token, f->python_forms, f->form_count)) return NULL;
    if (w->cached == CACHE_WORDS) cache_clear(w);
    w->cached++;
    Word *word = cache_slot(w, identity);
    *word = (Word){.identity = identity, .labels = labels ? labels : d->usual};
    word->entries[0].word_case = (unsigned)case_of(&forms) & 7;
    word->entries[0].restricted = restricted > 0;
    if (d->selector.present) {
        uint64_t key = hash_text(forms.texts[d->selector.cosine ? SIMPLE : LOWER]) & ~PAYLOAD;
        word->selection = key | table_find(&d->selector.words, key);
    }
    Py_XDECREF(forms.owner);
    return word;
}

/* Append a word's entry to a model's arena; without a token, the boundary's. */
static bool append_entry(const Decoder *d, Workspace *w, int model, PyObject *token) {
    const Scorer *s = d->scorers[model];
    Forms forms;
    if (w->arenas[model].size / s->entry_size >> 28 || !RESERVE(w->arenas[model], s->entry_size))
        return no_memory();
    if (token && !find_forms(&forms, token, s->features.python_forms, s->features.form_count))
        return false;
    entry_fill(s, token ? &forms : NULL, w->arenas[model].items + w->arenas[model].size);
    w->arenas[model].size += s->entry_size;
    if (token) Py_XDECREF(forms.owner);
    return true;
}

static int compare_keys(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) - (*(const uint64_t *)a < *(const uint64_t *)b);
}

/* As in model/selector.py, over the sentence in `w->words`. `w->keys` has room for it. */
static double similarity(const Selector *selector, Workspace *w, size_t length) {
    if (!length || !selector->present) return 0;
    int64_t total = 0, distinct = 0;
    if (!selector->cosine) {
        for (size_t i = 0; i < length; i++) {
            uint32_t number = w->words.items[i].selection & PAYLOAD;
            total += (int64_t)(number ? number : selector->unknown) - SELECTOR_ZERO;
        }
        return (double)total / (SELECTOR_UNIT * (double)length);
    }
    uint64_t *keys = w->keys.items;
    for (size_t i = 0; i < length; i++) keys[i] = w->words.items[i].selection;
    qsort(keys, length, sizeof *keys, compare_keys);
    for (size_t i = 0; i < length; i++)
        if (!i || keys[i] != keys[i - 1]) distinct++, total += (keys[i] & PAYLOAD) > 0;
    return (double)total / sqrt((double)distinct * (double)(selector->word_count + !selector->word_count));
}

static bool is_string(PyObject *object) {
#if PY_VERSION_HEX < 0x030C0000
    return PyUnicode_Check(object) && PyUnicode_READY(object) == 0;
#else
    return PyUnicode_Check(object);
#endif
}

static bool holds_strings(PyObject *sentence) {
    if (!PyList_CheckExact(sentence) && !PyTuple_CheckExact(sentence)) return false;
    for (Py_ssize_t i = 0; i < PySequence_Fast_GET_SIZE(sentence); i++)
        if (!is_string(PySequence_Fast_GET_ITEM(sentence, i))) return false;
    return true;
}

/* Append the tokens, each with a reference of its own: Python code may change the list later.
   All but a list or tuple of strings goes through check_tokens, which converts it or explains. */
static bool take_tokens(const Decoder *d, Workspace *w, PyObject *given, Py_ssize_t number) {
    PyObject *sentence = holds_strings(given) ? Py_NewRef(given)
                         : number < 0 ? PyObject_CallOneArg(d->check_tokens, given)
                                      : PyObject_CallFunction(d->check_tokens, "On", given, number);
    if (!sentence) return false;
    bool ok = sentence == given || holds_strings(sentence) || malformed("tokens");
    size_t length = ok ? (size_t)PySequence_Fast_GET_SIZE(sentence) : 0;
    ok = ok && (RESERVE(w->tokens, length + 1) || no_memory());
    for (size_t i = 0; ok && i < length; i++)
        w->tokens.items[w->tokens.size++].text = Py_NewRef(PySequence_Fast_GET_ITEM(sentence, i));
    Py_DECREF(sentence);
    return ok;
}

/* Append one sentence, for the model with this number or the selector's choice. */
static bool read_sentence(const Decoder *d, Workspace *w, PyObject *given, Py_ssize_t number,
                          int model) {
    size_t start = w->tokens.size, cases[CASES] = {0};
    if (!take_tokens(d, w, given, number)) return false;
    size_t length = w->tokens.size - start;
    w->keys.size = 0;
    if (!RESERVE(w->words, length) || !RESERVE(w->keys, length) || !RESERVE(w->sentences, 1))
        return no_memory();
    Token *tokens = w->tokens.items + start;
    Word *words = w->words.items;

    for (size_t i = 0; i < length; i++) {
        words[i].identity = identity_of(tokens[i].text);
        PREFETCH(&w->cache[words[i].identity >> 1 & (CACHE_SLOTS - 1)]);
    }
    for (size_t i = 0; i < length; i++) {
        const Word *word = cache_slot(w, words[i].identity);
        if (!word->identity && !(word = learn_word(d, w, tokens[i].text, words[i].identity)))
            return false;
        words[i] = *word;
        cases[word->entries[0].word_case]++;
    }
    if (model == SELECT)
        model = d->selector.present && similarity(&d->selector, w, length) <= d->selector.threshold;

    const size_t entry_size = d->scorers[model]->entry_size;
    for (size_t i = 0; i < length; i++) {
        uint32_t place = words[i].entries[model].place;
        if (!place) {
            Word *word = cache_slot(w, words[i].identity); /* Free, if the cache was just cleared. */
            if (!(place = word->entries[model].place)) {
                place = (uint32_t)(w->arenas[model].size / entry_size);
                if (!append_entry(d, w, model, tokens[i].text)) return false;
                if (word->identity) word->entries[model].place = place & 0xFFFFFFF;
            }
        }
        tokens[i].entry = place;
        tokens[i].labels = words[i].labels;
        tokens[i].restricted = words[i].entries[0].restricted;
    }
    w->sentences.items[w->sentences.size++] = (Sentence){start, length, model, style_of(cases)};
    return true;
}

/* Drop the tokens, and the cache too if it has reached its bound. */
static bool start_afresh(const Decoder *d, Workspace *w) {
    while (w->tokens.size) {
        PyObject *text = w->tokens.items[--w->tokens.size].text;
        Py_XDECREF(text);
    }
    w->sentences.size = 0;
    if ((w->arenas[0].size + w->arenas[1].size) * sizeof(uint64_t) > CACHE_BYTES) {
        cache_clear(w);
        w->arenas[0].size = w->arenas[1].size = 0;
    }
    for (int m = 0; m < d->scorer_count; m++)
        if (!w->arenas[m].size && !append_entry(d, w, m, NULL)) return false;
    return true;
}
