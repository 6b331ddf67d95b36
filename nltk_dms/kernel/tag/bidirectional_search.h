/* The easiest-first search: the twin of decoding/bidirectional.py, which explains it.
   A function that returns bool returns false if memory ran out. */

#ifndef NLTK_DMS_BIDIRECTIONAL_SEARCH_H
#define NLTK_DMS_BIDIRECTIONAL_SEARCH_H

#include "bidirectional.h"

enum { HORIZON = 64, SPAN = HORIZON + 2 * NEIGHBOURS };

#define NO_STATE SIZE_MAX

/* All that a hypothesis's future depends on. Each node of the last column has one. */
typedef struct {
    size_t start;              /* The first open word. */
    size_t word;               /* The easiest, which it tags next. */
    Known known[SPAN];         /* From NEIGHBOURS positions before `start` on. */
    uint64_t spreads[HORIZON]; /* Of word i at i % HORIZON; 0 if it must be found anew. */
    /* Places in a column, by which a candidate finds the node that it merges into. */
    size_t twin;    /* The first state with the same future, whatever tag `word` gets. */
    size_t child;   /* Its latest child in the next column, or NO_STATE. */
    size_t sibling; /* Its parent's child before it, or NO_STATE. */
} State;

typedef VECTOR(State) States;

/* Move on to the first open word. */
static void advance(State *state, const Known *given) {
    while (state->known[NEIGHBOURS] != UNTAGGED && state->known[NEIGHBOURS] != OUTSIDE) {
        memmove(state->known, state->known + 1, (SPAN - 1) * sizeof(Known));
        state->known[SPAN - 1] = given[state->start + SPAN];
        state->start++;
    }
}

/* How far after `start` the easiest word of the leftmost part stands. */
static size_t find_easiest(Classifiers *classifiers, State *state) {
    const Known *known = state->known + NEIGHBOURS;
    uint64_t least = UINT64_MAX;
    size_t easiest = 0;
    size_t last_open = 0;
    for (size_t i = 0; i < HORIZON && i <= last_open + NEIGHBOURS; i++) {
        if (known[i] != UNTAGGED) {
            continue;
        }
        uint64_t *spread = &state->spreads[(state->start + i) % HORIZON];
        if (*spread == 0) {
            *spread = classify(classifiers, state->start + i, known + i)->spread;
        }
        if (*spread < least) {
            least = *spread;
            easiest = i;
        }
        last_open = i;
    }
    return easiest;
}

/* Choose the easiest word, and move on with its tag pending. Returns the verdict on it. */
static const Verdict *take_easiest(Classifiers *classifiers, State *state) {
    size_t easiest = find_easiest(classifiers, state);
    Known *around = state->known + NEIGHBOURS + easiest;
    state->word = state->start + easiest;
    const Verdict *verdict = classify(classifiers, state->word, around);
    for (size_t i = 0; i <= 2 * NEIGHBOURS; i++) {
        state->spreads[(state->word + i - NEIGHBOURS) % HORIZON] = 0;
    }
    *around = PENDING;
    advance(state, classifiers->given);
    return verdict;
}

INLINE bool have_same_future(const State *a, const State *b) {
    return a->word == b->word && a->start == b->start &&
           memcmp(a->known, b->known, sizeof a->known) == 0;
}

/* List the ways on from the last column, less those outside the margin of the best so far. */
static bool branch(const Search *search, Classifiers *classifiers, States *states) {
    Lattice *lattice = search->lattice;
    const Node *nodes = lattice->nodes.items + lattice->last_column;
    int64_t best = LOWEST_SCORE;
    lattice->candidates.size = 0;
    for (size_t place = 0; place < states->size; place++) {
        if (nodes[place].score < best - search->margin) {
            break;
        }
        if (!RESERVE(lattice->candidates, (size_t)search->scorer->weights.tag_count)) {
            return false;
        }
        State *state = &states->items[place];
        const Verdict *verdict = take_easiest(classifiers, state);
        state->child = NO_STATE;
        state->twin = 0;
        while (!have_same_future(state, &states->items[state->twin])) {
            state->twin++;
        }
        int64_t base = nodes[place].score - log_in_steps(search->scorer, verdict->spread);
        best = base > best ? base : best;
        add_candidates(search, &classifiers->tokens[state->word], place,
                       scores_of(classifiers, verdict), verdict->top, base, best - search->margin);
    }
    return true;
}

