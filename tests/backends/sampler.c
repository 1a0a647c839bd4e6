/* Ising samplers with their own generator, right and wrong. samplers.py calls this as a library. */
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* The same fields, in the same order, as Dynamics in samplers.py. */
typedef struct {
    int metropolis;  /* or else the heat bath */
    int order;       /* one of the enum below */
    double idle;     /* the chance that a visit does nothing */
    int parallel;    /* a bug: every spin sees the state from before the sweep */
    int stale_above; /* a bug: checks of a larger K see the state from before the first sweep */
    int reseeded;    /* a bug: the generator starts again in each sweep */
    int byte_fields; /* a bug: a whole field is held in 8 bits */
    int skips_last;  /* a bug: the last spin is never visited */
} Dynamics;

/* SHUFFLED starts from 0, 1, 2... in each sweep, and RESHUFFLED from the last sweep's order. */
enum { SEQUENTIAL, SHUFFLED, RANDOM_SITE, RESHUFFLED };

/* A 64-bit linear congruential generator, with Knuth's constants. Only its high bits are used. */
static double uniform(uint64_t *state) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (*state >> 11) * 0x1p-53;
}

static void shuffle(int *order, int n, uint64_t *state) {
    for (int i = 1; i < n; i++) {
        int j = uniform(state) * (i + 1), kept = order[i];
        order[i] = order[j];
        order[j] = kept;
    }
}

/* Check a is members[starts[a] .. starts[a + 1]). The spins S are changed in place. */
void sample(int n, int m, const int *starts, const int *members, const double *J, int *S,
            double beta, int sweeps, uint64_t seed, const Dynamics *how) {
    /* For each spin, a linked list of the places in `members` that name it. */
    int *first = malloc(n * sizeof(int)), *next = malloc(starts[m] * sizeof(int));
    int *owner = malloc(starts[m] * sizeof(int)), *order = malloc(n * sizeof(int));
    int *start = malloc(n * sizeof(int)), *before = malloc(n * sizeof(int));
    for (int i = 0; i < n; i++) {
        first[i] = -1;
        order[i] = i;
    }
    for (int a = 0; a < m; a++)
        for (int p = starts[a]; p < starts[a + 1]; p++) {
            owner[p] = a;
            next[p] = first[members[p]];
            first[members[p]] = p;
        }
    memcpy(start, S, n * sizeof(int));
    uint64_t state = seed;
    for (int sweep = 0; sweep < sweeps; sweep++) {
        memcpy(before, S, n * sizeof(int));
        if (how->reseeded) state = seed;
        if (how->order == SHUFFLED)
            for (int i = 0; i < n; i++) order[i] = i;
        if (how->order == SHUFFLED || how->order == RESHUFFLED) shuffle(order, n, &state);
        for (int visit = 0; visit < n; visit++) {
            int i = how->order == RANDOM_SITE ? (int)(uniform(&state) * n) : order[visit];
            if (how->idle && uniform(&state) < how->idle) continue;
            if (how->skips_last && i == n - 1) continue;
            double h = 0;
            for (int p = first[i]; p >= 0; p = next[p]) {
                int a = owner[p], sign = 1;
                const int *seen = how->parallel ? before : S;
                if (how->stale_above && starts[a + 1] - starts[a] > how->stale_above) seen = start;
                for (int q = starts[a]; q < starts[a + 1]; q++)
                    if (q != p) sign *= seen[members[q]];
                h += J[a] * sign;
            }
            if (how->byte_fields && h == (int)h) h = (int8_t)(int)h;
            double cost = 2 * beta * h * S[i];
            double chance = how->metropolis ? exp(-cost) : 1 / (1 + exp(cost));
            if (uniform(&state) < chance) S[i] = -S[i];
        }
    }
    free(first), free(next), free(owner), free(order), free(start), free(before);
}
