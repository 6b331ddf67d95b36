/* The program that runs the core, and what the core asks of it.

   The core has no Unicode tables: with those of its host, it agrees with the reference whatever
   version of Unicode that has. So it asks about each character that turns up, and about the few
   words whose characters do not tell enough. Answers are remembered, so each is asked for once. */

#ifndef NLTK_DMS_HOST_H
#define NLTK_DMS_HOST_H

#include "hashmap.h"

typedef enum {
    CHARACTER_TRAITS, /* See tokenize/characters.h, */
    WORD_NORM,        /* tokenize/scan.h, */
    CHARACTER_FORMS,  /* and tag/forms.h for these two. */
    WORD_FORMS,
    IN_LOWER_CASE, /* The subject in lower case. */
    QUESTIONS
} Question;

/* A host serves one thread and one tagger. All but its first two fields start zeroed. */
typedef struct {
    /* Append the answer about a subject to `answer`. `model` is the number of the model that asks,
       or 0. False if it failed. */
    bool (*answer)(void *context, Question question, int model, Text subject, Bytes *answer);
    void *context;

    HashMap known; /* From a question's hash to its answer's place, counted from 1. */
    WordList answers;
    Status failure;
} Host;

enum { MOST_ANSWERS = 1 << 16, MOST_ANSWER_BYTES = 4 << 20 }; /* Past these, all are forgotten. */

/* Note why the call in progress must stop. Returns false. */
static inline bool host_fail(Host *host, Status failure) {
    host->failure = failure;
    return false;
}

/* The status of a call that ends here. One that failed for no other reason ran out of memory. */
static inline Status host_status(Host *host, bool ok) {
    Status failure = host->failure == OK ? NO_MEMORY : host->failure;
    host->failure = OK;
    return ok ? OK : failure;
}

/* Append a new answer to the known ones. */
static inline bool host_learn(Host *host, Question question, int model, Text subject) {
    WordList *answers = &host->answers;
    if (answers->spans.size >= MOST_ANSWERS || answers->bytes.size >= MOST_ANSWER_BYTES) {
        map_free(&host->known);
        word_list_empty(answers);
    }
    const size_t start = answers->bytes.size;
    if (!RESERVE(answers->spans, 1) || !RESERVE(answers->bytes, 1)) {
        return false;
    }
    if (!host->answer(host->context, question, model, subject, &answers->bytes)) {
        return host_fail(host, HOST_FAILED);
    }
    PUSH(answers->spans, last_span(&answers->bytes, answers->bytes.size - start));
    return true;
}

/* The answer, which is good until the next question. False if there is none. */
static inline bool ask(Host *host, Question question, int model, Text subject, Text *answer) {
    uint64_t hash = hash_onto(hash_bytes(subject), (uint64_t)model * QUESTIONS + question);
    int32_t place = map_get(&host->known, hash);
    if (place == 0) {
        if (!host_learn(host, question, model, subject)) {
            return false;
        }
        place = (int32_t)host->answers.spans.size;
        if (!map_set(&host->known, hash, place)) {
            return false;
        }
    }
    *answer = word_at(words_of(&host->answers), (size_t)place - 1);
    return true;
}

static inline void host_free(Host *host) {
    map_free(&host->known);
    word_list_free(&host->answers);
}

#endif
