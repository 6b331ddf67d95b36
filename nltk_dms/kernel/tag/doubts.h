/* The second opinion on the words that the search doubted: the twin of decoding/network.py and
   reference.Scorer.second_opinions. A function that returns bool returns false if memory ran out.
 */

#ifndef NLTK_DMS_DOUBTS_H
#define NLTK_DMS_DOUBTS_H

#include "tokens.h"

#include <stddef.h>

enum { LEAST_LOG_ODDS = -14 }; /* A tag so far below the best gets no probability. */

/* A doubtful word. */
typedef struct {
    const Sentence *sentence;
    Token *token;
    const Scorer *scorer;
    Score linear_scores[BLOCK];
    int32_t scores[BLOCK]; /* With the network's. */
} Doubt;

/* A word whose vector is needed for the first time. */
typedef struct {
    const Network *network;
    Activation *vector;
    uint64_t keys[MOST_NETWORK_TEMPLATES];
    const Weight *rows[MOST_NETWORK_TEMPLATES];
} NewVector;

typedef struct {
    VECTOR(Doubt) words; /* In their order. */
    VECTOR(NewVector) new_vectors;
} Doubts;

static void doubts_empty(Doubts *doubts) {
    doubts->words.size = 0;
    doubts->new_vectors.size = 0;
}

static void doubts_free(Doubts *doubts) {
    free(doubts->words.items);
    free(doubts->new_vectors.items);
}

/* Note a word for later, and start to fetch the vectors that it will need. */
INLINE bool note_doubt(Doubts *doubts, const Scorer *scorer, const Sentence *sentence, Token *token,
                       const Score *scores) {
    if (!RESERVE(doubts->words, 1)) {
        return false;
    }
    Doubt *doubt = &doubts->words.items[doubts->words.size];
    doubts->words.size++;
    doubt->sentence = sentence;
    doubt->token = token;
    doubt->scorer = scorer;
    memcpy(doubt->linear_scores, scores, sizeof doubt->linear_scores);
    for (int offset = -WORD_REACH; offset <= WORD_REACH; offset++) {
        PREFETCH(entry_vector(scorer, token->around[offset]));
    }
    return true;
}

/* List the vectors around a word that are not yet made, and start to look up their features. */
INLINE bool ask_for_vectors(Doubts *doubts, const Doubt *doubt) {
    const Network *network = doubt->scorer->network;
    if (!RESERVE(doubts->new_vectors, 2 * WORD_REACH + 1)) {
        return false;
    }
    for (int offset = -WORD_REACH; offset <= WORD_REACH; offset++) {
        const Entry *entry = doubt->token->around[offset];
        Activation *vector = entry_vector(doubt->scorer, entry);
        if (vector[0] != NOT_YET_MADE) {
            continue;
        }
        vector[0] = 0; /* So that it is listed once. */
        NewVector *made = &doubts->new_vectors.items[doubts->new_vectors.size];
        doubts->new_vectors.size++;
        made->network = network;
        made->vector = vector;
        for (int t = 0; t < network->template_count; t++) {
            const Template *template = &network->templates[t];
            const uint64_t value = entry->values[template->words[0].slot];
            const uint64_t key = template->seed + value * template->words[0].multiplier;
            made->keys[t] = value == ABSENT ? ABSENT : key;
            table_prefetch(&network->vectors.index, made->keys[t]);
        }
    }
    return true;
}

INLINE void add_up_vector(const NewVector *made) {
    Score sums[VECTOR_SIZE] = {0};
    for (int t = 0; t < made->network->template_count; t++) {
        for (int i = 0; i < VECTOR_SIZE; i++) {
            sums[i] = (Score)(sums[i] + made->rows[t][i]);
        }
    }
    Activation vector[VECTOR_SIZE];
    for (int i = 0; i < VECTOR_SIZE; i++) {
        vector[i] = activation(INPUT_ZERO + sums[i]);
    }
    memcpy(made->vector, vector, sizeof vector);
}

/* Give their vectors to the words around the doubtful ones. Each step prefetches for the next. */
static bool make_vectors(Doubts *doubts) {
    for (size_t i = 0; i < doubts->words.size; i++) {
        if (!ask_for_vectors(doubts, &doubts->words.items[i])) {
            return false;
        }
    }
    for (size_t i = 0; i < doubts->new_vectors.size; i++) {
        NewVector *made = &doubts->new_vectors.items[i];
        const size_t count = (size_t)made->network->template_count;
        vectors.find_rows(&made->network->vectors, made->keys, count, made->rows);
    }
    for (size_t i = 0; i < doubts->new_vectors.size; i++) {
        add_up_vector(&doubts->new_vectors.items[i]);
    }
    return true;
}

