/* The sixteen classifiers of decoding/bidirectional.py, applied to one sentence. */

#ifndef NLTK_DMS_BIDIRECTIONAL_H
#define NLTK_DMS_BIDIRECTIONAL_H

#include "search.h"

/* What is known of a position: its tag, counted from 1, or one of the three below. */
typedef uint16_t Known;

enum {
    OUTSIDE = 0,       /* It lies beyond the sentence. */
    UNTAGGED = 0xFFFF, /* Its word is open. */
    PENDING = 0xFFFE,  /* Its word is being tagged, and each candidate will put its own tag here. */
};

/* Hypotheses mostly ask for the same few verdicts, so some are kept for each of the last words. */
enum { REMEMBERED_WORDS = 128, VERDICTS_OF_A_WORD = 16 };

/* What a classifier makes of a word: the lower its spread, the easier the word. */
typedef struct {
    size_t word;
    uint64_t context; /* What was known of its four neighbours. */
    uint64_t spread;  /* 0 in a verdict that is not yet used. */
    int top;
} Verdict;

typedef struct {
    const Scorer *scorer;
    const Token *tokens;
    Known *given;           /* From the start, from NEIGHBOURS positions before the sentence on. */
    Score *tagless_scores;  /* For each word, the scores from the templates that need no tags, */
    uint64_t *partial_keys; /* and the partial keys of those that do. */
    Verdict *verdicts;
    Score *verdict_scores;
} Classifiers;

static void classifiers_free(Classifiers *classifiers) {
    free(classifiers->given);
    free(classifiers->tagless_scores);
    free(classifiers->partial_keys);
    free(classifiers->verdicts);
    free(classifiers->verdict_scores);
}

static bool classifiers_allocate(Classifiers *classifiers, size_t length, size_t padding) {
    const size_t scores_size = classifiers->scorer->weights.stride * sizeof(Score);
    const size_t key_count = (size_t)classifiers->scorer->features.tagged.count;
    const size_t remembered = length < REMEMBERED_WORDS ? length + 1 : REMEMBERED_WORDS;
    classifiers->given = calloc(NEIGHBOURS + length + padding, sizeof(Known));
    classifiers->tagless_scores = calloc(length + 1, scores_size);
    classifiers->partial_keys = calloc(length + 1, (key_count + 1) * sizeof(uint64_t));
    classifiers->verdicts = calloc(remembered * VERDICTS_OF_A_WORD, sizeof(Verdict));
    classifiers->verdict_scores = malloc(remembered * VERDICTS_OF_A_WORD * scores_size);
    return classifiers->given != NULL && classifiers->tagless_scores != NULL &&
           classifiers->partial_keys != NULL && classifiers->verdicts != NULL &&
           classifiers->verdict_scores != NULL;
}

/* The tag of a word that may have only one, or NO_TAG. */
static int only_tag(const Token *token, int tag_count) {
    int found = NO_TAG;
    for (int tag = 0; tag < tag_count; tag++) {
        if (allows(token, tag)) {
            if (found != NO_TAG) {
                return NO_TAG;
            }
            found = tag;
        }
    }
    return found;
}

/* Keep what the window has found for its words, the first of which is `start`. */
static void keep_window(Classifiers *classifiers, const Window *window, size_t start) {
    const Scorer *scorer = classifiers->scorer;
    const size_t stride = scorer->weights.stride;
    const size_t key_count = (size_t)scorer->features.tagged.count;
    for (size_t place = 0; place < window->count; place++) {
        size_t word = start + place;
        int tag = window->tokens[place].tag;
        if (tag == NO_TAG) {
            tag = only_tag(&window->tokens[place], scorer->weights.tag_count);
        }
        if (tag != NO_TAG) {
            classifiers->given[NEIGHBOURS + word] = (Known)(tag + 1);
            continue;
        }
        classifiers->given[NEIGHBOURS + word] = UNTAGGED;
        memcpy(classifiers->tagless_scores + word * stride, window_scores(window, place),
               stride * sizeof(Score));
        memcpy(classifiers->partial_keys + word * key_count, window_partial_keys(window, place),
               key_count * sizeof(uint64_t));
    }
}

/* Do all the scoring that needs no tags. `given` gets `padding` positions after the sentence.
   False if memory ran out. The caller frees the classifiers in any case. */