/* The place of the parent's child with this tag, among the new states and their nodes; or
   NO_STATE. */
static size_t find_child(const State *parent, int tag, const States *next, const Node *nodes) {
    size_t child = parent->child;
    while (child != NO_STATE && node_tag(&nodes[child]) != tag) {
        child = next->items[child].sibling;
    }
    return child;
}

/* Append the state in which the parent's pending word has this tag. Returns its place. */
static size_t add_child(State *parent, int tag, States *next) {
    State *child = &next->items[next->size];
    *child = *parent;
    child->sibling = parent->child;
    if (child->word + NEIGHBOURS >= child->start) {
        child->known[child->word + NEIGHBOURS - child->start] = (Known)(tag + 1);
    }
    parent->child = next->size;
    next->size++;
    return parent->child;
}

/* Turn the candidates into the next column, whose states go into `next`. */
static bool add_easiest_column(const Search *search, States *states, States *next) {
    Lattice *lattice = search->lattice;
    const size_t count = lattice->candidates.size;
    const size_t start = lattice->nodes.size;
    next->size = 0;
    if (!RESERVE(lattice->nodes, count) || !RESERVE(lattice->edges, count) ||
        !RESERVE(*next, count < search->width ? count : search->width)) {
        return false;
    }
    sort_candidates(lattice);
    const Candidate *candidates = lattice->candidates.items;
    const int64_t least = candidates[0].score - search->margin;
    for (size_t i = 0; i < count && candidates[i].score >= least; i++) {
        const Candidate candidate = candidates[i];
        State *parent = &states->items[states->items[candidate.place].twin];
        size_t from = lattice->last_column + candidate.place;
        size_t child = find_child(parent, candidate.tag, next, lattice->nodes.items + start);
        if (child == NO_STATE) {
            if (next->size == search->width) {
                continue;
            }
            child = add_child(parent, candidate.tag, next);
            Node node = {candidate.score, (uint64_t)candidate.tag + 1, from, parent->word};
            PUSH(lattice->nodes, node);
        }
        int64_t step = candidate.score - lattice->nodes.items[from].score;
        PUSH(lattice->edges, ((Edge){step, from, start + child}));
    }
    lattice->last_column = start;
    return true;
}

/* Add a column of one node for each word whose tag is given. */
static bool add_given_columns(Lattice *lattice, const Known *given, size_t length) {
    if (!RESERVE(lattice->nodes, length) || !RESERVE(lattice->edges, length)) {
        return false;
    }
    for (size_t word = 0; word < length; word++) {
        if (given[NEIGHBOURS + word] != UNTAGGED) {
            size_t from = lattice->last_column;
            PUSH(lattice->nodes, ((Node){0, given[NEIGHBOURS + word], from, word}));
            PUSH(lattice->edges, ((Edge){0, from, from + 1}));
            lattice->last_column = from + 1;
        }
    }
    return true;
}

/* Add a column for each open word. The two empty vectors take turns to hold the states. */
static bool add_open_columns(const Search *search, Classifiers *classifiers, States *states,
                             States *next) {
    if (!RESERVE(*states, 1)) {
        return false;
    }
    State first = {0};
    memcpy(first.known, classifiers->given, sizeof first.known);
    advance(&first, classifiers->given);
    PUSH(*states, first);
    size_t given_count = search->lattice->nodes.size - 1;
    for (size_t tagged = given_count; tagged < search->sentence->length; tagged++) {
        if (!branch(search, classifiers, states) || !add_easiest_column(search, states, next)) {
            return false;
        }
        States *spent = states;
        states = next;
        next = spent;
    }
    return true;
}

/* Build the sentence's lattice, which has only its start so far. */
static bool search_easiest_first(const Search *search) {
    Classifiers classifiers;
    States states = {0};
    States next = {0};
    bool ok = classifiers_prepare(&classifiers, search, SPAN) &&
              add_given_columns(search->lattice, classifiers.given, search->sentence->length) &&
              add_open_columns(search, &classifiers, &states, &next);
    classifiers_free(&classifiers);
    free(states.items);
    free(next.items);
    return ok;
}

#endif
