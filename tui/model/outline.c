/* The rows of the tree pane. */
#include "model/outline.h"
#include "read/read.h"

size_t outline_parent(const Outline *outline, size_t row)
{
    uint32_t depth = outline->items[row].visit.depth;
    while (row-- > 0)
        if (outline->items[row].visit.depth < depth)
            return row;
    return NO_ROW;
}

static OutlineRow read_row(bpt_image *image, bpt_visit visit, const uint64_t *ancestors)
{
    uint8_t bytes[BPT_MAX_PAGE];
    OutlineRow row = {visit, {0, 0}, false};
    bpt_arrive(image, &row.visit, ancestors, bytes);
    if (!row.visit.node.bytes)
        return row;
    row.first_key = bpt_node_key(&row.visit.node, 0);
    row.visit.node.bytes = NULL;
    return row;
}

bool row_can_unfold(const OutlineRow *row)
{
    return row->visit.arrival == BPT_ARRIVED && !row->visit.node.is_leaf;
}

void outline_unfold(Outline *outline, bpt_image *image, size_t row)
{
    uint8_t bytes[BPT_MAX_PAGE];
    uint64_t ancestors[BPT_MAX_HEIGHT] = {0};
    bpt_visit parent = outline->items[row].visit;
    if (outline->items[row].unfolded || !row_can_unfold(&outline->items[row]))
        return;
    for (size_t above = row; above != NO_ROW; above = outline_parent(outline, above))
        ancestors[outline->items[above].visit.depth] = outline->items[above].visit.link.page;
    bpt_image_read(image, parent.link.page, bytes);
    parent.node = bpt_node_view(&image->format, bytes, false);
    uint32_t children = parent.node.count + 1;
    cli_need(BPT_RESERVE(*outline, children) ? outline : NULL);
    OutlineRow *first = outline->items + row + 1;
    memmove(first + children, first, (outline->count - row - 1) * sizeof *first);
    for (uint32_t i = 0; i < children; i++)
        first[i] = read_row(image, bpt_visit_child(&parent, i, image->pages), ancestors);
    outline->count += children;
    outline->items[row].unfolded = true;
}

void outline_fold(Outline *outline, size_t row)
{
    size_t end = row + 1;
    while (end < outline->count &&
           outline->items[end].visit.depth > outline->items[row].visit.depth)
        end++;
    memmove(outline->items + row + 1, outline->items + end,
            (outline->count - end) * sizeof(OutlineRow));
    outline->count -= end - row - 1;
    outline->items[row].unfolded = false;
}

void outline_load(Outline *outline, bpt_image *image)
{
    BPT_VEC(uint64_t) unfolded = {0};
    for (size_t i = 0; i < outline->count; i++)
        if (outline->items[i].unfolded)
            CLI_PUSH(unfolded, outline->items[i].visit.link.page);
    outline->count = 0;
    bpt_visit root = bpt_visit_root(image);
    if (root.link.state != BPT_LINK_NONE)
        CLI_PUSH(*outline, read_row(image, root, NULL));
    for (size_t row = 0; row < outline->count; row++) {
        size_t at = 0;
        while (at < unfolded.count && unfolded.items[at] != outline->items[row].visit.link.page)
            at++;
        if (row == 0 || at < unfolded.count)
            outline_unfold(outline, image, row);
        if (at < unfolded.count) /* once only, or a page with many parents would multiply */
            unfolded.items[at] = unfolded.items[--unfolded.count];
    }
    free(unfolded.items);
}

/* Of two pointers to one page, the one whose range suits the page is the true one. */
static size_t find_child(const Outline *outline, size_t parent, uint64_t page)
{
    uint32_t depth = outline->items[parent].visit.depth;
    size_t found = NO_ROW;
    for (size_t i = parent + 1; i < outline->count && outline->items[i].visit.depth > depth; i++) {
        const OutlineRow *row = &outline->items[i];
        if (row->visit.depth == depth + 1 && bpt_link_is(row->visit.link, page) &&
            (found == NO_ROW || bpt_range_holds(&row->visit.range, row->first_key)))
            found = i;
    }
    return found;
}

size_t outline_reveal(Outline *outline, bpt_image *image, const uint64_t *pages, size_t count)
{
    size_t row = count > 0 && outline->count > 0 && outline->items[0].visit.link.page == pages[0]
                     ? 0
                     : NO_ROW;
    for (size_t i = 1; i < count && row != NO_ROW; i++) {
        outline_unfold(outline, image, row);
        row = find_child(outline, row, pages[i]);
    }
    return row;
}

Route outline_route(const Outline *outline, size_t row)
{
    Route route = {outline->items[row].visit.depth, {0}};
    for (; outline->items[row].visit.depth > 0; row = outline_parent(outline, row))
        route.children[outline->items[row].visit.depth - 1] =
            (uint16_t)outline->items[row].visit.index;
    return route;
}

size_t outline_follow(Outline *outline, bpt_image *image, const Route *route)
{
    size_t row = 0;
    for (uint32_t depth = 1; depth <= route->depth; depth++) {
        outline_unfold(outline, image, row);
        size_t child = row + 1;
        while (child < outline->count && outline->items[child].visit.depth >= depth &&
               (outline->items[child].visit.depth > depth ||
                outline->items[child].visit.index != route->children[depth - 1]))
            child++;
        if (child == outline->count || outline->items[child].visit.depth != depth)
            break;
        row = child;
    }
    return row;
}
