/* The core without Python, on cases that can be worked out by hand. run.sh builds and runs it. */

#include "invented.h"

#include <pthread.h>

#define LITERAL(string) ((Text){string, sizeof string - 1})

static English english;

static bool are_words(Words words, const char *const *expected, size_t count) {
    bool are_same = words.count == count;
    for (size_t i = 0; are_same && i < count; i++) {
        are_same = are_equal(word_at(words, i), text_of(expected[i]));
    }
    return are_same;
}

/* A request for some words as one passage. */
static Request request_for(const WordList *words) {
    return (Request){
        .words = words_of(words), .passage_ends = &words->spans.size, .passage_count = 1};
}

static void test_offsets_count_characters(Worker *worker) {
    const char *const words[] = {"Zoë", "ca", "n't", "see", "Dr.", "Oak", ".", "Go", "\"", "x"};
    Tokens tokens = {0};
    CHECK(scan_text(english.tokenizer, &worker->host, LITERAL("Zoë can't see Dr. Oak. Go \"x"),
                    &tokens) == OK);
    CHECK(are_words(words_in(&tokens), words, COUNT_OF(words)));
    CHECK(tokens.offsets.items[1].start == 4 && tokens.words.items[1].start == 5);
    CHECK(tokens.sentence_ends.size == 2 && tokens.sentence_ends.items[0] == 7);
    CHECK(are_equal(word_at(norms_in(&tokens), 8), text_of("``")));
    tokens_free(&tokens);
}

static void test_nul_and_a_lone_surrogate_pass_through(Worker *worker) {
    CHECK(tabulate(worker, &english, LITERAL("x\0y \xED\xA0\x80s"), 0) == OK);
    const Table *table = &worker->table;
    CHECK(table->rows.size == 2);
    CHECK(are_equal(string_at(&table->words, 0), LITERAL("x\0y")));
    CHECK(are_equal(string_at(&table->lemmas, 1), LITERAL("\xED\xA0\x80")));
    CHECK(table->starts.items[1] == 4 && table->ends.items[1] == 6);
}

static void test_every_column_is_filled(Worker *worker) {
    const char *const given[] = {"the", "cub", "waded", ".", "Otters", "bus"};
    WordList words = word_list_of(given, COUNT_OF(given));
    Request request = request_for(&words);
    request.cuts_passages = true;
    uint16_t tags[COUNT_OF(given)];
    uint16_t upos[COUNT_OF(given)];
    uint32_t classes[COUNT_OF(given)];
    bool starts[COUNT_OF(given)];
    float margins[COUNT_OF(given)];
    WordList lemmas = {0};
    Columns columns = {tags, upos, classes, starts, margins, &lemmas};
    CHECK(tag_words(worker->workspace, &request, columns) == OK);

    CHECK(memcmp(tags, (uint16_t[]){DT, NN, VBD, VB, NNS, NN}, sizeof tags) == 0);
    CHECK(memcmp(upos, (uint16_t[]){OTHER, NOUN, OTHER, OTHER, NOUN, NOUN}, sizeof upos) == 0);
    CHECK(memcmp(classes, (uint32_t[]){0, 0, 0, 0, 0, 1}, sizeof classes) == 0);
    CHECK(memcmp(starts, (bool[]){true, false, false, false, true, false}, sizeof starts) == 0);
    CHECK(isinf(margins[0]) && margins[1] == (10 - 1) * 0.25f && isinf(margins[5]));
    CHECK(are_equal(word_at(words_of(&lemmas), 4), text_of("otter")));
    word_list_free(&lemmas);
    word_list_free(&words);
}

static void test_a_mask_binds_a_word_and_its_neighbour_follows(Worker *worker) {
    const char *const given[] = {"that", "cub"};
    WordList words = word_list_of(given, COUNT_OF(given));
    Request request = request_for(&words);
    uint16_t tags[2];
    uint8_t mask[TAG_COUNT] = {[DT] = 1};
    request.fixed = &(Fixed){0, mask};
    request.fixed_count = 1;
    CHECK(tag_words(worker->workspace, &request, (Columns){.tags = tags}) == OK);
    CHECK(tags[0] == DT && tags[1] == NN);

    mask[DT] = 0;
    mask[VBD] = 1;
    CHECK(tag_words(worker->workspace, &request, (Columns){.tags = tags}) == OK);
    CHECK(tags[0] == VBD && tags[1] == VB);

    mask[VBD] = 0;
    CHECK(tag_words(worker->workspace, &request, (Columns){.tags = tags}) == MALFORMED);
    word_list_free(&words);
}

static void test_probabilities_are_the_softmax_of_the_scores(Worker *worker) {
    const char *const given[] = {"cubs"};
    WordList words = word_list_of(given, 1);
    Request request = request_for(&words);
    request.wide = &(Beam){8, 100};
    Probabilities found = {0};
    Sequences best = {0};
    CHECK(tag_words(worker->workspace, &request, (Columns){0}) == OK);
    CHECK(find_probabilities(worker->workspace, &found) == OK);
    CHECK(find_best_sequences(worker->workspace, 2, &best) == OK);

    const double expected = exp(20 * 0.25) / (exp(20 * 0.25) + exp(0.25) + 3);
    CHECK(found.ends.items[0] == TAG_COUNT && found.shares.items[0].tag == NNS);
    CHECK(fabs(found.shares.items[0].probability - expected) < 1e-9);
    CHECK(best.tags.size == 2 && best.tags.items[0] == NNS && best.tags.items[1] == VB);
    free(found.shares.items);
    free(found.ends.items);
    free(best.tags.items);
    free(best.probabilities.items);
    word_list_free(&words);
}

