/* The header, the file's length, and what lies beside the file. */
#include "check/checker.h"
#include "io/files.h"
#include "io/journal.h"
#include "io/undo.h"

static const char *overwriting_node(bpt_checker *checker)
{
    uint8_t bytes[BPT_MAX_PAGE];
    bpt_image *image = checker->image;
    if (checker->format->meta_page || checker->header.page_count == image->pages ||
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
    else if (format->meta_page && checker->image->meta_missing)
        REPORT(checker, BPT_HEADER_NO_META, AT_PAGE(format->meta_page),
               .found = checker->header.blank ? "a blank page" : "junk", .expected = "a meta page");
    else if (checker->header.blank && checker->image->pages > 1)
        REPORT(checker, BPT_HEADER_ZEROED, AT_PAGE(0), .expected = "a header",
               .found = bpt_word_plural(checker->image->pages - 1, "more page", "more pages").text);
    return checker->report->errors > 0;
}

static void check_length(bpt_checker *checker)
{
    const bpt_image *image = checker->image;
    const bpt_format *format = checker->format;
    uint64_t last = image->pages - 1, present = image->file.size - bpt_page_offset(format, last);
    uint64_t stored = checker->header.page_count;
    if (stored != image->pages && !checker->header_lost)
        REPORT(checker, BPT_HEADER_PAGE_COUNT, AT_FIELD(0, format->header.page_count),
               .expected = bpt_word_number(image->pages).text,
               .found = bpt_word_number(stored).text,
               .detail = stored + 1 == image->pages ? "; it leaves out the header" : "");
    if (present < bpt_page_length(format, last))
        REPORT(checker, BPT_HEADER_SHORT_PAGE, AT_PAGE(last),
               .found = bpt_word_number(present).text,
               .expected = bpt_word_number(bpt_page_length(format, last)).text);
}

void bpt_check_header(bpt_checker *checker)
{
    const bpt_format *format = checker->format;
    const bpt_header *header = &checker->header;
    checker->header_lost = report_lost_header(checker);
    check_length(checker);
    if (checker->header_lost) {
        checker->report->whole = false;
        return;
    }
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
    bpt_file *file = &checker->image->file;
    bpt_journal_state state = BPT_STATE_VOID;
    if (checker->report->errors && bpt_undo_is_pending(file))
        REPORT(checker, BPT_JOURNAL_UNDO_PENDING, AT_PAGE(0));
    if (checker->options->own_journal || !bpt_journal_leftover(file, &state))
        return;
    if (bpt_file_has_writer(file))
        REPORT(checker, BPT_JOURNAL_LEFTOVER, AT_PAGE(0), .detail = "which a writer has open now");
    else if (state == BPT_STATE_PARTIAL || state == BPT_STATE_FOREIGN)
        REPORT(checker, state == BPT_STATE_PARTIAL ? BPT_JOURNAL_UNFINISHED : BPT_JOURNAL_FOREIGN,
               AT_PAGE(0));
    else
        REPORT(checker, BPT_JOURNAL_LEFTOVER, AT_PAGE(0), .detail = "but no update is half made");
}
