/* The twin of `TableTagger` in decoding/table.py. Texts are cut until there are enough tokens to
   tag together, and those are then written to the columns. */

#include "table.h"

enum { TAGGED_TOGETHER = 900 }; /* Just under the tagger's batch. */

/* There must be room for its offset, and PADDING bytes must be readable from its start. */
INLINE Status add_string(StringColumn *column, Text string) {
    if (!append_padded_text(&column->bytes, string)) {
        return NO_MEMORY;
    }
    PUSH(column->offsets, (int32_t)column->bytes.size);
    return column->bytes.size <= INT32_MAX ? OK : MALFORMED;
}

static bool empty_strings(StringColumn *column) {
    column->offsets.size = 0;
    column->bytes.size = 0;
    if (!RESERVE(column->offsets, 1)) {
        return false;
    }
    PUSH(column->offsets, 0);
    return true;
}

static bool empty_table(Table *table) {
    table->rows.size = 0;
    table->sentences.size = 0;
    table->tags.size = 0;
    table->upos.size = 0;
    table->starts.size = 0;
    table->ends.size = 0;
    tokens_empty(&table->tokens);
    return empty_strings(&table->words) && empty_strings(&table->lemmas);
}

/* Cut a text, and write its tokens' row and sentences. */
static Status cut_text(const TableMaker *maker, Text text, int64_t row, Table *table) {
    const Tokens *tokens = &table->tokens;
    const size_t first_sentence = tokens->sentence_ends.size;
    size_t token = tokens->words.size;
    Status status = scan_text(maker->tokenizer, maker->host, text, &table->tokens);
    if (status != OK) {
        return status;
    }
    const size_t count = tokens->words.size - token;
    if (!RESERVE(table->rows, count) || !RESERVE(table->sentences, count)) {
        return NO_MEMORY;
    }
    for (size_t sentence = first_sentence; sentence < tokens->sentence_ends.size; sentence++) {
        for (; token < tokens->sentence_ends.items[sentence]; token++) {
            PUSH(table->rows, row);
            PUSH(table->sentences, (int32_t)(sentence - first_sentence));
        }
    }
    return OK;
}

static Status tag_tokens(const TableMaker *maker, Table *table) {
    const Tokens *tokens = &table->tokens;
    const size_t count = tokens->words.size;
    if (!RESERVE(table->own_tags, count) || !RESERVE(table->own_upos, count) ||
        !RESERVE(table->classes, count)) {
        return NO_MEMORY;
    }
    word_list_empty(&table->norm_lemmas);
    Request request = {
        .words = norms_in(tokens),
        .passage_ends = tokens->sentence_ends.items,
        .passage_count = tokens->sentence_ends.size,
        .cuts_passages = maker->cuts_passages,
        .model = maker->model,
    };
    Columns columns = {
        .tags = table->own_tags.items,
        .classes = table->classes.items,
        .upos = maker->upos_codes == NULL ? NULL : table->own_upos.items,
        .lemmas = maker->lemmatizer == NULL ? NULL : &table->norm_lemmas,
    };
    return tag_words(maker->workspace, &request, columns);
}

static bool write_numbers(const TableMaker *maker, Table *table) {
    const size_t count = table->tokens.words.size;
    if (!RESERVE(table->tags, count) || !RESERVE(table->upos, count) ||
        !RESERVE(table->starts, count) || !RESERVE(table->ends, count)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        const int16_t *codes = maker->tag_codes + table->classes.items[i] * maker->tag_count;
        PUSH(table->tags, codes[table->own_tags.items[i]]);
        PUSH(table->starts, (int32_t)table->tokens.offsets.items[i].start);
        PUSH(table->ends, (int32_t)table->tokens.offsets.items[i].end);
    }
    for (size_t i = 0; maker->upos_codes != NULL && i < count; i++) {
        PUSH(table->upos, maker->upos_codes[table->own_upos.items[i]]);
    }
    return true;
}

