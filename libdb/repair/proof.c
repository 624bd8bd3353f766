/*
 * Which key ranges are proved whole. At the start none is, and whatever stays unproved is declared
 * as "may be lost". Only a witness proves anything. That is a live leaf whose keys ascend, with no
 * sign that the page is old, and
 *   - whose keys fit the place that its parent gives it, or
 *   - which lies on the chain, clear of the live leaves beside it.
 *
 * A witness proves the keys from its first to its last. It proves the gap beside it
 *   - up to the next witness, if it links to that one and no live leaf has keys between, or
 *   - up to the separator that ends its place, if it fits there and its link hides no leaf.
 *
 * Invariants:
 *   1. No kind of damage is named here. A page that is no witness proves nothing, whatever is wrong
 *      with it, so its place is declared unless the chain passes over it.
 *   2. A declared range ends at a separator wherever a witness confirms one.
 *   3. The result does not depend on which doubtful records are then kept or set aside.
 */
#include "format/has.h"
#include "repair/salvage.h"

typedef struct {
    bpt_salvage *salvage;
    bool tree_is_regular;    /* no internal page stands where a leaf may belong */
    bool no_page_is_missing; /* each is a node, is free, or is unreadable for a known reason */
    const bpt_leaf *passed;  /* the first live leaf since the last witness that has later keys */
} Proof;

static Proof survey_pages(bpt_salvage *salvage)
{
    const bpt_format *format = &salvage->image->format;
    const uint32_t explained = MARK_WAS_INTERNAL | MARK_NAMES_A_PAGE | MARK_IN_CHAIN;
    Proof proof = {salvage, !salvage->check.counts[BPT_DEPTH_UNEVEN],
                   salvage->header.page_count <= salvage->image->pages ||
                       bpt_header_is_lost(&salvage->check),
                   NULL};
    for (uint64_t page = 1; page < salvage->image->pages; page++) {
        uint32_t cell = bpt_cell_of(salvage, page), marks = bpt_marks_of(salvage, page);
        bool is_node = bpt_cell_kind(cell) != BPT_PAGE_UNKNOWN && !(cell & BPT_CELL_BROKEN),
             is_top = bpt_has_meta_page(format) &&
                      (page == format->meta_page || page == salvage->header.root.page);
        proof.tree_is_regular &= !(marks & MARK_OUT_OF_PLACE);
        proof.no_page_is_missing &= is_node || is_top || cell & BPT_CELL_FREE || marks & explained;
    }
    proof.no_page_is_missing &= proof.tree_is_regular;
    return proof;
}

/* A merge that did not relink leaves a link to a leaf whose keys have all moved to the left. */
static bool was_merged_into(const bpt_leaf *target, const bpt_leaf *leaf)
{
    return !bpt_key_less(leaf->last, target->last) && !bpt_key_less(target->last, leaf->first);
}

/* Whether the link shows, or is wrong in a way that shows, that the tree leaves out no leaf. */
static bool link_hides_no_leaf(const Proof *proof, const bpt_leaf *leaf)
{
    const bpt_salvage *salvage = proof->salvage;
    const bpt_image *image = salvage->image;
    const bpt_leaf *target = bpt_sibling_of(salvage, leaf);
    if (bpt_link_follows_tree(leaf))
        return true;
    if (leaf->sibling >= image->pages) /* no split has got that far */
        return proof->tree_is_regular && leaf->sibling >= salvage->header.page_count &&
               leaf->sibling > bpt_grown_pages(&image->format, image->pages);
    if (leaf->sibling && !(bpt_cell_of(salvage, leaf->sibling) & BPT_CELL_IN_TREE))
        return target && was_merged_into(target, leaf);
    return leaf->sibling ? proof->tree_is_regular : proof->no_page_is_missing;
}

static bool fits_its_place(const bpt_leaf *leaf)
{
    return leaf && leaf->standing == LEAF_LIVE && leaf->keys == KEYS_FIT;
}

static bool links_across(const bpt_leaf *before, const bpt_leaf *after)
{
    return !before->cut && (after ? before->sibling == after->page : before->ends_chain);
}

