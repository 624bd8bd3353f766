/* A tree as text. */
#include "common/show.h"

typedef struct {
    uint64_t levels, lines;
    int32_t status;
} TreeListing;

bpt_word node_word(const bpt_visit *visit)
{
    const bpt_node *node = &visit->node;
    if (visit->arrival == BPT_BAD_LINK)
        return bpt_link_word(visit->link);
    if (visit->arrival != BPT_ARRIVED)
        return bpt_wordf("%s %s", bpt_link_word(visit->link).text,
                         bpt_arrival_text(visit->arrival));
    bpt_key_type type = node->format->key_type;
    bpt_word word = bpt_wordf("%s %" PRIu64 ": %s", node->is_leaf ? "leaf" : "internal",
                              visit->link.page, bpt_word_plural(node->count, "key", "keys").text);
    for (uint32_t i = 0; i < node->count; i++) {
        const uint32_t listed = bpt_key_is_integer(type) ? 5 : 2;
        if (node->count <= listed || i == 0 || i + 1 == node->count)
            bpt_append(word.text, sizeof word.text, "%s%s",
                       i == 0                  ? ": "
                       : node->count <= listed ? ", "
                                               : " .. ",
                       bpt_key_word(type, bpt_node_key(node, i)).text);
    }
    return word;
}

static bpt_step print_node(void *context, const bpt_visit *visit)
{
    TreeListing *listing = context;
    bool broken = visit->arrival != BPT_ARRIVED, cut = visit->depth + 1 >= listing->levels;
    printf("%*s%s%s%s\n", 2 * (int32_t)visit->depth, "", broken ? "!! " : "", node_word(visit).text,
           !broken && cut && !visit->node.is_leaf ? " (+)" : "");
    listing->lines++;
    listing->status |= broken ? EXIT_FAULTS : EXIT_FINE;
    return ferror(stdout) ? BPT_WALK_STOP : cut ? BPT_WALK_PAST : BPT_WALK_INTO;
}

int32_t show_tree(bpt_image *image, uint64_t levels)
{
    TreeListing listing = {levels, 0, EXIT_FINE};
    bpt_error error;
    if (bpt_walk(image, NULL, print_node, &listing, &error) != BPT_OK)
        return cli_fail(&error);
    if (listing.lines == 0)
        puts("the tree is empty");
    return listing.status;
}
