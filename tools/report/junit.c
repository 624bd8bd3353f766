/* Collecting test cases, and writing them suite by suite. */
#include "report/junit.h"

#include "report/html.h"

#include <time.h>

static void put_text(FILE *out, const char *before, const char *text)
{
    char *escaped = markup_text(text);
    fprintf(out, "%s%s", before, escaped);
    free(escaped);
}

void junit_add(Junit *junit, JunitCase test)
{
    const char *kind = test.result == JUNIT_ERROR ? "error" : "failure";
    JunitEntry entry = {markup_text(test.suite), NULL, test.result};
    size_t size = 0;
    FILE *out = cli_need(open_memstream(&entry.element, &size));
    put_text(out, "    <testcase classname=\"", test.suite);
    put_text(out, "\" name=\"", test.name);
    fputs(test.result == JUNIT_PASS ? "\" time=\"0\"/>\n" : "\" time=\"0\">\n", out);
    if (test.result != JUNIT_PASS) {
        put_text(out, bpt_wordf("      <%s type=\"", kind).text, test.type);
        put_text(out, "\" message=\"", test.message);
        put_text(out, "\">", test.details[0]);
        put_text(out, test.details[1] ? "\n" : "", test.details[1]);
        fprintf(out, "</%s>\n    </testcase>\n", kind);
    }
    fclose(out);
    CLI_PUSH(*junit, entry);
}

/* Ant's schema demands every one of these attributes and elements, even if it is empty. */
static void put_suite(FILE *out, const JunitEntry *tests, size_t count, size_t number)
{
    size_t results[JUNIT_ERROR + 1] = {0};
    char moment[32];
    time_t now = time(NULL);
    struct tm parts;
    strftime(moment, sizeof moment, "%Y-%m-%dT%H:%M:%S", gmtime_r(&now, &parts));
    for (size_t i = 0; i < count; i++)
        results[tests[i].result]++;
    fprintf(out,
            "  <testsuite name=\"%s\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" time=\"0\" "
            "id=\"%zu\" package=\"bpt-tools\" hostname=\"localhost\" timestamp=\"%s\">\n"
            "    <properties/>\n",
            tests->suite, count, results[JUNIT_FAILURE], results[JUNIT_ERROR], number, moment);
    for (size_t i = 0; i < count; i++)
        fputs(tests[i].element, out);
    fputs("    <system-out/>\n    <system-err/>\n  </testsuite>\n", out);
}

static bpt_status put_file(const Junit *junit, const char *path, bpt_error *error)
{
    FILE *out = fopen(path, "w");
    if (!out)
        return bpt_fail_errno(error, "cannot create %s", path);
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n", out);
    for (size_t first = 0, end = 0, number = 0; first < junit->count; first = end) {
        while (end < junit->count &&
               strcmp(junit->items[end].suite, junit->items[first].suite) == 0)
            end++;
        put_suite(out, junit->items + first, end - first, number++);
    }
    fputs("</testsuites>\n", out);
    bool failed = ferror(out);
    return fclose(out) != 0 || failed ? bpt_fail_errno(error, "cannot write %s", path) : BPT_OK;
}

bpt_status junit_write(Junit *junit, const char *path, bpt_error *error)
{
    bpt_status status = put_file(junit, path, error);
    for (size_t i = 0; i < junit->count; i++) {
        free(junit->items[i].suite);
        free(junit->items[i].element);
    }
    free(junit->items);
    *junit = (Junit){0};
    return status;
}
