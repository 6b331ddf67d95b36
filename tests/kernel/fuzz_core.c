/* Fuzz the core with any bytes as text, and with edited models: it refuses them, or it tags.

   An input is a byte that counts the edits, three bytes for each, and then the text. It is a target
   for libFuzzer, and fuzz_main.c drives it where there is only a C compiler. */

#include "invented.h"

enum { MOST_EDITS = 3, EDIT_SIZE = 3 };

static void check_spans(const Spans *spans, size_t size) {
    for (size_t i = 0; i < spans->size; i++) {
        Span span = spans->items[i];
        CHECK(span.start >= 0 && span.start < span.end && (size_t)span.end <= size);
    }
}

static void tokenize(Worker *worker, const English *english, Text text) {
    Cut *const cuts[] = {scan_text, scan_lines, cut_text_words, cut_sentence_words, cut_sentences};
    Tokens tokens = {0};
    for (size_t i = 0; i < COUNT_OF(cuts); i++) {
        tokens_empty(&tokens);
        CHECK(cuts[i](english->tokenizer, &worker->host, text, &tokens) == OK);
        check_spans(&tokens.words, tokens.bytes.size);
        check_spans(&tokens.offsets, text.size);
    }
    tokens_free(&tokens);
    ptrdiff_t place;
    CHECK(find_safe_place(english->tokenizer, &worker->host, text, &place) == OK);
    CHECK(place >= 0 && (size_t)place <= text.size);
}

/* A byte 0xFF in a character spoils the invented host's answer, so the core may refuse it. */
static bool is_tagged(Status status, Text text) {
    CHECK(status == OK || (status == MALFORMED && memchr(text.bytes, 0xFF, text.size) != NULL));
    return status == OK;
}

static void check_table(Worker *worker, const English *english, Text text) {
    if (!is_tagged(tabulate(worker, english, text, text.size / 2), text)) {
        return;
    }
    const Table *table = &worker->table;
    const size_t count = table->rows.size;
    CHECK(table->tags.size == count && table->upos.size == count && table->ends.size == count);
    CHECK(table->words.offsets.size == count + 1 && table->lemmas.offsets.size == count + 1);
    for (size_t i = 0; i < count; i++) {
        bool is_bus = are_equal(string_at(&table->words, i), text_of("bus"));
        CHECK(!is_bus || table->tags.items[i] == NN);
    }
}

static void search_widely(Worker *worker, Words words, Text text) {
    const Request request = {
        .words = words,
        .passage_ends = &words.count,
        .passage_count = 1,
        .wide = &(Beam){5, 9},
    };
    if (!is_tagged(tag_words(worker->workspace, &request, (Columns){0}), text)) {
        return;
    }
    Probabilities found = {0};
    Sequences best = {0};
    CHECK(find_probabilities(worker->workspace, &found) == OK && found.ends.size == words.count);
    CHECK(find_best_sequences(worker->workspace, 4, &best) == OK);
    CHECK(best.probabilities.size > 0 && best.tags.size == best.probabilities.size * words.count);
    free(found.shares.items);
    free(found.ends.items);
    free(best.tags.items);
    free(best.probabilities.items);
}

static void use(const English *english, const Segmenter *segmenter, Text text) {
    Worker worker;
    worker_start(&worker, english);
    tokenize(&worker, english, text);
    check_table(&worker, english, text);
    Segmentation segmented = {0};
    CHECK(segment_text(segmenter, text, &segmented) == OK);
    check_spans(&segmented.words.spans, text.size);
    search_widely(&worker, words_of(&segmented.words), text);
    segmentation_free(&segmented);
    worker_free(&worker);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static Segmenter *segmenter;
    if (segmenter == NULL) {
        choose_instructions(getenv("NLTK_DMS_DECODER"));
        segmenter = invented_segmenter();
    }
    const size_t text_start = size == 0 ? 1 : 1 + EDIT_SIZE * (size_t)(data[0] % (MOST_EDITS + 1));
    if (text_start > size) {
        return 0;
    }
    Arrays arrays = tagger_arrays();
    for (const uint8_t *edit = data + 1; edit < data + text_start; edit += EDIT_SIZE) {
        ((uint8_t *)&arrays)[(size_t)(edit[0] << 8 | edit[1]) % sizeof arrays] = edit[2];
    }
    English english = {0};
    Status status = build_english(&english, &arrays);
    CHECK(status == OK || (status == MALFORMED && text_start > 1));
    if (status == OK) {
        use(&english, segmenter, (Text){(const char *)data + text_start, size - text_start});
    }
    english_free(&english);
    return 0;
}
