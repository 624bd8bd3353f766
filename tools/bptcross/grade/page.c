/* The class as a web page. It has no script: each row carries its rank in every order, for CSS to
 * sort by. */
#include "bptcross/grade/grade.h"

#include "report/html.h"

/* The orders after these two are by each group's points. */
enum {
    BY_NAME,
    BY_SCORE,
    FIRST_GROUP
};

static const char style[] =
    "<style>\n"
    ".order{position:absolute;opacity:0}label{cursor:pointer;text-decoration:underline dotted}\n"
    "table,thead{display:block}tbody{display:flex;flex-direction:column}\n"
    "tr{display:grid;grid-template-columns:minmax(7rem,1.2fr) 3.6rem 4.6rem "
    "repeat(var(--groups),2.9rem) minmax(12rem,3fr);"
    "border-bottom:1px solid var(--line)}\n"
    "thead{position:sticky;top:0;background:var(--paper)}thead tr{align-items:end}\n"
    "td,th{padding:.3rem .4rem;text-align:left;min-width:0;font-size:.9rem}\n"
    "th.group{writing-mode:vertical-rl;rotate:180deg;justify-self:center}\n"
    "td.group{text-align:center;padding:.3rem 0;border-left:2px solid "
    "var(--paper);overflow-wrap:normal}\n"
    "td.score{font-weight:700}td.full{color:var(--dim);background:var(--shade)}\n"
    "td.part{background:var(--badshade);color:var(--bad);font-weight:600;margin:0}\n"
    "@media(max-width:60rem){tr{display:flex;flex-wrap:wrap;gap:.2rem;padding:.4rem 0}"
    "thead{position:static}th.group{writing-mode:initial;rotate:none}"
    "tbody th{flex:1 1 50%}td.verdict{flex:1 1 20%}td.fault{flex:1 1 100%}thead "
    ".plain,td.none{display:none}"
    "td.group{padding:.1rem .4rem}td.group::before{content:attr(data-group) ' '}}\n";

static bool is_column(const ClassResults *results, size_t order)
{
    return order < FIRST_GROUP || results->has_group[order - FIRST_GROUP];
}

/* Low points come first, since those rows need a look. */
static int32_t compare_rows(const ResultRow *a, const ResultRow *b, size_t order)
{
    const ResultRow *both[] = {a, b};
    uint64_t keys[2] = {0, 0};
    for (size_t i = 0; order != BY_NAME && i < 2; i++) {
        const Score *score = &both[i]->score;
        const GroupScore *group = order == BY_SCORE ? NULL : &score->groups[order - FIRST_GROUP];
        keys[i] = !group        ? score->points
                  : group->most ? group->points * FULL_SCORE / group->most
                                : UINT64_MAX;
    }
    return keys[0] != keys[1] ? (keys[0] > keys[1]) - (keys[0] < keys[1])
                              : strcmp(a->student->name, b->student->name);
}

static void add_ranks(Text *page, const ClassResults *results, const ResultRow *row)
{
    for (size_t order = 0; order < FIRST_GROUP + MOST_GROUPS; order++) {
        size_t rank = 0;
        for (size_t i = 0; is_column(results, order) && i < results->class->count; i++)
            rank += compare_rows(&results->rows[i], row, order) < 0;
        if (is_column(results, order))
            text_add(page, "--r%zu:%zu;", order, rank);
    }
}

static void add_group_cell(Text *page, const GroupScore *group, const char *name)
{
    text_add(page, "<td class=\"group %s\" data-group=\"",
             !group->most                  ? "none"
             : group->points < group->most ? "part"
                                           : "full");
    add_markup_text(page, name);
    text_add(page, "\" title=\"%s\">%s</td>", group->most ? group_word(group).text : "not tested",
             group->most ? points_word(group->points).text : "-");
}

static void add_row(Text *page, const ClassResults *results, size_t index)
{
    const Weights *weights = &results->class->settings->weights;
    const ResultRow *row = &results->rows[index];
    text_add(page, "<tr style=\"");
    add_ranks(page, results, row);
    text_add(page, "\"><th scope=\"row\">");
    add_element(page, bpt_wordf("a href=\"#student-%zu\"", index + 1).text, row->student->name);
    text_add(page, "</th>");
    add_element(page, "td class=\"score\"", score_word(&row->score).text);
    add_element(page,
                has_verdict(row->student, "pass") ? "td class=\"verdict pass\""
                                                  : "td class=\"verdict fail\"",
                field_of(row->student, "verdict"));
    for (size_t i = 0; i < weights->count; i++)
        if (results->has_group[i])
            add_group_cell(page, &row->score.groups[i], weights->groups[i].name.text);
    const char *kind = field_of(row->student, "kind"), *suspect = field_of(row->student, "suspect");
    char *fault = *suspect ? formatted("%s, in %s", kind, suspect)
                           : formatted("%s", field_of(row->student, "fault"));
    add_element(page, "td class=\"fault\"", fault);
    text_add(page, "</tr>\n");
    free(fault);
}