static void test_lemmas_come_from_words_then_from_endings(Worker *worker) {
    const char *const cases[][2] = {
        {"Mice", "mouse"}, {"pies", "pie"}, {"ponies", "pony"}, {"Romans", "Roman"}, {"s", "s"},
    };
    Lemma lemma = {0};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        CHECK(lemmatize(english.lemmatizer, &worker->host, text_of(cases[i][0]), NNS, &lemma) ==
              OK);
        CHECK(are_equal(whole_text(&lemma.text), text_of(cases[i][1])));
    }
    lemma_free(&lemma);
}

/* Whichever of its questions goes unanswered, the next call is right. */
static void test_a_host_that_fails_leaves_the_workspace_fit(void) {
    const Text text = LITERAL("the café -LRB- Éclairs waded");
    int failures = 0;
    for (bool has_failed = true; has_failed; failures += has_failed) {
        Worker worker;
        worker_start(&worker, &english);
        int patience = failures;
        worker.host.context = &patience;
        Status status = tabulate(&worker, &english, text, 0);
        has_failed = status != OK;
        CHECK(status == OK || status == HOST_FAILED);
        worker.host.context = NULL;
        CHECK(tabulate(&worker, &english, text, 0) == OK);
        const Table *table = &worker.table;
        CHECK(table->tags.items[1] == NN && table->tags.items[table->tags.size - 1] == VBD);
        worker_free(&worker);
    }
    CHECK(failures > 4);
}

static void test_a_weight_for_no_tag_is_refused(void) {
    Arrays arrays = tagger_arrays();
    arrays.columns[0] = TAG_COUNT;
    English faulty = {0};
    CHECK(build_english(&faulty, &arrays) == MALFORMED);
    english_free(&faulty);
}

static void test_the_segmenter_cuts_at_spaces_and_where_a_score_is_positive(void) {
    const char *const words[] = {"猫a", "b犬", "b", "c"};
    Segmenter *segmenter = invented_segmenter();
    Segmentation found = {0};
    CHECK(segment_text(segmenter, LITERAL(" 猫ab犬b  c "), &found) == OK);
    CHECK(are_words(words_of(&found.words), words, COUNT_OF(words)));
    CHECK(found.scores.items[2] == 0 && found.scores.items[3] == 5);
    segmentation_free(&found);
    segmenter_free(segmenter);
}

/* Threads. */

enum { SENTENCES = 3000, TOKENS_OF_A_SENTENCE = 6 };

typedef struct {
    Text text;
    const Segmenter *segmenter;
} Shared;

static void *tag_and_segment(void *argument) {
    const Shared *shared = argument;
    Worker worker;
    worker_start(&worker, &english);
    CHECK(tabulate(&worker, &english, shared->text, 0) == OK);
    CHECK(worker.table.tags.size == SENTENCES * TOKENS_OF_A_SENTENCE);
    for (size_t i = 0; i < worker.table.tags.size; i += TOKENS_OF_A_SENTENCE) {
        const int16_t *tags = worker.table.tags.items + i;
        CHECK(tags[0] == NNS && tags[1] == VBD && tags[2] == DT && tags[3] == NN);
    }
    Segmentation found = {0};
    CHECK(segment_text(shared->segmenter, shared->text, &found) == OK);
    CHECK(found.words.spans.size == SENTENCES * 6);
    segmentation_free(&found);
    worker_free(&worker);
    return NULL;
}

static void test_two_threads_share_all_but_their_workspaces(void) {
    Bytes text = {0};
    for (int i = 0; i < SENTENCES; i++) {
        char sentence[64];
        snprintf(sentence, sizeof sentence, "Zoë%ds waded the cub today. ", i);
        CHECK(append_text(&text, text_of(sentence)));
    }
    Segmenter *segmenter = invented_segmenter();
    Shared shared = {whole_text(&text), segmenter};
    pthread_t threads[2];
    for (int i = 0; i < 2; i++) {
        CHECK(pthread_create(&threads[i], NULL, tag_and_segment, &shared) == 0);
    }
    for (int i = 0; i < 2; i++) {
        CHECK(pthread_join(threads[i], NULL) == 0);
    }
    segmenter_free(segmenter);
    free(text.items);
}

static void run_tests(void) {
    const Arrays arrays = tagger_arrays();
    CHECK(build_english(&english, &arrays) == OK);
    Worker worker;
    worker_start(&worker, &english);
    test_offsets_count_characters(&worker);
    test_nul_and_a_lone_surrogate_pass_through(&worker);
    test_every_column_is_filled(&worker);
    test_a_mask_binds_a_word_and_its_neighbour_follows(&worker);
    test_probabilities_are_the_softmax_of_the_scores(&worker);
    test_lemmas_come_from_words_then_from_endings(&worker);
    test_a_host_that_fails_leaves_the_workspace_fit();
    test_a_weight_for_no_tag_is_refused();
    test_the_segmenter_cuts_at_spaces_and_where_a_score_is_positive();
    test_two_threads_share_all_but_their_workspaces();
    worker_free(&worker);
    english_free(&english);
}

int main(void) {
    const char *const limits[] = {"", "avx2", "sse2", "portable"};
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        const char *instructions = choose_instructions(limits[i]);
        run_tests();
        printf("The core's tests pass with %s.\n", instructions);
    }
    return 0;
}
