/* The header, the file's length, and what lies beside the file. */
#include "check/checker.h"
#include "format/has.h"
#include "io/state.h"
#include "read/read.h"

static const char *overwriting_node(bpt_checker *checker)
{
    uint8_t bytes[BPT_MAX_PAGE];
    bpt_image *image = checker->image;
    if (bpt_has_meta_page(checker->format) || checker->header.page_count == image->pages ||
        checker->header.root.state == BPT_LINK_PAGE)
        return NULL;
    bpt_image_read(image, 0, bytes);
    bpt_page_kind kind = bpt_page_kind_of(checker->format, bytes, image->pages);
    bpt_node node = bpt_node_view(checker->format, bytes, kind == BPT_PAGE_LEAF);
    if (kind == BPT_PAGE_UNKNOWN || node.count == 0 || node.count != node.stored_count)
        return NULL;
    return node.is_leaf ? "a leaf" : "an internal node";
}

static bool report_lost_header(bpt_checker *checker)
{
    const bpt_format *format = checker->format;
    const char *node = overwriting_node(checker);
    if (node)
        REPORT(checker, BPT_HEADER_OVERWRITTEN, AT_PAGE(0), .found = node, .expected = "a header");
    else if (checker->image->meta_missing)
        REPORT(checker, BPT_HEADER_NO_META, AT_PAGE(format->meta_page),
               .found = !format->meta_page      ? "only nodes"
                        : checker->header.blank ? "a blank page"
                                                : "junk",
               .expected = "a meta page");
    else if (checker->header.blank && checker->image->pages > 1)
        REPORT(checker, BPT_HEADER_ZEROED, AT_PAGE(0), .expected = "a header",
               .found = bpt_word_plural(checker->image->pages - 1, "more page", "more pages").text);
    return checker->report->errors > 0;
}

static void check_page_count(bpt_checker *checker)
{
    uint64_t stored = checker->header.page_count, pages = checker->image->pages;
    if (stored != pages)
        REPORT(checker, BPT_HEADER_PAGE_COUNT, AT_FIELD(0, checker->format->header.page_count),
               .expected = bpt_word_number(pages).text, .found = bpt_word_number(stored).text,
               .detail = stored + 1 == pages ? "; it leaves out the header" : "");
}

static void report_last_page(bpt_checker *checker, bpt_code code, const char *detail)
{
    uint64_t last = checker->image->pages - 1;
    REPORT(checker, code, AT_PAGE(last),
           .found = bpt_word_number(bpt_bytes_present(checker->image, last)).text,
           .expected = bpt_word_number(bpt_page_length(checker->format, last)).text,
           .detail = detail);
}

void bpt_report_cut(bpt_checker *checker, const bpt_visit *visit)
{
    const bpt_node *node = &visit->node;
    uint32_t gone = 0;
    for (uint32_t i = 0; node->is_leaf && i < node->count; i++)
        gone += !bpt_node_value(node, i).data;
    checker->report->whole = false;
    report_last_page(checker, BPT_HEADER_CUT_SHORT,
                     node->cut == BPT_CUT_ENTRIES ? "keys"
                     : gone                       ? bpt_word_plural(gone, "value", "values").text
                                                  : "its sibling link");
}

void bpt_check_last_page(bpt_checker *checker)
{
    uint64_t last = checker->image->pages - 1;
    if (bpt_bytes_present(checker->image, last) < bpt_page_length(checker->format, last) &&
        !checker->report->counts[BPT_HEADER_CUT_SHORT])
        report_last_page(checker, BPT_HEADER_SHORT_PAGE, NULL);
}

void bpt_check_header(bpt_checker *checker)
{
    const bpt_format *format = checker->format;
    const bpt_header *header = &checker->header;
    checker->header_lost = report_lost_header(checker);
    if (checker->header_lost) {
        checker->report->whole = false;
        return;
    }
    check_page_count(checker);
    bpt_notice_null(checker, header->root);
    if (header->magic != format->magic)
        REPORT(checker, BPT_HEADER_MAGIC, AT_FIELD(0, format->header.magic),
               .found = bpt_word_number(header->magic).text,
               .expected = bpt_word_number(format->magic).text);
    bpt_key_type recorded = (bpt_key_type)(BPT_KEY_I32 + header->key_type_code);
    if (bpt_has(format->header.key_type_code) && recorded != format->key_type)
        REPORT(
            checker, BPT_HEADER_KEY_TYPE, AT_FIELD(format->meta_page, format->header.key_type_code),
            .found = recorded <= BPT_KEY_STRING ? bpt_key_type_name(recorded) : "of no known type",
            .expected = bpt_key_type_name(format->key_type));
    if (bpt_root_is_unwritten(checker->image, header))
        REPORT(checker, BPT_HEADER_ROOT_UNWRITTEN, AT_FIELD(format->meta_page, format->header.root),
               .found = bpt_link_word(header->root).text, .expected = "none");
}

void bpt_check_journal(bpt_checker *checker)
{
    const struct bpt_file_state *state = checker->image->file.state;
    if (!state || checker->options->own_journal)
        return;
    if (state->undo_pending)
        REPORT(checker, BPT_JOURNAL_UNDO_PENDING, AT_PAGE(0));
    if (state->journal >= BPT_LEFTOVER_UNFINISHED)
        REPORT(checker,
               state->journal == BPT_LEFTOVER_FOREIGN ? BPT_JOURNAL_FOREIGN
                                                      : BPT_JOURNAL_UNFINISHED,
               AT_PAGE(0));
    else if (state->journal != BPT_LEFTOVER_NONE)
        REPORT(checker, BPT_JOURNAL_LEFTOVER, AT_PAGE(0),
               .detail = state->journal == BPT_LEFTOVER_IN_USE ? "which a writer has open now"
                                                               : "but every update is complete");
}
