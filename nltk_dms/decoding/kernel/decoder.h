/* Decoder: the methods of reference.Decoder. */

enum {
    BATCH = 8192,      /* Tokens that are read, searched and answered together. */
    WORTH_A_THREAD = 256, /* For fewer, giving up the GIL costs more than it gains. */
    MOST_IDLE = 8,     /* Workspaces kept between calls, */
    LARGEST_KEPT = 1 << 16, /* unless a huge sentence has made them this big. */
};

static void release(Decoder *d, Workspace *w) {
    if (!w) return;
    bool keep = start_afresh(d, w) && d->idle_count < MOST_IDLE;
    if (keep && w->tokens.capacity < LARGEST_KEPT && w->nodes.capacity < LARGEST_KEPT)
        w->next = d->idle, d->idle = w, d->idle_count++;
    else
        workspace_free(w);
}

static Workspace *acquire(Decoder *d, int model) {
    Workspace *w = d->idle;
    if (model < SELECT || model >= d->scorer_count) return malformed("model number"), NULL;
    if (w) return d->idle = w->next, d->idle_count--, w;
    if (!(w = workspace_new())) return no_memory(), NULL;
    return start_afresh(d, w) ? w : (workspace_free(w), NULL);
}

static bool search_all(const Decoder *d, Workspace *w, const Beam *beam) {
    PyThreadState *state = w->tokens.size >= WORTH_A_THREAD ? PyEval_SaveThread() : NULL;
    bool ok = true;
    for (const Sentence *s = w->sentences.items; ok && s < w->sentences.items + w->sentences.size; s++)
        ok = search_sentence(d->scorers[s->model], w, s, beam);
    if (state) PyEval_RestoreThread(state);
    return ok || no_memory();
}

/* A new (word, second) pair. Takes over the reference to `second`, which may be NULL. */
INLINE PyObject *new_pair(PyObject *word, PyObject *second) {
    PyObject *pair = second ? PyTuple_New(2) : NULL;
    if (!pair) return Py_XDECREF(second), NULL;
    PyTuple_SET_ITEM(pair, 0, Py_NewRef(word));
    PyTuple_SET_ITEM(pair, 1, second);
    /* Two strings form no cycle, so the garbage collector need never visit the pair. */
    if (PyUnicode_CheckExact(word) && PyUnicode_CheckExact(second)) PyObject_GC_UnTrack(pair);
    return pair;
}

static PyObject *tagged_list(const Token *tokens, size_t length) {
    PyObject *list = PyList_New((Py_ssize_t)length);
    for (size_t i = 0; list && i < length; i++) {
        PyObject *label = PyTuple_GET_ITEM(tokens[i].labels, tokens[i].tag);
        PyObject *pair = new_pair(tokens[i].text, Py_NewRef(label));
        if (pair) PyList_SET_ITEM(list, i, pair);
        else Py_CLEAR(list);
    }
    return list;
}

static bool answer_batch(const Decoder *d, Workspace *w, PyObject *result) {
    if (!search_all(d, w, NULL)) return false;
    int collecting = PyGC_Disable(); /* Or it would start after every 700 pairs. */
    bool ok = true;
    for (size_t i = 0; ok && i < w->sentences.size; i++) {
        const Sentence *s = &w->sentences.items[i];
        PyObject *list = tagged_list(w->tokens.items + s->start, s->length);
        ok = list && PyList_Append(result, list) == 0;
        if (ok) PyObject_GC_UnTrack(list); /* Until the call ends, or it is visited again and again. */
        Py_XDECREF(list);
    }
    if (collecting) PyGC_Enable();
    return ok && start_afresh(d, w) && PyErr_CheckSignals() == 0;
}

static PyObject *decoder_tag_sents(Decoder *d, PyObject *args) {
    PyObject *sentences, *sentence, *result = NULL;
    int model;
    if (!PyArg_ParseTuple(args, "Oi", &sentences, &model) || !(sentences = PyObject_GetIter(sentences)))
        return NULL;
    Workspace *w = acquire(d, model);
    bool ok = w && (result = PyList_New(0));
    if (ok) PyObject_GC_UnTrack(result);
    for (Py_ssize_t number = 0; ok && (sentence = PyIter_Next(sentences)); number++) {
        ok = read_sentence(d, w, sentence, number, model) &&
             (w->tokens.size + w->sentences.size < BATCH || answer_batch(d, w, result));
        Py_DECREF(sentence);
    }
    if (!ok || PyErr_Occurred() || (w->sentences.size && !answer_batch(d, w, result)))
        Py_CLEAR(result);
    release(d, w);
    Py_DECREF(sentences);
    for (Py_ssize_t i = 0; result && i < PyList_GET_SIZE(result); i++)
        PyObject_GC_Track(PyList_GET_ITEM(result, i));
    if (result) PyObject_GC_Track(result);
    return result;
}

