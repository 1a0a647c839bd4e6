/* An example backend: encode, energy, fields, cascade and thermal, in C99 with no JSON library.
 *
 *     cc -O2 -o example tests/backends/example.c -lm && sourlas check -- ./example
 *
 * It trusts its input, as it may: every case that `sourlas check` sends is valid.
 */
#define _POSIX_C_SOURCE 200809L
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct { double *at; int length; } List;

static char *line;
static int n;
/* Check a is members[starts[a] .. starts[a + 1]). */
static List members, starts, couplings, spins, uniforms;

/* Where the value of a key begins, or "" if the case has no such key. */
static char *value(const char *key) {
    char quoted[32];
    sprintf(quoted, "\"%s\":", key);
    char *p = strstr(line, quoted);
    return p ? p + strlen(quoted) + strspn(p + strlen(quoted), " ") : "";
}

static int is(const char *key, const char *word) {
    return !strncmp(value(key) + 1, word, strlen(word));
}

static void append(List *list, double x) {
    list->at = realloc(list->at, (list->length + 1) * sizeof x);
    list->at[list->length++] = x;
}

/* The numbers of a list. For a list of lists, `cuts` is told where each inner one ends. */
static void read_list(const char *key, List *list, List *cuts) {
    list->length = 0;
    int depth = 0;
    for (char *p = value(key); *p;) {
        if (*p == '[') depth++;
        if (*p == ']' && --depth == 0) break;
        if (*p == ']') append(cuts, list->length);
        if (strchr("[], ", *p)) p++;
        else append(list, strtod(p, &p));
    }
}

static void print_list(const char *key, List list) {
    printf("\"%s\": [", key);
    for (int i = 0; i < list.length; i++) printf("%s%.17g", i ? ", " : "", list.at[i]);
    printf("]");
}

static int size(int a) { return starts.at[a + 1] - starts.at[a]; }

static double product(int a, const double *state) {
    double x = 1;
    for (int p = starts.at[a]; p < starts.at[a + 1]; p++) x *= state[(int)members.at[p]];
    return x;
}

static double energy(int k) {
    double H = 0;
    for (int a = 0; a < couplings.length; a++)
        if (size(a) <= k) H -= couplings.at[a] * product(a, spins.at);
    return H;
}

static double field(int i, int k, const double *state) {
    double h = 0;
    for (int a = 0; a < couplings.length; a++)
        for (int p = starts.at[a]; p < starts.at[a + 1]; p++)
            if (members.at[p] == i && size(a) <= k)
                h += couplings.at[a] * product(a, state) * state[i];
    return h;
}

static void cascade(void) {
    static List stages;
    read_list("stages", &stages, NULL);
    double before[n], *S = spins.at, *seen = is("order", "parallel") ? before : S;
    int drawn = 0, printed = 0, max_sweeps = atoi(value("max_sweeps"));
    int minus = is("ties", "minus"), flip = is("ties", "flip"), coin = is("ties", "random");
    printf("\"trace\": [");
    for (int stage = 0; stage < stages.length; stage++)
        for (int sweep = 0, opposed = 1; opposed && sweep < max_sweeps; sweep++) {
            memcpy(before, S, sizeof before);
            opposed = 0;
            for (int i = 0; i < n; i++) {
                double h = field(i, stages.at[stage], seen);
                if (h * S[i] < 0) opposed = 1;
                if (h != 0) S[i] = h > 0 ? 1 : -1;
                else if (minus) S[i] = -1;
                else if (flip || (coin && uniforms.at[drawn++] < 0.5)) S[i] = -S[i];
            }
            printf("%s{\"stage\": %d, ", printed++ ? ", " : "", stage);
            printf("\"energy\": %.17g, ", energy(stages.at[stage]));
            print_list("spins", spins);
            printf("}");
        }
    printf("], ");
    print_list("spins", spins);
}

int main(void) {
    List out = {0};
    for (size_t room = 0; getline(&line, &room, stdin) > 0; out.length = 0) {
        n = atoi(value("n"));
        starts.length = 0;
        append(&starts, 0);
        read_list("checks", &members, &starts);
        read_list("couplings", &couplings, NULL);
        read_list("spins", &spins, NULL);
        read_list("uniforms", &uniforms, NULL);
        printf("{\"id\": %.*s, ", (int)strcspn(value("id"), ",}"), value("id"));
        if (is("op", "encode")) {
            read_list("bits", &spins, NULL);
            for (int i = 0; i < n; i++) spins.at[i] = 2 * spins.at[i] - 1;
            for (int a = 0; a + 1 < starts.length; a++) append(&out, product(a, spins.at));
            print_list("couplings", out);
            for (int a = 0; a < out.length; a++) out.at[a] = (out.at[a] > 0) == size(a) % 2;
            printf(", ");
            print_list("codeword", out);
        } else if (is("op", "energy")) {
            printf("\"energy\": %.17g", energy(n));
        } else if (is("op", "fields")) {
            for (int i = 0; i < n; i++) append(&out, field(i, n, spins.at));
            print_list("fields", out);
        } else if (is("op", "cascade")) {
            cascade();
        } else if (is("op", "thermal")) {
            double beta = atof(value("beta")), *S = spins.at;
            int visits = n * atoi(value("sweeps"));
            for (int visit = 0, i = 0; visit < visits; i = ++visit % n)
                if (uniforms.at[visit] < 1 / (1 + exp(2 * beta * field(i, n, S) * S[i])))
                    S[i] = -S[i];
            print_list("spins", spins);
        } else {
            printf("\"unsupported\": true");
        }
        printf("}\n");
        fflush(stdout);
    }
    return 0;
}