static void add_title(Text *page, const char *kind, size_t order, const char *title)
{
    text_add(page, "<th scope=\"col\" class=\"%s\">", kind);
    add_element(page, bpt_wordf("label for=\"order-%zu\"", order).text, title);
    text_add(page, "</th>");
}

static void add_table(Text *page, const ClassResults *results)
{
    const Weights *weights = &results->class->settings->weights;
    size_t groups = 0;
    text_add(page, "%s", style);
    for (size_t order = 0; order < FIRST_GROUP + weights->count; order++)
        text_add(page,
                 "#order-%zu:checked~table tbody tr{order:var(--r%zu)}#order-%zu:checked~table "
                 "[for=order-%zu]{text-decoration:underline 3px}\n",
                 order, order, order, order);
    text_add(page,
             "</style>\n<p>Click a title to sort by it. A group's column has its points.</p>\n");
    for (size_t order = 0; order < FIRST_GROUP + weights->count; order++) {
        groups += order >= FIRST_GROUP && is_column(results, order);
        if (is_column(results, order))
            text_add(page,
                     "<input class=\"order\" type=\"radio\" name=\"order\" id=\"order-%zu\"%s>",
                     order, order ? "" : " checked");
    }
    text_add(page, "\n<table style=\"--groups:%zu\"><thead><tr>", bpt_max(groups, 1));
    add_title(page, "name", BY_NAME, "student");
    add_title(page, "score", BY_SCORE, "score");
    text_add(page, "<th scope=\"col\" class=\"plain\">verdict</th>");
    for (size_t i = 0; i < weights->count; i++)
        if (results->has_group[i])
            add_title(page, "group", FIRST_GROUP + i, weights->groups[i].name.text);
    text_add(page, "<th scope=\"col\" class=\"plain\">first fault</th></tr></thead><tbody>\n");
    for (size_t i = 0; i < results->class->count; i++)
        add_row(page, results, i);
    text_add(page, "</tbody></table>\n");
}

static void add_common_faults(Text *page, const StudentGroups *faults)
{
    text_add(page, "<h2>The commonest faults</h2>\n%s<ul>\n", faults->count ? "" : "<p>None.</p>");
    for (size_t i = 0; i < faults->count; i++) {
        const StudentGroup *group = &faults->items[i];
        text_add(page, "<li>%s: ", bpt_word_plural(group->names.count, "student", "students").text);
        add_element(page, "strong", group->text);
        text_add(page, " (");
        add_markup_text(page, some_names(&group->names, 12).text);
        text_add(page, ")</li>\n");
    }
    text_add(page, "</ul>\n");
}

static void add_report(Text *page, const ClassResults *results, const ResultRow *row,
                       bool is_for_grader)
{
    Document summary = {0};
    write_score(&summary, &row->score, &results->class->settings->weights);
    if (is_for_grader)
        write_details(&summary, results, row);
    add_document(page, &summary);
    text_add(page, "%s", field_of(row->student, "html"));
    free_document(&summary);
}

static bpt_status finish_page(Text *page, const char *path, bpt_error *error)
{
    end_page(page);
    bpt_status status = write_text(path, page, error);
    free(page->items);
    return status;
}

bpt_status write_student_page(const ClassResults *results, const ResultRow *row, bpt_error *error)
{
    Text page = {0};
    begin_page(&page, row->student->name);
    add_report(&page, results, row, false);
    return finish_page(&page, join_path(row->student->folder.text, PAGE_FILE).text, error);
}

bpt_status write_class_page(const ClassResults *results, const char *path, bpt_error *error)
{
    Text page = {0};
    Document formats = {0};
    begin_page(&page, "The class's results");
    add_element(&page, "p", totals_of(results).text);
    if (has_uncertain_score(results))
        add_element(&page, "p", "A score with ?: " UNCERTAIN_SCORE ".");
    add_table(&page, results);
    add_common_faults(&page, &results->faults);
    write_formats(&formats, results);
    add_document(&page, &formats);
    free_document(&formats);
    for (size_t i = 0; i < results->class->count; i++) {
        text_add(&page, "<section id=\"student-%zu\">", i + 1);
        add_element(&page, "h2", results->rows[i].student->name);
        add_report(&page, results, &results->rows[i], true);
        text_add(&page, "</section>\n");
    }
    return finish_page(&page, path, error);
}
