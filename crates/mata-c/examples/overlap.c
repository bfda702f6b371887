// Says whether two regexes have a word in common: overlap '[a-z]+@[a-z]+' '.*admin.*'
#include <mata.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void check(MataStatus status) {
    if (status == MATA_OK) return;
    fprintf(stderr, "error: %s\n", mata_last_error());
    exit(2);
}

static MataNfa* compile(const char* pattern, const MataBudget* budget) {
    MataNfa* nfa = NULL;
    check(mata_regex((MataBytes){pattern, strlen(pattern)}, NULL, MATA_REGEX_BYTES, budget, &nfa));
    return nfa;
}

int main(int count, char** arguments) {
    if (count != 3) return fputs("usage: overlap REGEX REGEX\n", stderr), 2;
    MataBudget* budget = NULL;
    check(mata_budget_new(&budget));
    check(mata_budget_set_timeout(budget, 10));

    MataNfa* left = compile(arguments[1], budget);
    MataNfa* right = compile(arguments[2], budget);
    MataNfa* both = NULL;
    check(mata_intersect(left, right, budget, &both));

    bool is_empty = false;
    MataList word;
    check(mata_is_empty(both, &is_empty, &word));
    fputs(is_empty ? "disjoint" : "both match: ", stdout);
    for (size_t at = 0; at < word.len; ++at) putchar((int)word.data[at]);
    putchar('\n');

    mata_list_free(word);
    mata_nfa_free(both);
    mata_nfa_free(right);
    mata_nfa_free(left);
    mata_budget_free(budget);
    return 0;
}