static bool classifiers_prepare(Classifiers *classifiers, const Search *search, size_t padding) {
    const Sentence *sentence = search->sentence;
    *classifiers = (Classifiers){.scorer = search->scorer, .tokens = sentence->tokens};
    if (!classifiers_allocate(classifiers, sentence->length, padding)) {
        return false;
    }
    for (size_t start = 0; start < sentence->length; start += WINDOW) {
        window_fill(search->window, sentence->tokens + start, sentence->length - start,
                    search->is_wide);
        keep_window(classifiers, search->window, start);
    }
    return true;
}

INLINE Score *scores_of(const Classifiers *classifiers, const Verdict *verdict) {
    size_t number = (size_t)(verdict - classifiers->verdicts);
    return classifiers->verdict_scores + number * classifiers->scorer->weights.stride;
}

/* In all that follows, `around[0]` is the word's own position. */

/* Which of the neighbours' tags are known, as in features/patterns.py. */
INLINE int pattern_of(const Known *around) {
    return (around[-2] != UNTAGGED) | (around[-1] != UNTAGGED) << 1 | (around[1] != UNTAGGED) << 2 |
           (around[2] != UNTAGGED) << 3;
}

/* Complete a tagged template's key. ABSENT if it needs a tag that is not known. */
INLINE uint64_t neighbours_key(const Scorer *scorer, const Template *template, uint64_t partial_key,
                               const Known *around, uint64_t pattern_key) {
    if (partial_key == ABSENT) {
        return ABSENT;
    }
    uint64_t key = partial_key;
    for (int i = 0; i < template->tag_count; i++) {
        const Atom *atom = &template->tags[i];
        if (atom->offset == 0) {
            key += pattern_key;
        } else if (around[atom->offset] == UNTAGGED) {
            return ABSENT;
        } else {
            key += scorer->tag_values[around[atom->offset]] * atom->multiplier;
        }
    }
    return key;
}

/* An open word's full scores. Returns the highest. */
static int score_neighbours(const Classifiers *classifiers, size_t word, const Known *around,
                            Score *scores) {
    const Scorer *scorer = classifiers->scorer;
    const Templates tagged = scorer->features.tagged;
    const uint64_t *partial_keys = classifiers->partial_keys + word * (size_t)tagged.count;
    const uint64_t pattern_key = scorer->pattern_keys[pattern_of(around)];
    uint64_t keys[MOST_TEMPLATES];
    int count = 0;
    for (int t = 0; t < tagged.count; t++) {
        keys[count] =
            neighbours_key(scorer, &tagged.items[t], partial_keys[t], around, pattern_key);
        table_prefetch(&scorer->weights.index, keys[count]);
        count += keys[count] != ABSENT;
    }
    const Weight *rows[MOST_TEMPLATES];
    vectors.find_rows(&scorer->weights, keys, (size_t)count, rows);
    const Score *so_far = classifiers->tagless_scores + word * scorer->weights.stride;
    return vectors.add_up(&(Terms){&so_far, rows, 1, count}, scorer->weights.stride, scores);
}

INLINE uint64_t spread_of(const Scorer *scorer, const Token *token, const Score *scores, int top) {
    uint64_t spread = 0;
    for (int tag = 0; tag < scorer->weights.tag_count; tag++) {
        if (allows(token, tag)) {
            spread += exponential(scorer, top - scores[tag]);
        }
    }
    return spread;
}

/* The verdict on an open word, good until the next call. */
static const Verdict *classify(Classifiers *classifiers, size_t word, const Known *around) {
    uint64_t context = (uint64_t)around[-2] | (uint64_t)around[-1] << TAG_BITS |
                       (uint64_t)around[1] << 2 * TAG_BITS | (uint64_t)around[2] << 3 * TAG_BITS;
    Verdict *own_verdicts = classifiers->verdicts + word % REMEMBERED_WORDS * VERDICTS_OF_A_WORD;
    Verdict *verdict = &own_verdicts[mix(context) % VERDICTS_OF_A_WORD];
    if (verdict->spread > 0 && verdict->word == word && verdict->context == context) {
        return verdict;
    }
    const Token *token = &classifiers->tokens[word];
    Score *scores = scores_of(classifiers, verdict);
    int top = top_allowed(classifiers->scorer, token, scores,
                          score_neighbours(classifiers, word, around, scores));
    *verdict = (Verdict){word, context, spread_of(classifiers->scorer, token, scores, top), top};
    return verdict;
}

#endif