/* Give the positions in `fixed`, a dict that no one else can change, their labels. */
static bool fix_labels(const Decoder *d, Workspace *w, PyObject *fixed) {
    PyObject *position, *labels;
    for (Py_ssize_t place = 0; PyDict_Next(fixed, &place, &position, &labels);) {
        size_t i = PyLong_AsSize_t(position);
        int restricted = i < w->tokens.size || malformed("positions") ? restricts(d, labels) : -1;
        if (restricted < 0) return false;
        w->tokens.items[i].labels = labels;
        w->tokens.items[i].restricted = restricted;
    }
    return true;
}

typedef PyObject *Answer(Workspace *, double unit, double parameter);

/* Search one sentence and answer. The arguments: tokens, model[, fixed, beam[, parameter]]. */
static PyObject *decode_one(Decoder *d, PyObject *args, Answer *answer, bool needs_edges) {
    PyObject *tokens, *given = Py_None, *wide = Py_None, *fixed = NULL, *result = NULL;
    int model;
    double parameter = 0;
    Beam beam = {0, 0};
    if (!PyArg_ParseTuple(args, "Oi|OOd", &tokens, &model, &given, &wide, &parameter) ||
        (wide != Py_None && !PyArg_ParseTuple(wide, "id", &beam.width, &beam.margin)) ||
        ((wide != Py_None || needs_edges) && !check_beam(beam)) ||
        (given != Py_None && !(fixed = PyDict_Copy(given))))
        return NULL;
    Workspace *w = acquire(d, model);
    if (w && read_sentence(d, w, tokens, -1, model) && (!fixed || fix_labels(d, w, fixed)) &&
        search_all(d, w, wide == Py_None ? NULL : &beam))
        result = answer(w, d->scorers[w->sentences.items->model]->unit, parameter);
    release(d, w);
    Py_XDECREF(fixed);
    return result;
}

static PyObject *answer_tags(Workspace *w, double Py_UNUSED(unit), double Py_UNUSED(parameter)) {
    return tagged_list(w->tokens.items, w->tokens.size);
}

static PyObject *answer_nbest(Workspace *w, double unit, double n) {
    Paths paths = {0};
    size_t whole = 0;
    double *sums = malloc(w->nodes.size * sizeof *sums);
    bool ok = (n >= 1 && n <= 1e9) || malformed("count");
    ok = ok && ((sums && best_paths(w, (size_t)n, &paths, &whole)) || no_memory());
    double total = ok ? forward(w, unit, sums) : 0;
    PyObject *result = ok ? PyList_New((Py_ssize_t)(paths.size - whole)) : NULL;
    for (size_t rank = 0; result && rank < paths.size - whole; rank++) {
        const Path *path = &paths.items[whole + rank];
        double probability = fmin(1, exp(unit * (double)path->score - total));
        for (size_t i = w->tokens.size; i--;) {
            path = &paths.items[path->previous];
            Token *token = &w->tokens.items[node_word(w, path->node, i + 1)];
            token->tag = (uint16_t)node_tag(&w->nodes.items[path->node]);
        }
        PyObject *item = Py_BuildValue("Nd", answer_tags(w, 0, 0), probability);
        if (item) PyList_SET_ITEM(result, rank, item);
        else Py_CLEAR(result);
    }
    free(sums), free(paths.items);
    return result;
}

typedef struct { PyObject *label; double probability; } Share;

/* Add to a label's share, keeping the shares in falling order. Equal labels are one object. */
static void add_share(Share *shares, size_t *count, PyObject *label, double probability) {
    size_t i = 0;
    while (i < *count && shares[i].label != label) i++;
    Share share = {label, probability + (i < *count ? shares[i].probability : 0)};
    *count += i == *count;
    for (; i && shares[i - 1].probability < share.probability; i--) shares[i] = shares[i - 1];
    shares[i] = share;
}

/* {label: probability} for the shares of at least `theta` times the first. */
static PyObject *shares_dict(const Share *shares, size_t count, double theta) {
    PyObject *dict = PyDict_New();
    for (size_t i = 0; dict && i < count && shares[i].probability >= theta * shares->probability; i++) {
        PyObject *probability = PyFloat_FromDouble(fmin(1, shares[i].probability));
        if (!probability || PyDict_SetItem(dict, shares[i].label, probability) < 0) Py_CLEAR(dict);
        Py_XDECREF(probability);
    }
    return dict;
}