/* The keys between two witnesses that neither proves. NULL is an end of the key line. */
static void declare_gap(const Proof *proof, const bpt_leaf *before, const bpt_leaf *after)
{
    bpt_salvage *salvage = proof->salvage;
    bpt_range gap = {{before ? BPT_OPEN : BPT_UNBOUNDED, before ? before->last : (bpt_key){0, 0}},
                     {after ? BPT_OPEN : BPT_UNBOUNDED, after ? after->first : (bpt_key){0, 0}}};
    bool skips_keys = proof->passed && bpt_range_holds(&gap, proof->passed->first);
    /* A link to none is also what zeros read as, so it does not overrule the tree. */
    if (before && links_across(before, after) && !skips_keys && (after || !fits_its_place(before)))
        return;
    bool proves_up = fits_its_place(before) && before->exact_high && !before->cut &&
                     link_hides_no_leaf(proof, before),
         are_neighbours = before && after && before->next == after->page,
         proves_down = fits_its_place(after) && after->exact_low && (proves_up || !are_neighbours);
    if (proves_up && (after ? proves_down && are_neighbours : !before->place.high.kind))
        return;
    if (proves_down && !before && after->place.low.kind == BPT_UNBOUNDED)
        return;
    bpt_range wide = gap;
    if (proves_up && before->place.high.kind && bpt_range_holds(&wide, before->place.high.key))
        gap.low = (bpt_bound){BPT_CLOSED, before->place.high.key};
    if (proves_down && after->place.low.kind && bpt_range_holds(&wide, after->place.low.key))
        gap.high = (bpt_bound){salvage->image->format.inclusive_separators ? BPT_CLOSED : BPT_OPEN,
                               after->place.low.key};
    bpt_note_range(salvage, &salvage->gaps, gap);
}

static const bpt_leaf *next_live(const bpt_salvage *salvage, size_t from)
{
    while (from < salvage->leaves.count && !bpt_leaf_is_kept(&salvage->leaves.items[from]))
        from++;
    return from < salvage->leaves.count ? &salvage->leaves.items[from] : NULL;
}

static bool is_evidence(const bpt_leaf *previous, const bpt_leaf *leaf, const bpt_leaf *next)
{
    if (leaf->may_be_old || leaf->keys > KEYS_MISPLACED)
        return false;
    if (leaf->count == 0) /* with no key to fit, both its links must vouch for it */
        return leaf->parent && !leaf->has_wrong_parent && !leaf->cut && bpt_link_follows_tree(leaf);
    return leaf->keys == KEYS_FIT ||
           ((!previous || bpt_key_less(previous->last, leaf->first)) &&
            (!next || bpt_key_less(leaf->last, next->first)) && links_across(leaf, next));
}

/* No link leads to the first leaf, so only a count of all pages shows that none came before it. */
static bool is_first_leaf(const Proof *proof, const bpt_leaf *leaf)
{
    for (const bpt_leaf *other = proof->salvage->leaves.items; other < leaf; other++)
        if (other->standing != LEAF_UNUSED)
            return false;
    return proof->no_page_is_missing && !fits_its_place(leaf);
}

void bpt_find_gaps(bpt_salvage *salvage)
{
    Proof proof = survey_pages(salvage);
    const bpt_leaf *witness = NULL, *previous = NULL, *next = NULL;
    for (const bpt_leaf *leaf = next_live(salvage, 0); leaf; previous = leaf, leaf = next) {
        size_t index = (size_t)(leaf - salvage->leaves.items);
        next = next_live(salvage, index + 1);
        if (!is_evidence(previous, leaf, next)) {
            if (!proof.passed && leaf->count && witness && bpt_key_less(witness->last, leaf->first))
                proof.passed = leaf;
            continue;
        }
        if (witness || !is_first_leaf(&proof, leaf))
            declare_gap(&proof, witness, leaf);
        proof.passed = NULL;
        salvage->leaves.items[index].keeps_misplaced = true;
        witness = witness && bpt_key_less(leaf->last, witness->last) ? witness : leaf;
    }
    /* Without a leaf, only a sound header can say that the table is empty. */
    if (previous || salvage->holes.count || !salvage->check.whole)
        declare_gap(&proof, witness, NULL);
    bpt_ranges_normalize(&salvage->gaps);
}
