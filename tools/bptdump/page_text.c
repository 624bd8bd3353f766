/* One page as text: its header fields, a picture, a table of its entries, and its findings. */
#include "bptdump/bptdump.h"
#include "format/has.h"

enum {
    PICTURE_WIDTH = 64
};

static bpt_word word_of(const Dump *dump, const Page *page, const bpt_field *field)
{
    return field ? bpt_field_word(field, &dump->image.format, page->bytes, dump->image.pages)
                 : bpt_wordf("%s", "");
}

static bool is_faulty(const Page *page, const bpt_field *field)
{
    for (size_t i = 0; field && i < page->finding_count; i++)
        if ((uint32_t)page->findings[i].byte - field->at < field->width)
            return true;
    return false;
}

static void print_title(const Dump *dump, const Page *page)
{
    const char *kind = bpt_page_kind_name(page->kind);
    printf("%spage %" PRIu64 "%s: %s", cli_colour(CLI_BOLD), page->number, cli_colour(CLI_PLAIN),
           page->role);
    if (!strstr(page->role, kind) && page->kind != BPT_PAGE_UNKNOWN)
        printf(", read as %s", kind);
    if (page->in_tree && page->depth == 0)
        printf(", the root");
    else if (page->in_tree)
        printf(", depth %u, for keys %s", page->depth,
               bpt_range_word(dump->image.format.key_type, &page->range).text);
    putchar('\n');
}

static void print_picture(const Dump *dump, const Page *page)
{
    uint32_t step = dump->image.format.page_size / PICTURE_WIDTH;
    bool slotted = page->kind == BPT_PAGE_LEAF && bpt_has_slots(&dump->image.format);
    printf("  [");
    for (uint32_t at = 0; at < dump->image.format.page_size; at += step)
        putchar(bpt_fields_symbol(&page->fields, at, at + step));
    printf("]\n   H header, k %s, %s. unused\n",
           slotted                       ? "slots"
           : page->kind == BPT_PAGE_LEAF ? "keys"
                                         : "keys and children",
           page->kind == BPT_PAGE_LEAF ? "v values, " : "");
}

static void print_entries(const Dump *dump, const Page *page)
{
    bpt_entry_table *table = cli_need(calloc(1, sizeof *table));
    bpt_entry_table_of(table, &page->fields, &dump->image.format, page->bytes, dump->image.pages);
    for (size_t column = 0; column < table->columns; column++)
        printf("%s  %*s%s", column ? "" : "     #", table->widths[column], table->names[column],
               column + 1 == table->columns ? "\n" : "");
    for (uint32_t row = 0; row < table->rows; row++) {
        bool faulty = false;
        size_t filled = 0;
        for (size_t column = 0; column < table->columns; column++) {
            faulty |= is_faulty(page, table->cells[row][column]);
            filled = table->cells[row][column] ? column + 1 : filled;
        }
        printf("%c %4u", faulty ? '!' : ' ', row);
        for (size_t column = 0; column < filled; column++) {
            bpt_word word = word_of(dump, page, table->cells[row][column]);
            printf("  %*s", cli_field_width(word.text, (size_t)table->widths[column]), word.text);
        }
        putchar('\n');
    }
    free(table);
}

static void print_fields(const Dump *dump, const Page *page)
{
    bool is_node = page->kind == BPT_PAGE_LEAF || page->kind == BPT_PAGE_INTERNAL;
    for (const bpt_field *field = page->fields.items;
         field < page->fields.items + page->fields.count; field++)
        if (field->index < 0)
            printf("%c %-16s @%-4u  %s\n", is_faulty(page, field) ? '!' : ' ', field->name,
                   field->at, word_of(dump, page, field).text);
    if (is_node) {
        print_picture(dump, page);
        print_entries(dump, page);
    } else if (page->kind == BPT_PAGE_UNKNOWN || page->kind == BPT_PAGE_FREE) {
        uint32_t skip = dump->image.format.pointer_width;
        if (!bpt_all_zero(page->bytes + skip, dump->image.format.page_size - skip))
            puts("  --as leaf, --as internal and --hex show the other bytes");
    }
}

void print_page(const Dump *dump, const Page *page)
{
    print_title(dump, page);
    (dump->settings->hex ? print_hex : print_fields)(dump, page);
    for (size_t i = 0; i < page->finding_count; i++) {
        show_finding(stdout, "", &page->findings[i]);
        if (i + 1 == page->finding_count || page->findings[i + 1].code != page->findings[i].code)
            show_advice(stdout, "", &page->findings[i], NULL);
    }
}