static Status write_words(Table *table) {
    const Words words = words_in(&table->tokens);
    Status status = RESERVE(table->words.offsets, words.count) ? OK : NO_MEMORY;
    for (size_t i = 0; status == OK && i < words.count; i++) {
        status = add_string(&table->words, word_at(words, i));
    }
    return status;
}

/* Write the lemma of a token whose norm is not its word. A straight quote's norm tells whether it
   opens, and its lemma should not, so this takes the norm of the word alone. */
static Status write_respelled_lemma(const TableMaker *maker, Table *table, size_t token) {
    Text respelled;
    table->respelled.size = 0;
    if (!ask(maker->host, WORD_NORM, 0, word_at(words_in(&table->tokens), token), &respelled) ||
        !append_text(&table->respelled, respelled)) {
        return host_status(maker->host, false);
    }
    Status status = lemmatize(maker->lemmatizer, maker->host, whole_text(&table->respelled),
                              table->own_tags.items[token], &table->lemma);
    return status == OK ? add_string(&table->lemmas, whole_text(&table->lemma.text)) : status;
}

static Status write_lemmas(const TableMaker *maker, Table *table) {
    const Tokens *tokens = &table->tokens;
    const Words lemmas = words_of(&table->norm_lemmas);
    Status status = RESERVE(table->lemmas.offsets, lemmas.count) ? OK : NO_MEMORY;
    for (size_t i = 0; status == OK && i < lemmas.count; i++) {
        if (tokens->norms.items[i].start == tokens->words.items[i].start) {
            status = add_string(&table->lemmas, word_at(lemmas, i));
        } else {
            status = write_respelled_lemma(maker, table, i);
        }
    }
    return status;
}

/* Tag the tokens that have been cut, and write the rest of their columns. */
static Status write_tokens(const TableMaker *maker, Table *table) {
    Status status = tag_tokens(maker, table);
    if (status == OK) {
        status = write_numbers(maker, table) ? write_words(table) : NO_MEMORY;
    }
    if (status == OK) {
        status = write_lemmas(maker, table);
    }
    tokens_empty(&table->tokens);
    return status;
}

/* Text `i`. False if its offsets lie outside the bytes, or it is too long for 32-bit offsets. */
static bool find_text(Texts texts, size_t i, Text *text) {
    uint64_t start = load_64(texts.offsets.bytes + i * sizeof start);
    uint64_t end = load_64(texts.offsets.bytes + (i + 1) * sizeof end);
    if (start > end || end > texts.bytes.size || end - start > INT32_MAX) {
        return false;
    }
    *text = start == end ? text_of("") : (Text){texts.bytes.bytes + start, (size_t)(end - start)};
    return true;
}

Status make_table(const TableMaker *maker, Texts texts, Table *table) {
    const size_t offset_count = texts.offsets.size / sizeof(uint64_t);
    if (texts.first_row < 0 || texts.first_row > INT64_MAX - (int64_t)offset_count) {
        return MALFORMED;
    }
    Status status = empty_table(table) ? OK : NO_MEMORY;
    for (size_t i = 0; status == OK && i + 1 < offset_count; i++) {
        Text text;
        if (!find_text(texts, i, &text)) {
            return MALFORMED;
        }
        status = cut_text(maker, text, texts.first_row + (int64_t)i, table);
        if (status == OK && table->tokens.words.size >= TAGGED_TOGETHER) {
            status = write_tokens(maker, table);
        }
    }
    return status == OK ? write_tokens(maker, table) : status;
}

static void string_column_free(StringColumn *column) {
    free(column->offsets.items);
    free(column->bytes.items);
}

void table_columns_free(Table *table) {
    free(table->rows.items);
    free(table->sentences.items);
    string_column_free(&table->words);
    free(table->tags.items);
    free(table->upos.items);
    string_column_free(&table->lemmas);
    free(table->starts.items);
    free(table->ends.items);
    tokens_free(&table->tokens);
    free(table->own_tags.items);
    free(table->own_upos.items);
    free(table->classes.items);
    word_list_free(&table->norm_lemmas);
    free(table->respelled.items);
    lemma_free(&table->lemma);
}
