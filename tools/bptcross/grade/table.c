/* The same cells and paragraphs, as text and as HTML. */
#include "bptcross/grade/grade.h"

#include "report/html.h"

typedef enum {
    STUDENT,
    VERDICT,
    FORMAT,
    FAILED_CASES,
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
    "student",      "verdict",        "format", "failed cases", "workloads", "return values",
    "reads others", "others read it", "time",   "memory",       "reorganize"};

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
    static const char *const fields[COLUMNS] = {[VERDICT] = "verdict",
                                                [FORMAT] = "format",
                                                [RETURNS] = "returns",
                                                [FAILED_CASES] = "cases_failed",
                                                [TIME] = "seconds",
                                                [MEMORY] = "memory_kib",
                                                [REORGANIZE] = "reorganize_seconds"};
    static const char *const units[COLUMNS] = {
        [TIME] = " s", [MEMORY] = " KiB", [REORGANIZE] = " s"};
    const char *whole = column == TIME ? field_of(row->student, "process_seconds") : "";
    const char *value = column == STUDENT   ? row->student->name
                        : column == READS   ? row->reads.answer
                        : column == IS_READ ? row->is_read.answer
                        : fields[column]    ? field_of(row->student, fields[column])
                                            : "";
    CliText text = column == WORKLOADS ? workload_summary(class, row->student) : (CliText){""};
    if (*whole)
        bpt_append(text.text, sizeof text.text, "(%s s)", whole);
    if (*value)
        bpt_append(text.text, sizeof text.text, "%s%s", value, units[column] ? units[column] : "");
    return *text.text ? text : (CliText){"-"};
}

static bool is_shown(const ClassResults *results, Column column)
{
    bool has_any = column < TIME && column != FAILED_CASES;
    for (size_t i = 0; i < results->class->count; i++)
        has_any |= strcmp(cell_text(results->class, &results->rows[i], column).text, "-") != 0;
    return has_any;
}

static void add_legend(Document *document, const ClassResults *results)
{
    add_line(document, LINE_PLAIN,
             "reads others, others read it: each student exchanged tables with the reference and "
             "up to 3 classmates");
    if (is_shown(results, TIME))
        add_line(document, LINE_PLAIN,
                 "time, memory: for the student's functions in workload deep; a time in brackets "
                 "is for the whole program");
    add_gap(document);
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

static bpt_word totals_of(const ClassResults *results)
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

static void add_table_row(Text *page, const ClassResults *results, size_t index)
{
    const ResultRow *row = &results->rows[index];
    text_add(page, "<tr><th scope=\"row\">");
    add_element(page, bpt_wordf("a href=\"#student-%zu\"", index + 1).text, row->student->name);
    text_add(page, "</th>");
    for (Column column = VERDICT; column < COLUMNS; column++) {
        CliText text = cell_text(results->class, row, column);
        const char *style = is_among(text.text, "pass")                    ? "pass"
                            : is_among(text.text, "fail unbuilt no wrong") ? "fail"
                                                                           : "cell";
        if (is_shown(results, column))
            add_element(page, bpt_wordf("td class=\"%s\"", style).text, text.text);
    }
    add_element(page, "td class=\"fault\"", field_of(row->student, "fault"));
    text_add(page, "</tr>\n");
}

static void add_overview(Text *page, const ClassResults *results)
{
    Document legend = {0};
    add_element(page, "p", totals_of(results).text);
    text_add(page, "\n<div class=\"wide\"><table><thead><tr>");
    for (Column column = 0; column < COLUMNS; column++)
        if (is_shown(results, column))
            add_element(page, "th scope=\"col\"", titles[column]);
    text_add(page, "<th scope=\"col\">first fault</th></tr></thead><tbody>\n");
    for (size_t i = 0; i < results->class->count; i++)
        add_table_row(page, results, i);
    text_add(page, "</tbody></table></div>\n");
    add_legend(&legend, results);
    add_document(page, &legend);
    free_document(&legend);
    text_add(page, "<h2>The commonest faults</h2>\n%s<ul>\n",
             results->faults.count ? "" : "<p>None.</p>");
    for (const StudentGroup *group = results->faults.items;
         group && group < results->faults.items + results->faults.count; group++) {
        text_add(page, "<li>%s: ", bpt_word_plural(group->names.count, "student", "students").text);
        add_element(page, "strong", group->text);
        text_add(page, " (");
        add_markup_text(page, some_names(&group->names, 12).text);
        text_add(page, ")</li>\n");
    }
    text_add(page, "</ul>\n");
}

bpt_status write_class_page(const ClassResults *results, const char *path, bpt_error *error)
{
    Text page = {0};
    begin_page(&page, "The class's results");
    add_overview(&page, results);
    for (size_t i = 0; i < results->class->count; i++) {
        const ResultRow *row = &results->rows[i];
        Document exchange = {0};
        text_add(&page, "<section id=\"student-%zu\">", i + 1);
        add_element(&page, "h2", row->student->name);
        text_add(&page, "\n%s", field_of(row->student, "html"));
        add_exchange(&exchange, row, NULL);
        add_document(&page, &exchange);
        text_add(&page, "</section>\n");
        free_document(&exchange);
    }
    end_page(&page);
    bpt_status status = write_text(path, &page, error);
    free(page.items);
    return status;
}
