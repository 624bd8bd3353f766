/* Following one path from a node down to a leaf. */
#include "read/read.h"

typedef struct {
    bpt_aim aim;
    bpt_key key;
    bool keep_left; /* at a separator equal to the key */
} Direction;

static uint32_t choose(const bpt_node *node, Direction direction)
{
    if (direction.aim != BPT_AIM_KEY)
        return direction.aim == BPT_AIM_FIRST ? 0 : node->count;
    return node->is_leaf || direction.keep_left ? bpt_node_rank_before(node, direction.key)
                                                : bpt_node_rank_after(node, direction.key);
}

void bpt_arrive(bpt_image *image, bpt_visit *visit, const uint64_t *ancestors, uint8_t *bytes)
{
    visit->arrival = visit->link.state != BPT_LINK_PAGE ? BPT_BAD_LINK
                     : visit->depth >= BPT_MAX_HEIGHT   ? BPT_TOO_DEEP
                                                        : BPT_ARRIVED;
    for (uint32_t i = 0; visit->arrival == BPT_ARRIVED && i < visit->depth; i++)
        visit->arrival = ancestors[i] == visit->link.page ? BPT_CYCLE : BPT_ARRIVED;
    if (visit->arrival != BPT_ARRIVED)
        return;
    bpt_image_read(image, visit->link.page, bytes);
    bpt_visit_read(image, visit, bytes);
}

static bool descend(bpt_image *image, bpt_visit start, Direction direction, bpt_path *path)
{
    uint64_t ancestors[BPT_MAX_HEIGHT];
    path->length = 0;
    path->found = false;
    path->end = start;
    for (;;) {
        bpt_arrive(image, &path->end, ancestors, path->bytes);
        if (path->end.arrival != BPT_ARRIVED)
            return false;
        ancestors[path->length] = path->end.link.page;
        const bpt_node *node = &path->end.node;
        uint32_t index = choose(node, direction);
        path->steps[path->length++] =
            (bpt_path_step){path->end.link.page, index, node->count, path->end.range};
        if (node->is_leaf) {
            path->leaf = *node;
            path->found = direction.aim == BPT_AIM_KEY && index < node->count &&
                          bpt_key_equal(bpt_node_key(node, index), direction.key) &&
                          !bpt_node_is_deleted(node, index);
            return true;
        }
        path->end = bpt_visit_child(&path->end, index, image->pages);
    }
}

bool bpt_path_ends_deleted(const bpt_path *path, bpt_key key)
{
    uint32_t index = path->steps[path->length - 1].index;
    return !path->found && index < path->leaf.count &&
           bpt_key_equal(bpt_node_key(&path->leaf, index), key);
}

bool bpt_descend(bpt_image *image, bpt_link from, bpt_page_kind kind, bpt_aim aim, bpt_key key,
                 bpt_path *path)
{
    bpt_visit start = {.link = from, .expected = kind};
    if (aim == BPT_AIM_KEY && image->format.inclusive_separators &&
        descend(image, start, (Direction){aim, key, true}, path) && path->found)
        return true;
    return descend(image, start, (Direction){aim, key, false}, path);
}
