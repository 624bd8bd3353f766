/* --explain */
#include "bptfsck/bptfsck.h"

enum {
    LINE_WIDTH = 79,
    LABEL_WIDTH = 16
};

static void print_wrapped(const char *label, const char *text)
{
    size_t column = LABEL_WIDTH;
    printf("  %-*s", LABEL_WIDTH - 2, label);
    for (size_t length = 0; *text; text += length + strspn(text + length, " ")) {
        length = strcspn(text, " ");
        if (column + 1 + length > LINE_WIDTH) {
            printf("\n%*s", LABEL_WIDTH, "");
            column = LABEL_WIDTH;
        }
        column += (size_t)printf("%s%.*s", column > LABEL_WIDTH ? " " : "", (int32_t)length, text);
    }
    putchar('\n');
}

static void print_problem(const bpt_problem *problem, bool as_json)
{
    if (as_json) {
        bpt_json json = {.out = stdout};
        bpt_json_object(&json, NULL);
        bpt_json_string(&json, "code", problem->name);
        bpt_json_string(&json, "severity", bpt_severity_name(problem->severity));
        bpt_json_string(&json, "meaning", problem->meaning);
        bpt_json_string(&json, "cause", problem->cause);
        bpt_json_string(&json, "remedy", problem->remedy);
        bpt_json_end(&json);
        return;
    }
    printf("%s (%s)\n", problem->name, bpt_severity_name(problem->severity));
    print_wrapped("meaning:", problem->meaning);
    print_wrapped("likely cause:", problem->cause);
    print_wrapped("remedy:", problem->remedy);
}

int32_t explain(const char *name, bool json)
{
    size_t shown = 0;
    for (bpt_code code = 0; code < BPT_CODE_COUNT; code++) {
        if (strcmp(name, "all") != 0 && strcmp(name, bpt_problem_of(code)->name) != 0 &&
            !bpt_code_in_family(code, name))
            continue;
        if (shown++ > 0 && !json)
            putchar('\n');
        print_problem(bpt_problem_of(code), json);
    }
    if (shown == 0)
        cli_usage_error("no finding or family is called \"%s\"; --explain all lists them", name);
    return EXIT_FINE;
}