static PyObject *answer_probabilities(Workspace *w, double unit, double theta) {
    double *nodes = posteriors(w, unit);
    Share *shares = malloc(MOST_TAGS * sizeof *shares);
    size_t *chains = chain_nodes(w);
    PyObject *result = nodes && shares && chains ? PyList_New((Py_ssize_t)w->tokens.size) : PyErr_NoMemory();
    for (size_t i = 0; result && i < w->tokens.size; i++) {
        const Token *token = &w->tokens.items[i];
        size_t count = 0;
        for (size_t n = chains[w->nodes.size + i]; n; n = chains[n])
            add_share(shares, &count, PyTuple_GET_ITEM(token->labels, node_tag(&w->nodes.items[n])), nodes[n]);
        PyObject *pair = new_pair(token->text, shares_dict(shares, count, theta));
        if (pair) PyList_SET_ITEM(result, i, pair);
        else Py_CLEAR(result);
    }
    free(nodes), free(shares), free(chains);
    return result;
}

static PyObject *decoder_tag(Decoder *d, PyObject *args) {
    return decode_one(d, args, answer_tags, false);
}

static PyObject *decoder_nbest(Decoder *d, PyObject *args) {
    return decode_one(d, args, answer_nbest, true);
}

static PyObject *decoder_probabilities(Decoder *d, PyObject *args) {
    return decode_one(d, args, answer_probabilities, true);
}

static PyObject *decoder_similarity(Decoder *d, PyObject *tokens) {
    Workspace *w = acquire(d, SELECT);
    bool ok = w && read_sentence(d, w, tokens, -1, SELECT);
    PyObject *result = ok ? PyFloat_FromDouble(similarity(&d->selector, w, w->tokens.size)) : NULL;
    release(d, w);
    return result;
}

static bool decoder_read(Decoder *d, PyObject *args) {
    PyObject *scorers, *selector, *usual, *special, *check_tokens, *first, *second = NULL, *words;
    if (!PyArg_ParseTuple(args, "OOOO!O", &scorers, &selector, &usual, &PyDict_Type, &special, &check_tokens) ||
        !PyArg_ParseTuple(scorers, "O!|O!", &ScorerType, &first, &ScorerType, &second))
        return false;
    d->scorers[d->scorer_count++] = (Scorer *)Py_NewRef(first);
    if (second) d->scorers[d->scorer_count++] = (Scorer *)Py_NewRef(second);
    d->usual = Py_NewRef(usual), d->check_tokens = Py_NewRef(check_tokens);
    if (!(d->special = PyDict_Copy(special))) return false;
    if (restricts(d, usual) || (second && d->scorers[1]->weights.tag_count != d->scorers[0]->weights.tag_count))
        return malformed("labels");
    if (selector == Py_None) return true;
    Selector *s = &d->selector;
    int cosine;
    if (!second) return malformed("selector");
    if (!PyArg_ParseTuple(selector, "pOId", &cosine, &words, &s->unknown, &s->threshold)) return false;
    s->present = true, s->cosine = cosine;
    return table_build(&s->words, words, PAYLOAD, &s->word_count);
}

static void decoder_dealloc(Decoder *d) {
    for (Workspace *w; (w = d->idle); workspace_free(w)) d->idle = w->next;
    for (int m = 0; m < d->scorer_count; m++) Py_DECREF(d->scorers[m]);
    Py_XDECREF(d->usual), Py_XDECREF(d->special), Py_XDECREF(d->check_tokens);
    free(d->selector.words.block);
    Py_TYPE(d)->tp_free(d);
}

static PyObject *decoder_new(PyTypeObject *type, PyObject *args, PyObject *Py_UNUSED(keywords)) {
    PyObject *self = type->tp_alloc(type, 0);
    if (self && !decoder_read((Decoder *)self, args)) Py_CLEAR(self);
    return self;
}

static PyMethodDef decoder_methods[] = {
    {"similarity", (PyCFunction)decoder_similarity, METH_O, NULL},
    {"tag_sents", (PyCFunction)decoder_tag_sents, METH_VARARGS, NULL},
    {"tag", (PyCFunction)decoder_tag, METH_VARARGS, NULL},
    {"nbest", (PyCFunction)decoder_nbest, METH_VARARGS, NULL},
    {"probabilities", (PyCFunction)decoder_probabilities, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyTypeObject DecoderType = {
    PyVarObject_HEAD_INIT(NULL, 0).tp_name = "nltk_dms.decoding._kernel.Decoder",
    .tp_basicsize = sizeof(Decoder),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = decoder_new,
    .tp_dealloc = (destructor)decoder_dealloc,
    .tp_methods = decoder_methods,
};
