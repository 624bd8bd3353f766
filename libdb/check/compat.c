/* Could an engine that follows another format to the letter open, search and change this file? */
#include "check/checker.h"
#include "format/deleted.h"
#include "format/has.h"
#include "format/index_layout.h"

static const struct {
    uint32_t trait;
    bpt_code code;
    const char *without, *with;
} differences[] = {
    {BPT_TRAIT_SLOT16, BPT_COMPAT_SLOT_WIDTH, "12", "16"},
    {BPT_TRAIT_BYTE_POINTERS, BPT_COMPAT_POINTERS, "page numbers", "byte offsets"},
    {BPT_TRAIT_BODY_OFFSETS, BPT_COMPAT_OFFSETS, "the start of the page", "byte 128"},
    {BPT_TRAIT_UNSIGNED_KEYS, BPT_COMPAT_KEY_ORDER, "signed", "unsigned"},
};

static bpt_word magic_word(const bpt_format *format)
{
    if (format->traits & BPT_TRAIT_MAGIC)
        return bpt_wordf("the magic number %s", bpt_word_number(format->magic).text);
    return bpt_wordf("no magic number");
}

static const char *base_text(bpt_base base)
{
    static const char *const texts[] = {"a table with slotted leaves",
                                        "a table with fixed 128-byte records", "a BadgerDB index"};
    return texts[base];
}

static void compare_traits(bpt_checker *checker, const char *name)
{
    const bpt_format *have = checker->format, *want = checker->options->expect;
    uint32_t differing = (have->traits ^ want->traits) & ~(have->open | want->open);
    if (have->base != want->base)
        differing &= BPT_TRAIT_BYTE_POINTERS | BPT_TRAIT_UNSIGNED_KEYS;
    else if (!((have->open | want->open) & BPT_TRAIT_MAGIC) &&
             (have->magic != want->magic || differing & BPT_TRAIT_MAGIC))
        REPORT(checker, BPT_COMPAT_MAGIC, AT_PAGE(0), .found = magic_word(have).text,
               .expected = magic_word(want).text, .detail = name);
    for (size_t i = 0; i < BPT_COUNT(differences); i++) {
        bool has = have->traits & differences[i].trait;
        if (differing & differences[i].trait)
            REPORT(checker, differences[i].code, AT_PAGE(0),
                   .found = has ? differences[i].with : differences[i].without,
                   .expected = has ? differences[i].without : differences[i].with, .detail = name);
    }
    if (checker->report->deleted && differing & have->traits & BPT_DELETION_TRAITS)
        REPORT(checker, BPT_COMPAT_DELETED, AT_PAGE(0), .detail = name,
               .found = bpt_word_plural(checker->report->deleted, "record is", "records are").text,
               .expected = bpt_trait_names(have->traits & BPT_DELETION_TRAITS).text);
    if (have->traits & ~want->traits & BPT_TRAIT_NULL_ONES)
        REPORT(checker, BPT_COMPAT_NULL, AT_PAGE(0), .found = "all-ones", .expected = "0",
               .detail = name);
}

static void compare_index(bpt_checker *checker, const char *name)
{
    const bpt_format *have = checker->format, *want = checker->options->expect;
    bool same_key = want->open & BPT_OPEN_KEY_TYPE || have->key_type == want->key_type;
    bool same_layout = bpt_index_layouts_agree(have, want);
    bpt_word wanted = want->open & BPT_OPEN_KEY_TYPE ? bpt_wordf("badger,layout=%c", want->family)
                                                     : bpt_wordf("%s", name);
    if (!same_key || !(same_layout || have->open & BPT_OPEN_LAYOUT))
        REPORT(checker, BPT_COMPAT_LAYOUT, AT_PAGE(have->meta_page),
               .found = bpt_format_name(have).text, .expected = wanted.text, .detail = wanted.text);
}

/* What is only a warning on its own, because the records are safe, stops a strict engine. */
static void promote_warnings(bpt_checker *checker, const char *name)
{
    const uint64_t *counts = checker->report->counts;
    const struct {
        uint64_t count;
        bpt_code code;
        const char *one, *many;
    } counted[] = {
        {checker->odd_values, BPT_COMPAT_VALUE_SIZE, "value is", "values are"},
        {counts[BPT_SLOT_COUNT], BPT_COMPAT_SLOT_COUNT, "leaf has", "leaves have"},
        {counts[BPT_SLOT_HOLE], BPT_COMPAT_HOLES, "leaf has", "leaves have"},
        {counts[BPT_FILL_EMPTY], BPT_COMPAT_EMPTY_PAGE, "page has", "pages have"},
    };
    for (size_t i = 0; i < BPT_COUNT(counted); i++)
        if (counted[i].count)
            REPORT(checker, counted[i].code, AT_PAGE(0), .expected = "none", .detail = name,
                   .found =
                       bpt_word_plural(counted[i].count, counted[i].one, counted[i].many).text);
    if (counts[BPT_HEADER_PAGE_COUNT])
        REPORT(checker, BPT_COMPAT_PAGE_COUNT, AT_FIELD(0, checker->format->header.page_count),
               .detail = name, .found = bpt_word_number(checker->header.page_count).text,
               .expected = bpt_word_number(checker->image->pages).text);
    const char *missing = counts[BPT_HEADER_SHORT_PAGE]       ? "the last page is short"
                          : counts[BPT_HEADER_ROOT_UNWRITTEN] ? "the root was never written"
                          : counts[BPT_FREELIST_PAST_END]
                              ? "the free list names a page past the end"
                              : NULL;
    if (missing)
        REPORT(checker, BPT_COMPAT_MISSING_PAGE, AT_PAGE(0), .found = missing,
               .expected = "whole pages", .detail = name);
}

void bpt_check_compatibility(bpt_checker *checker)
{
    const bpt_format *have = checker->format, *want = checker->options->expect;
    bpt_word name = bpt_format_name(want);
    if (have->base != want->base)
        REPORT(checker, BPT_COMPAT_BASE, AT_PAGE(0), .found = base_text(have->base),
               .expected = base_text(want->base),
               .detail = bpt_has_record_ids(want) ? "badger" : name.text);
    if (!bpt_has_record_ids(have) && !bpt_has_record_ids(want))
        compare_traits(checker, name.text);
    else if (have->base == want->base)
        compare_index(checker, name.text);
    promote_warnings(checker, name.text);
}