/* Add up the rows of the tags around a word, and of its sentence's style. */
INLINE void add_up_context(const Network *network, const Doubt *doubt, Score *sums) {
    const Weight *rows[2 * TAG_REACH + 2];
    const ptrdiff_t position = doubt->token - doubt->sentence->tokens;
    for (int i = 0; i <= 2 * TAG_REACH; i++) {
        ptrdiff_t place = position - TAG_REACH + i;
        bool is_inside = place >= 0 && (size_t)place < doubt->sentence->length;
        int tag = is_inside ? doubt->sentence->tokens[place].tag : network->tag_count;
        rows[i] = network->tag_rows[i][tag];
    }
    rows[2 * TAG_REACH + 1] = network->style_rows[doubt->token->style];
    const Score *start = ZEROS;
    vectors.add_up(&(Terms){&start, rows, 1, 2 * TAG_REACH + 2}, HIDDEN, sums);
}

INLINE void find_hidden_units(const Network *network, const Doubt *doubt, Activation *hidden) {
    Activation inputs[NETWORK_INPUTS];
    for (int i = 0; i <= 2 * WORD_REACH; i++) {
        const Entry *entry = doubt->token->around[i - WORD_REACH];
        memcpy(inputs + i * VECTOR_SIZE, entry_vector(doubt->scorer, entry), VECTOR_SIZE);
    }
    Score context[HIDDEN];
    add_up_context(network, doubt, context);
    int32_t products[HIDDEN];
    for (int block = 0; block < HIDDEN / BLOCK; block++) {
        vectors.multiply(inputs, NETWORK_INPUTS, network->hidden_weights[block],
                         products + block * BLOCK);
    }
    for (int i = 0; i < HIDDEN; i++) {
        int32_t total = products[i] + network->hidden_bias[i] + ROW_UNIT * context[i];
        hidden[i] = activation(GREATER(total, 0) / HIDDEN_UNIT);
    }
}

static void score_doubt(Doubt *doubt) {
    const Network *network = doubt->scorer->network;
    Activation hidden[HIDDEN];
    find_hidden_units(network, doubt, hidden);
    int32_t products[BLOCK];
    vectors.multiply(hidden, HIDDEN, network->output_weights, products);
    const Score linear_weight = (Score)network->linear_weight;
    for (int tag = 0; tag < BLOCK; tag++) {
        products[tag] += network->output_bias[tag] + linear_weight * doubt->linear_scores[tag];
    }
    memcpy(doubt->scores, products, sizeof products);
}

/* The first of the word's allowed tags that has the highest score. */
static int favoured_tag(const Doubt *doubt) {
    int best = NO_TAG;
    int32_t top = INT32_MIN;
    for (int tag = 0; tag < doubt->scorer->weights.tag_count; tag++) {
        bool is_better = allows(doubt->token, tag) & (doubt->scores[tag] > top);
        best = is_better ? tag : best;
        top = is_better ? doubt->scores[tag] : top;
    }
    return best;
}

/* Every word is scored before any tag changes, so the network sees only the search's tags. */
static bool settle_doubts(Doubts *doubts) {
    if (!make_vectors(doubts)) {
        return false;
    }
    for (size_t i = 0; i < doubts->words.size; i++) {
        score_doubt(&doubts->words.items[i]);
    }
    for (size_t i = 0; i < doubts->words.size; i++) {
        doubts->words.items[i].token->tag = favoured_tag(&doubts->words.items[i]);
    }
    return true;
}

/* Append a settled word's probability for each tag that it may have. There must be room. */
static void add_doubt_shares(const Doubt *doubt, Probabilities *listed) {
    const Network *network = doubt->scorer->network;
    const int32_t top = doubt->scores[doubt->token->tag];
    const size_t start = listed->shares.size;
    double total = 0;
    for (int tag = 0; tag < network->tag_count; tag++) {
        double log_odds = network->scale * (doubt->scores[tag] - top);
        if (allows(doubt->token, tag) && log_odds > LEAST_LOG_ODDS) {
            Share share = {tag, exp(log_odds)};
            PUSH(listed->shares, share);
            total += share.probability;
        }
    }
    for (size_t i = start; i < listed->shares.size; i++) {
        listed->shares.items[i].probability /= total;
    }
}

/* List the search's probabilities for one sentence, but the network's for its doubtful words. */
static bool list_with_doubts(const Doubts *doubts, const Probabilities *searched,
                             Probabilities *listed) {
    if (!RESERVE(listed->shares, searched->shares.size + BLOCK * doubts->words.size) ||
        !RESERVE(listed->ends, searched->ends.size)) {
        return false;
    }
    const Token *tokens = doubts->words.items[0].sentence->tokens;
    size_t next = 0;
    size_t start = 0;
    for (size_t word = 0; word < searched->ends.size; word++) {
        const size_t end = searched->ends.items[word];
        if (next < doubts->words.size && doubts->words.items[next].token == &tokens[word]) {
            add_doubt_shares(&doubts->words.items[next], listed);
            next++;
        } else {
            for (size_t i = start; i < end; i++) {
                PUSH(listed->shares, searched->shares.items[i]);
            }
        }
        PUSH(listed->ends, listed->shares.size);
        start = end;
    }
    return true;
}

#endif
