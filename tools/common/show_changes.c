/* The differences between two files, as text. */
#include "common/show.h"
#include "compare/checked.h"

enum {
    SHOWN_VALUE = 48,
    FIELDS_PER_PAGE = 8
};

typedef struct {
    const bpt_format *formats[2];
    uint64_t limit;
    uint64_t only[2], changed;
    uint64_t pages, page, fields; /* pages so far, the current one, and its fields so far */

    bool listing;
} Changes;

static void print_record(void *context, const bpt_record_change *change)
{
    Changes *changes = context;
    const bpt_bytes *values = change->values;
    bool in_both = values[0].data && values[1].data;
    ++*(in_both ? &changes->changed : &changes->only[!values[0].data]);
    if (changes->only[0] + changes->only[1] + changes->changed > changes->limit)
        return;
    for (size_t side = 0; side < 2; side++)
        if (values[side].data)
            printf("%c %s  %s\n", side ? '+' : '-',
                   bpt_key_word(changes->formats[0]->key_type, change->key).text,
                   bpt_value_word(changes->formats[side], values[side],
                                  in_both ? BPT_FIXED_VALUE : SHOWN_VALUE)
                       .text);
}

int32_t show_record_changes(bpt_image *first, bpt_image *second, uint64_t limit)
{
    Changes changes = {{&first->format, &second->format}, limit, .changed = 0};
    bpt_error error;
    if (bpt_compare_records(first, second, &(bpt_change_listener){print_record, NULL, &changes},
                            &error) != BPT_OK)
        return cli_fail(&error);
    uint64_t total = changes.only[0] + changes.only[1] + changes.changed;
    if (total == 0)
        puts("records: the same");
    else
        printf("records: %" PRIu64 " removed, %" PRIu64 " added, %" PRIu64 " changed%s\n",
               changes.only[0], changes.only[1], changes.changed,
               total > limit ? " (not all are listed)" : "");
    return total ? EXIT_FAULTS : EXIT_FINE;
}

static uint64_t field_limit(const Changes *changes)
{
    return changes->limit == UINT64_MAX ? UINT64_MAX : FIELDS_PER_PAGE;
}

static void end_page(Changes *changes)
{
    if (changes->listing && changes->fields > field_limit(changes))
        printf(
            "  and %s\n",
            bpt_word_plural(changes->fields - FIELDS_PER_PAGE, "more field", "more fields").text);
    changes->fields = 0;
}

static void start_page(Changes *changes, const bpt_field_change *change)
{
    bool same_role = strcmp(change->roles[0], change->roles[1]) == 0;
    end_page(changes);
    changes->page = change->page;
    changes->listing = ++changes->pages <= changes->limit;
    if (changes->listing)
        printf("page %" PRIu64 ": %s%s%s\n", change->page, change->roles[0],
               same_role ? "" : " -> ", same_role ? "" : change->roles[1]);
}

/* A field that came or went says little once its entry's key or the page's new role is shown. */
static bool is_detail(const bpt_field_change *change)
{
    const char *name = change->field.text;
    if (*change->values[0].text && *change->values[1].text)
        return false;
    return strcmp(change->roles[0], change->roles[1]) != 0 ||
           (strncmp(name, "key", 3) != 0 && strncmp(name, "child", 5) != 0);
}

static bpt_word shortened(const Changes *changes, const bpt_word *value)
{
    size_t length = strlen(value->text);
    if (length > SHOWN_VALUE / 2 + 4 && value->text[0] == '"' && changes->limit != UINT64_MAX)
        return bpt_wordf(
            "%.*s...\"",
            (int32_t)bpt_utf8_prefix((bpt_bytes){(const uint8_t *)value->text, SHOWN_VALUE / 2}),
            value->text);
    return length ? *value : bpt_wordf("(absent)");
}

static void print_field(void *context, const bpt_field_change *change)
{
    Changes *changes = context;

    if (changes->pages == 0 || change->page != changes->page)
        start_page(changes, change);
    if (!*change->field.text || (is_detail(change) && changes->limit != UINT64_MAX))
        return;
    if (++changes->fields <= field_limit(changes) && changes->listing)
        printf("  %s: %s -> %s\n", change->field.text, shortened(changes, &change->values[0]).text,
               shortened(changes, &change->values[1]).text);
}

int32_t show_page_changes(bpt_image *first, bpt_image *second, uint64_t limit,
                          const bpt_report *report)
{
    Changes changes = {.limit = limit};
    bpt_error error;
    if (bpt_compare_checked_pages(first, report, second,
                                  &(bpt_change_listener){NULL, print_field, &changes},
                                  &error) != BPT_OK)
        return cli_fail(&error);
    end_page(&changes);
    if (changes.pages == 0)
        puts("pages: the same");
    else
        printf("pages: %" PRIu64 " differ%s%s\n", changes.pages, changes.pages == 1 ? "s" : "",
               changes.pages > limit ? " (not all are listed)" : "");
    return changes.pages ? EXIT_FAULTS : EXIT_FINE;
}
