/* Refusing an index whose best layout is not good enough. */
#include "detect/index/fit.h"

enum {
    SLIGHT_LEAD = 4
};

/* Where the page has the numbers of two neighbouring leaves side by side, or of its first child. */
static uint32_t find_children(const bpt_sample *sample, const bpt_fit *fit, const uint8_t *bytes)
{
    const uint32_t first_child = fit->format.internal.items.at;
    for (uint32_t step = 0; step < BPT_MAX_PAGE; step += 4) {
        const uint32_t at = (first_child + step) % BPT_MAX_PAGE;
        uint64_t page = bpt_get32(bytes + at);
        if (bpt_names_page(sample, &fit->format, page) &&
            (step == 0 || bpt_chain_crosses(sample, &fit->format, bytes, at)))
            return at;
    }
    return BPT_MAX_PAGE;
}

/* A piece of a leaf, whose record ids are full of small numbers that are not children. */
static bool holds_record_ids(const uint8_t *bytes)
{
    const uint32_t telling = 32, size = telling * BPT_RECORD_ID_SIZE;
    for (uint32_t at = 0; at + size <= BPT_MAX_PAGE; at += 4)
        if (bpt_id_run(bytes, at, at + size) == telling)
            return true;
    return false;
}

/* A page that the layout cannot read but that names most of its leaves, as their parent would. */
static const uint8_t *unread_parent(const bpt_sample *sample, const bpt_fit *fit)
{
    for (uint32_t i = 0; i < sample->count && fit->nodes[0] == 0; i++) {
        uint32_t named = 0;
        if (fit->kinds[i] || sample->page[i] == fit->format.meta_page ||
            holds_record_ids(sample->bytes[i]))
            continue;
        for (uint32_t leaf = 0; leaf < sample->count; leaf++)
            named += fit->kinds[leaf] && bpt_page_holds_word(sample->bytes[i], sample->page[leaf]);
        if (named > 0 && named * 4 >= fit->nodes[1] * 3)
            return sample->bytes[i];
    }
    return NULL;
}

/* Inference finds the keys beside any array of children, unless they have been destroyed. */
static bpt_status judge_unread_parent(bpt_image *image, const bpt_sample *sample,
                                      const bpt_fit *fit, bpt_error *error)
{
    const uint8_t *parent = unread_parent(sample, fit);
    const bpt_node_layout *layout = &fit->format.internal;
    uint32_t at = parent ? find_children(sample, fit, parent) : layout->items.at;
    if (at == BPT_MAX_PAGE)
        return bpt_refuse_reading(image, "its leaves, but not the page above them", error);
    if (at < layout->items.at || at > bpt_column_at(layout->items, layout->capacity))
        image->format.known_height = 1;
    return BPT_OK;
}

/* Any struct of numbers is full of zero bytes, unlike junk. */
static bool has_foreign_page(const bpt_sample *sample, const bpt_fit *fit)
{
    for (uint32_t i = 0; i < sample->count; i++) {
        uint32_t zeros = 0;
        for (uint32_t at = 0; at < BPT_MAX_PAGE; at++)
            zeros += sample->bytes[i][at] == 0;
        if (zeros > BPT_MAX_PAGE / 10 && sample->page[i] != fit->format.meta_page)
            return true;
    }
    return false;
}

static bpt_status refuse_tie(const bpt_sample *sample, const bpt_fit *a, const bpt_fit *b,
                             bpt_error *error)
{
    return bpt_fail(error, BPT_NOT_A_TABLE,
                    "%s: %s and %s fit equally well but give different entries; choose with "
                    "--format%s",
                    sample->file->path, bpt_format_name(&a->format).text,
                    bpt_format_name(&b->format).text,
                    sample->relation ? "" : ", or give bptfsck the --relation");
}

bpt_status bpt_require_clear_winner(bpt_image *image, const bpt_sample *sample,
                                    const bpt_ranking *winner, const bpt_ranking *inference,
                                    bpt_error *error)
{
    const bpt_fit *best = &winner->best, *inferred = &inference->best;
    BPT_TRY(bpt_accept_reading(image, error));
    bool is_close = winner->has_rival && !best->format.family && best->filled == 1 &&
                    best->unnamed[1] > 0 && best->points - winner->rival.points <= SLIGHT_LEAD;
    /* The one key 1 is also a count and the key 0. Refusing the commonest index would help no one.
     */
    bool is_first_entry = best->format.family == 'S' && best->entries == 1 && best->doubts == 0;
    if (bpt_ranking_is_tied(winner) && is_first_entry)
        image->format.open |= BPT_OPEN_LAYOUT;
    else if (bpt_ranking_is_tied(winner) || is_close)
        return refuse_tie(sample, best, &winner->rival, error);
    if (inference->has_best && inferred->points == best->points &&
        inferred->digest != best->digest && bpt_fit_lacks_member(best))
        return refuse_tie(sample, best, inferred, error);
    if (best->nodes[0] + best->nodes[1] == 0 && has_foreign_page(sample, best))
        return bpt_refuse_reading(image, "only the meta page", error);
    BPT_TRY(judge_unread_parent(image, sample, best, error));
    if (!best->format.family && best->filled > 1 && best->chained == 0 && best->nodes[0] > 0)
        return bpt_refuse_reading(image,
                                  "its entries, but no member links the leaves, as when the "
                                  "struct is larger than a page",
                                  error);
    return BPT_OK;
}
