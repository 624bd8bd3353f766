/* The class's table and paragraphs as text. */
#include "bptcross/grade/grade.h"

typedef enum {
    STUDENT,
    VERDICT,
    SCORE,
    LOSSES,
    FORMAT,
    WORKLOADS,
    RETURNS,
    READS,
    IS_READ,
    TIME,
    MEMORY,
    REORGANIZE,
    COLUMNS
} Column;

static const char *const titles[COLUMNS] = {
    "student",       "verdict",      "score",          "points lost in", "format", "workloads",
    "return values", "reads others", "others read it", "time",           "memory", "reorganize"};

/* "8 of 10 pass; fails drain, misses". The student's own report has them all. */
static CliText workload_summary(const Class *class, const Student *student)
{
    CliText text = {""};
    Strings failed = {0};
    size_t passed = 0;
    for (const Workload *workload = class->settings->course->workloads; workload->name;
         workload++) {
        const char *result = workload_result(student, workload);
        if (strcmp(result, verdict_name(PASSED)) == 0)
            passed++;
        else if (*result)
            strings_add(&failed, "%s", workload->name);
    }
    if (passed + failed.count > 0)
        bpt_append(text.text, sizeof text.text, "%zu of %zu pass%s%s", passed,
                   passed + failed.count, failed.count ? "; fails " : "",
                   some_names(&failed, 2).text);
    strings_free(&failed);
    return text;
}

static CliText cell_text(const Class *class, const ResultRow *row, Column column)
{
    static const char *const fields[COLUMNS] = {
        [VERDICT] = "verdict", [FORMAT] = "format",     [RETURNS] = "returns",
        [TIME] = "seconds",    [MEMORY] = "memory_kib", [REORGANIZE] = "reorganize_seconds"};
    static const char *const units[COLUMNS] = {
        [TIME] = " s", [MEMORY] = " KiB", [REORGANIZE] = " s"};
    const char *whole = column == TIME ? field_of(row->student, "process_seconds") : "";
    const char *value = column == STUDENT   ? row->student->name
                        : column == READS   ? row->reads.answer
                        : column == IS_READ ? row->is_read.answer
                        : fields[column]    ? field_of(row->student, fields[column])
                                            : "";
    CliText text = column == WORKLOADS ? workload_summary(class, row->student) : (CliText){""};
    if (column == SCORE)
        bpt_append(text.text, sizeof text.text, "%s", score_word(&row->score).text);
    for (size_t i = 0; column == LOSSES && i < class->settings->weights.count; i++)
        if (row->score.groups[i].points < row->score.groups[i].most)
            bpt_append(text.text, sizeof text.text, "%s%s", *text.text ? ", " : "",
                       class->settings->weights.groups[i].name.text);
    if (*whole)
        bpt_append(text.text, sizeof text.text, "(%s s)", whole);
    if (*value)
        bpt_append(text.text, sizeof text.text, "%s%s", value, units[column] ? units[column] : "");
    return *text.text ? text : (CliText){"-"};
}

static bool is_shown(const ClassResults *results, Column column)
{
    bool has_any = column < TIME && column != LOSSES &&
                   (column != SCORE || wants_cases(&results->class->settings->workloads));
    if (column == SCORE)
        return has_any;
    for (size_t i = 0; i < results->class->count; i++)
        has_any |= strcmp(cell_text(results->class, &results->rows[i], column).text, "-") != 0;
    return has_any;
}

bool has_uncertain_score(const ClassResults *results)
{
    bool has_any = false;
    for (size_t i = 0; i < results->class->count; i++)
        has_any |= results->rows[i].score.is_known && results->rows[i].score.is_uncertain;
    return has_any;
}

static void add_legend(Document *document, const ClassResults *results)
{
    if (has_uncertain_score(results))
        add_line(document, LINE_PLAIN, "score with ?: " UNCERTAIN_SCORE);
    add_line(document, LINE_PLAIN,
             "reads others, others read it: each student exchanged tables with the reference and "
             "up to 3 classmates");
    if (is_shown(results, TIME))
        add_line(document, LINE_PLAIN,
                 "time, memory: for the student's functions in workload deep; a time in brackets "
                 "is for the whole program");
    add_gap(document);
}

void write_formats(Document *document, const ClassResults *results)
{
    add_line(document, LINE_PLAIN, "%s", results->format_line);
    for (size_t i = 0; i < results->differences.count; i++)
        add_line(document, LINE_DETAIL, "%s write%s %s",
                 some_names(&results->differences.items[i].names, 8).text,
                 results->differences.items[i].names.count == 1 ? "s" : "",
                 results->differences.items[i].text);
    add_gap(document);
}

