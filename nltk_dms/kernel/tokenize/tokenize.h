/* The tokeniser's interface. Each step of tokenize/reference/ has a header of the same name here,
   and gives identical results. */

#ifndef NLTK_DMS_TOKENIZE_H
#define NLTK_DMS_TOKENIZE_H

#include "../common/host.h"

/* The word lists and the sentence model. Once they are in, threads may share it. */
typedef struct Tokenizer Tokenizer;

/* The caller frees `*tokenizer` in any case. The data below are classes, a byte for each. */
Status tokenizer_new(Host *host, Tokenizer **tokenizer);
void tokenizer_free(Tokenizer *tokenizer);

/* The names of the word lists that the rules read; NULL after the last. */
const char *word_list_name(int list);
Status tokenizer_add_word(Tokenizer *tokenizer, int list, Buffer word);

/* Begin a table of the sentence model, which reads the features with these names. */
Status tokenizer_add_template(Tokenizer *tokenizer, Words features);
/* Add a weight to the last table. The features' values have spaces between them. */
Status tokenizer_add_weight(Tokenizer *tokenizer, Buffer values, int32_t weight);

/* The tokens of some texts, as columns. It starts zeroed. */
typedef struct {
    Bytes bytes;   /* The texts, and the words that are not in them; then PADDING. */
    Spans words;   /* Each token in `bytes`. */
    Spans norms;   /* Each token as a tagger should see it. Most are the same spans. */
    Spans offsets; /* Each token in the characters of its text. */
    Sizes sentence_ends;
} Tokens;

INLINE Words words_in(const Tokens *tokens) {
    return (Words){tokens->bytes.items, tokens->words.items, tokens->words.size};
}

INLINE Words norms_in(const Tokens *tokens) {
    return (Words){tokens->bytes.items, tokens->norms.items, tokens->norms.size};
}

void tokens_empty(Tokens *tokens);
void tokens_free(Tokens *tokens);

/* Each of these appends to `tokens`. */
typedef Status Cut(const Tokenizer *tokenizer, Host *host, Text text, Tokens *tokens);

/* Words as they were written, in all the columns. With the second, each line is a sentence. */
Cut scan_text;
Cut scan_lines;

/* NLTK's words, in `words` alone. With the second, the text is one sentence. */
Cut cut_text_words;
Cut cut_sentence_words;

/* Whole sentences, in `offsets` alone. Between them they hold all but white space. */
Cut cut_sentences;

/* The end of the last complete block in the start of a stream, in characters; or 0. */
Status find_safe_place(const Tokenizer *tokenizer, Host *host, Text text, ptrdiff_t *place);

#endif
