/* The tagger's interface, put together from its headers. They make one translation unit, so that
   the hot path can be inlined whole. */

#include "converting.h"
#include "lemmas.h"
#include "paths.h"

/* Tokens that go through each step together. With more, the search would push their words out of
   the L2 cache before the last steps read them. */
enum { BATCH = 1024 };

static bool is_valid_request(const Tagger *tagger, const Request *request) {
    bool is_valid = request->model >= SELECT && request->model < tagger->model_count &&
                    (request->wide == NULL || is_valid_beam(*request->wide));
    size_t start = 0;
    for (size_t i = 0; is_valid && i < request->passage_count; i++) {
        is_valid = request->passage_ends[i] >= start;
        start = request->passage_ends[i];
    }
    for (size_t i = 0; is_valid && i < request->fixed_count; i++) {
        const Fixed *fixed = &request->fixed[i];
        is_valid = fixed->position < request->words.count &&
                   count_allowed(fixed->allowed, tagger_tag_count(tagger)) > 0;
    }
    return is_valid && start == request->words.count;
}

static bool can_fill(const Tagger *tagger, Columns columns) {
    bool has_margins = true;
    for (int model = 0; model < tagger->model_count; model++) {
        has_margins &= !tagger->scorers[model]->is_bidirectional;
    }
    bool lacks_margins = columns.margins != NULL && !has_margins;
    bool lacks_upos = columns.upos != NULL && tagger->scorers[CONVERTER] == NULL;
    bool lacks_lemmas = columns.lemmas != NULL && tagger->lemmatizer == NULL;
    return !lacks_margins && !lacks_upos && !lacks_lemmas;
}

static void write_tags(const Workspace *workspace, uint16_t *column) {
    for (size_t i = 0; i < workspace->tokens.size; i++) {
        column[i] = (uint16_t)workspace->tokens.items[i].tag;
    }
}

static void write_margins(const Workspace *workspace, float *column) {
    for (size_t s = 0; s < workspace->sentences.size; s++) {
        const Sentence *sentence = &workspace->sentences.items[s];
        const double scale = FINE * workspace->tagger->scorers[sentence->model]->unit;
        for (size_t i = 0; i < sentence->length; i++) {
            uint16_t lead = sentence->tokens[i].lead;
            *column = lead == NO_RIVAL ? INFINITY : (float)(lead * scale);
            column++;
        }
    }
}

/* Write the tagged batch to the columns, in which its first token is at `first`. */
static bool write_columns(Workspace *workspace, Columns columns, size_t first) {
    const Token *tokens = workspace->tokens.items;
    const size_t count = workspace->tokens.size;
    if (columns.tags != NULL) {
        write_tags(workspace, columns.tags + first);
    }
    if (columns.margins != NULL) {
        write_margins(workspace, columns.margins + first);
    }
    for (size_t i = 0; columns.classes != NULL && i < count; i++) {
        columns.classes[first + i] = tokens[i].word->lexicon_class;
    }
    for (size_t i = 0; columns.starts_sentence != NULL && i < count; i++) {
        columns.starts_sentence[first + i] = tokens[i].starts_sentence;
    }
    if ((columns.lemmas != NULL || columns.upos != NULL) && !find_tagged_words(workspace)) {
        return false;
    }
    if (columns.lemmas != NULL && !add_lemmas(workspace, columns.lemmas)) {
        return false;
    }
    if (columns.upos != NULL) {
        if (!convert_batch(workspace)) {
            return false;
        }
        write_tags(workspace, columns.upos + first);
    }
    return true;
}

/* The batch that starts with this passage: as many whole passages as first fill it. */
static Batch batch_from(const Request *request, size_t passage) {
    Batch batch = {
        .request = request,
        .first = passage == 0 ? 0 : request->passage_ends[passage - 1],
        .passage_ends = request->passage_ends + passage,
    };
    while (passage + batch.passage_count < request->passage_count &&
           batch.count + batch.passage_count < BATCH) {
        batch.count = batch.passage_ends[batch.passage_count] - batch.first;
        batch.passage_count++;
    }
    return batch;
}

Status tag_words(Workspace *workspace, const Request *request, Columns columns) {
    if (!is_valid_request(workspace->tagger, request) || !can_fill(workspace->tagger, columns)) {
        return MALFORMED;
    }
    bool ok = true;
    size_t passage = 0;
    while (ok && passage < request->passage_count) {
        Batch batch = batch_from(request, passage);
        ok = tag_batch(workspace, &batch, columns.margins != NULL) &&
             write_columns(workspace, columns, batch.first);
        passage += batch.passage_count;
    }
    bool is_one_sentence = request->passage_count == 1 && workspace->sentences.size == 1;
    workspace->has_lattice = ok && request->wide != NULL && is_one_sentence && columns.upos == NULL;
    return end_call(workspace, ok);
}

Status measure_similarity(Workspace *workspace, Words words, double *similarity) {
    bool ok = read_tokens(workspace, words);
    if (ok) {
        Sentence sentence = {.tokens = workspace->tokens.items, .length = words.count};
        ok = similarity_of(&workspace->tagger->selector, &sentence, &workspace->keys, similarity);
    }
    return end_call(workspace, ok);
}

static double lattice_unit(const Workspace *workspace) {
    return workspace->tagger->scorers[workspace->sentences.items[0].model]->unit;
}

Status find_probabilities(Workspace *workspace, Probabilities *probabilities) {
    if (!workspace->has_lattice) {
        return MALFORMED;
    }
    const size_t length = workspace->tokens.size;
    const double unit = lattice_unit(workspace);
    if (workspace->doubts.words.size == 0) {
        return list_shares(&workspace->lattice, unit, length, probabilities) ? OK : NO_MEMORY;
    }
    Probabilities searched = {0};
    bool ok = list_shares(&workspace->lattice, unit, length, &searched) &&
              list_with_doubts(&workspace->doubts, &searched, probabilities);
    free(searched.shares.items);
    free(searched.ends.items);
    return ok ? OK : NO_MEMORY;
}

Status find_best_sequences(Workspace *workspace, size_t most, Sequences *sequences) {
    if (!workspace->has_lattice) {
        return MALFORMED;
    }
    workspace->has_lattice = false; /* It gets an end, which no other reader expects. */
    const size_t length = workspace->tokens.size;
    bool ok = list_sequences(&workspace->lattice, lattice_unit(workspace), length, most, sequences);
    return ok ? OK : NO_MEMORY;
}