static void add_exchange(Document *document, const ResultRow *row, const char *name)
{
    const Exchange *both[] = {&row->reads, &row->is_read};
    const char *const labels[] = {"it was given tables of", "its table was read by"};
    for (size_t i = 0; i < BPT_COUNT(both); i++) {
        if (!name && both[i]->others.count > 0)
            add_line(document, LINE_PLAIN, "%s %s", labels[i],
                     some_names(&both[i]->others, 8).text);
        /* An engine that fails alone will fail on others' tables too, which is no news. */
        bool is_news = name ? !both[i]->is_by_format && (i > 0 || has_verdict(row->student, "pass"))
                            : i > 0 || !both[i]->is_by_format;
        if (both[i]->reason && is_news)
            add_line(document, LINE_PLAIN, "%s%s%s%s", name ? name : "", name ? ": " : "",
                     both[i]->is_by_format ? "its format is not the class's, but " : "",
                     both[i]->reason);
    }
}

bpt_word totals_of(const ClassResults *results)
{
    bpt_word untested = bpt_wordf(", %zu not tested; run this again", results->untested);
    return bpt_wordf("%s: %zu pass, %zu fail, %zu could not be built%s",
                     bpt_word_plural(results->class->count, "student", "students").text,
                     results->passed, results->failed, results->unbuilt,
                     results->untested ? untested.text : "");
}

/* Without a row, the titles. */
static void print_row(const ClassResults *results, const ResultRow *row, const size_t *widths)
{
    for (Column column = 0, last = REORGANIZE; column < COLUMNS; column++) {
        CliText text = cli_safe(row ? cell_text(results->class, row, column).text : titles[column]);
        CliColour colour = !row || column != VERDICT               ? CLI_PLAIN
                           : has_verdict(row->student, "pass")     ? CLI_GREEN
                           : has_verdict(row->student, "untested") ? CLI_PLAIN
                                                                   : CLI_RED;
        while (widths[last] == 0)
            last--;
        int32_t width = cli_field_width(text.text, widths[column]);
        if (widths[column] > 0)
            printf("%s%s%*s%s", column ? "  " : "", colour ? cli_colour(colour) : "",
                   column >= TIME   ? width
                   : column == last ? 0
                                    : -width,
                   text.text, colour ? cli_colour(CLI_PLAIN) : "");
    }
    putchar('\n');
}

void print_class(const ClassResults *results)
{
    const Class *class = results->class;
    size_t widths[COLUMNS] = {0};
    Document document = {0};
    for (Column column = 0; column < COLUMNS; column++)
        for (size_t i = 0, shown = is_shown(results, column); shown && i < class->count; i++)
            widths[column] =
                bpt_max(bpt_max(widths[column], strlen(titles[column])),
                        cli_width(cli_safe(cell_text(class, &results->rows[i], column).text).text));
    for (size_t i = 0; i <= class->count; i++)
        print_row(results, i ? &results->rows[i - 1] : NULL, widths);
    add_gap(&document);
    add_legend(&document, results);
    write_formats(&document, results);
    for (const ResultRow *row = results->rows; row < results->rows + class->count; row++) {
        const char *suspect = field_of(row->student, "suspect");
        if (*field_of(row->student, "fault"))
            add_line(&document, LINE_PLAIN, "%s: %s%s%s", row->student->name,
                     field_of(row->student, "fault"), *suspect ? "; look at " : "", suspect);
        add_exchange(&document, row, row->student->name);
    }
    add_gap(&document);
    add_line(&document, LINE_STRONG, "%s.", totals_of(results).text);
    add_line(&document, LINE_PLAIN, "Each one's report is in %s.", class->settings->keep);
    print_document(&document);
    free_document(&document);
}

void write_details(Document *document, const ClassResults *results, const ResultRow *row)
{
    Text cells = {0};
    for (Column column = FORMAT; column < COLUMNS; column++) {
        CliText text = cell_text(results->class, row, column);
        if (strcmp(text.text, "-") != 0)
            text_add(&cells, "%s%s: %s", cells.count ? " | " : "", titles[column], text.text);
    }
    add_gap(document);
    if (cells.count > 0)
        add_line(document, LINE_PLAIN, "%s", cells.items);
    add_exchange(document, row, NULL);
    free(cells.items);
}
