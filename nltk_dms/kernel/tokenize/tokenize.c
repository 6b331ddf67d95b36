/* The tokeniser's steps put together: the twin of reference/tokenizer.py. Its headers make one
   translation unit, so that the hot path can be inlined whole. */

#include "scan.h"
#include "splitter.h"
#include "treebank.h"

void tokens_empty(Tokens *tokens) {
    tokens->bytes.size = 0;
    tokens->words.size = 0;
    tokens->norms.size = 0;
    tokens->offsets.size = 0;
    tokens->sentence_ends.size = 0;
}

void tokens_free(Tokens *tokens) {
    free(tokens->bytes.items);
    free(tokens->words.items);
    free(tokens->norms.items);
    free(tokens->offsets.items);
    free(tokens->sentence_ends.items);
}

/* Copy a text to the tokens' bytes, read its characters, and cut them in one of the ways below. */
static Status cut_with(bool (*fill)(const Cutting *), const Tokenizer *tokenizer, Host *host,
                       Text text, Tokens *tokens) {
    Characters characters;
    Cutting cutting = {tokenizer, host, &characters, tokens, (ptrdiff_t)tokens->bytes.size};
    bool ok = characters_open(&characters, text, tokenizer->ascii_traits, host);
    ok = ok && append_text(&tokens->bytes, text) && fill(&cutting);
    characters_close(&characters);
    return host_status(host, ok);
}

static bool scan_each_sentence(const Cutting *cutting) {
    Classified classified;
    bool ok = classify(&classified, cutting->text, (Span){0, cutting->text->size});
    Splitter splitter = {.tokenizer = cutting->tokenizer, .classified = &classified};
    while (ok) {
        Span span = next_sentence(&splitter);
        if (span.start == span.end) {
            break;
        }
        ok = scan_sentence(cutting, &classified, span);
    }
    classified_close(&classified);
    return ok;
}

static bool scan_each_line(const Cutting *cutting) {
    Slice ascii = {cutting->text->ascii, cutting->text->size};
    bool ok = true;
    ptrdiff_t start = 0;
    while (ok && start <= ascii.size) {
        Span line = {start, find(ascii, start, '\n')};
        Classified classified;
        ok = classify(&classified, cutting->text, line);
        if (ok) {
            mask_placeholders(classified.classes, classified.size);
            ok = scan_sentence(cutting, &classified, (Span){0, classified.size});
        }
        classified_close(&classified);
        start = line.end + 1;
    }
    return ok;
}

/* Hand each sentence's span in the text to a function. */
static bool for_each_sentence(const Cutting *cutting, bool (*add)(const Cutting *, Span)) {
    Classified classified;
    bool ok = classify(&classified, cutting->text, (Span){0, cutting->text->size});
    if (ok) {
        TextSplitter walk = split_text(cutting->tokenizer, cutting->text, &classified);
        Span sentence = next_text_sentence(&walk);
        while (ok && sentence.start < sentence.end) {
            ok = add(cutting, sentence);
            sentence = next_text_sentence(&walk);
        }
    }
    classified_close(&classified);
    return ok;
}

static bool add_offsets(const Cutting *cutting, Span sentence) {
    if (!RESERVE(cutting->tokens->offsets, 1)) {
        return false;
    }
    PUSH(cutting->tokens->offsets, sentence);
    return true;
}

static bool add_sentences(const Cutting *cutting) {
    return for_each_sentence(cutting, add_offsets);
}

static bool add_text_words(const Cutting *cutting) {
    return for_each_sentence(cutting, add_treebank_words);
}

static bool add_sentence_words(const Cutting *cutting) {
    return add_treebank_words(cutting, (Span){0, cutting->text->size});
}

Status scan_text(const Tokenizer *tokenizer, Host *host, Text text, Tokens *tokens) {
    return cut_with(scan_each_sentence, tokenizer, host, text, tokens);
}

Status scan_lines(const Tokenizer *tokenizer, Host *host, Text text, Tokens *tokens) {
    return cut_with(scan_each_line, tokenizer, host, text, tokens);
}

Status cut_text_words(const Tokenizer *tokenizer, Host *host, Text text, Tokens *tokens) {
    return cut_with(add_text_words, tokenizer, host, text, tokens);
}

Status cut_sentence_words(const Tokenizer *tokenizer, Host *host, Text text, Tokens *tokens) {
    return cut_with(add_sentence_words, tokenizer, host, text, tokens);
}

Status cut_sentences(const Tokenizer *tokenizer, Host *host, Text text, Tokens *tokens) {
    return cut_with(add_sentences, tokenizer, host, text, tokens);
}

Status find_safe_place(const Tokenizer *tokenizer, Host *host, Text text, ptrdiff_t *place) {
    if (text.size > 0 && text.bytes[text.size - 1] == '\r') {
        text.size--; /* A line feed may yet follow it. */
    }
    Characters characters;
    Classified classified = {0};
    bool ok = characters_open(&characters, text, tokenizer->ascii_traits, host);
    ok = ok && classify(&classified, &characters, (Span){0, characters.size});
    if (ok) {
        *place = last_block_end(tokenizer, &classified);
    }
    classified_close(&classified);
    characters_close(&characters);
    return host_status(host, ok);
}
