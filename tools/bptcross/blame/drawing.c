/* Laying pages out as rows of boxes, with lines to children and arrows to siblings. */
#include "bptcross/blame/drawing.h"

enum {
    MAX_IN_ROW = 6,
    MAX_ROWS = 8,
    BOX_HEIGHT = 66,
    ROW_STEP = 108,
    GAP = 34,
    MARGIN = 12,
    LETTER = 7 /* pixels, at the size that the page's style gives the text */
};

typedef struct {
    uint64_t page;
    uint32_t row, column;
    int32_t x, y;
    bool is_leaf, is_outside;
    bpt_word lines[3];
    bpt_link sibling;
} Box;

typedef struct {
    Tree *tree;
    BPT_VEC(Box) boxes;
    uint32_t in_row[MAX_ROWS + 1], rows;
    int32_t box_width, width;
} Picture;

static void add_page(Numbers *pages, int64_t page)
{
    if (page > 0 && find_number(pages, page) < 0)
        CLI_PUSH(*pages, page);
}

Numbers pages_to_draw(const Plan *plan, uint64_t extra)
{
    Numbers pages = {0};
    add_page(&pages, (int64_t)extra);
    for (const Level *level = plan->levels.items; level < plan->levels.items + plan->levels.count;
         level++) {
        const Numbers *order = &level->old_order;
        for (size_t i = 0; i < order->count; i++) {
            if (find_number(&level->sources, order->items[i]) < 0 &&
                order->items[i] != (int64_t)extra)
                continue;
            add_page(&pages, order->items[i]);
            if (level == plan->levels.items) {
                add_page(&pages, i > 0 ? order->items[i - 1] : 0);
                add_page(&pages, i + 1 < order->count ? order->items[i + 1] : 0);
            }
        }
    }
    return pages;
}

static const Box *box_of(const Picture *picture, uint64_t page)
{
    for (size_t i = 0; i < picture->boxes.count; i++)
        if (picture->boxes.items[i].page == page)
            return &picture->boxes.items[i];
    return NULL;
}

static void add_box(Picture *picture, uint64_t page, uint32_t row, bool is_outside)
{
    Tree *tree = picture->tree;
    View view;
    const bpt_node *node = view_as_marked(tree, page, &view);
    if (row > MAX_ROWS || picture->in_row[row] == MAX_IN_ROW || box_of(picture, page))
        return;
    Box box = {page,
               row,
               picture->in_row[row]++,
               .is_leaf = node->is_leaf && !is_outside,
               .is_outside = is_outside,
               .sibling = bpt_node_sibling(node, tree->image.pages)};
    box.lines[0] = page_word(page, box.is_leaf);
    box.lines[1] = !is_outside ? contents_word(node)
                               : bpt_wordf(is_free(tree, page) ? "free" : "not in the tree");
    if (!is_outside)
        box.lines[2] = bpt_wordf(
            "parent %s%s%s", bpt_link_word(bpt_node_parent(node, tree->image.pages)).text,
            box.is_leaf ? ", sibling " : "", box.is_leaf ? bpt_link_word(box.sibling).text : "");
    for (size_t i = 0; i < BPT_COUNT(box.lines); i++)
        picture->box_width = (int32_t)bpt_max((uint64_t)picture->box_width,
                                              LETTER * strlen(box.lines[i].text) + 2 * MARGIN);
    picture->rows = (uint32_t)bpt_max(picture->rows, row + 1);
    CLI_PUSH(picture->boxes, box);
}

static void choose_boxes(Picture *picture, const Tree *before, const Numbers *pages)
{
    const Tree *tree = picture->tree;
    Numbers shown = {0};
    for (size_t i = tree->nodes.count; i-- > 0;) { /* children before their parents */
        const Placed *node = &tree->nodes.items[i];
        int64_t page = (int64_t)node->page;
        if (find_number(pages, page) >= 0 || find_number(&shown, page) >= 0 ||
            (!is_in_tree(before, node->page) && shown.count < MAX_IN_ROW * MAX_ROWS)) {
            add_page(&shown, page);
            add_page(&shown, (int64_t)node->parent);
        }
    }
    for (size_t i = 0; i < tree->nodes.count; i++)
        if (find_number(&shown, (int64_t)tree->nodes.items[i].page) >= 0)
            add_box(picture, tree->nodes.items[i].page, tree->nodes.items[i].depth, false);
    for (size_t i = 0, row = picture->rows; i < pages->count; i++)
        if (!is_in_tree(tree, (uint64_t)pages->items[i]) && tree != before)
            add_box(picture, (uint64_t)pages->items[i], (uint32_t)row, true);
    free(shown.items);
}

static void place_boxes(Picture *picture)
{
    int32_t step = picture->box_width + GAP;
    for (uint32_t row = 0; row < picture->rows; row++)
        picture->width =
            (int32_t)bpt_max((uint64_t)picture->width, picture->in_row[row] * (uint64_t)step);
    for (size_t i = 0; i < picture->boxes.count; i++) {
        Box *box = &picture->boxes.items[i];
        box->x = (picture->width - (int32_t)picture->in_row[box->row] * step + GAP) / 2 +
                 (int32_t)box->column * step;
        box->y = MARGIN + (int32_t)box->row * ROW_STEP;
    }
}

/* A link to the box just on the right is a straight arrow. Any other is wrong or skips a gap. */
static void draw_sibling(Text *svg, const Picture *picture, const Box *box)
{
    const Box *to = box->is_leaf && box->sibling.state == BPT_LINK_PAGE
                        ? box_of(picture, box->sibling.page)
                        : NULL;
    int32_t width = picture->box_width, bottom = box->y + BOX_HEIGHT;
    if (to && to->row == box->row && to->column == box->column + 1)
        text_add(svg, "<path class=\"link\" d=\"M%d %dH%dm-7 -4l7 4l-7 4\"/>", box->x + width,
                 box->y + BOX_HEIGHT / 2, to->x);
    else if (to)
        text_add(svg, "<path class=\"link wrong\" d=\"M%d %dQ%d %d %d %d\"/>", box->x + width - 20,
                 bottom, (box->x + to->x + width) / 2, bottom + 30, to->x + 20,
                 to->row > box->row ? to->y : to->y + BOX_HEIGHT);
}

static void draw_box(Text *svg, Picture *picture, const Box *box, bool is_faulty)
{
    int32_t middle = picture->box_width / 2;
    Numbers children =
        box->is_leaf || box->is_outside ? (Numbers){0} : items_of(picture->tree, box->page, false);
    for (size_t i = 0; i < children.count; i++) {
        const Box *child = box_of(picture, (uint64_t)children.items[i]);
        if (child)
            text_add(svg, "<path class=\"link%s\" d=\"M%d %dL%d %d\"/>",
                     child->is_outside ? " wrong" : "", box->x + middle, box->y + BOX_HEIGHT,
                     child->x + middle, child->y);
    }
    free(children.items);
    draw_sibling(svg, picture, box);
    text_add(svg, "<rect class=\"%s\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" rx=\"6\"/>",
             is_faulty         ? "faulty"
             : box->is_outside ? "outside"
                               : "node",
             box->x, box->y, picture->box_width, BOX_HEIGHT);
    for (int32_t i = 0; i < (int32_t)BPT_COUNT(box->lines); i++)
        text_add(svg, "<text%s x=\"%d\" y=\"%d\">%s</text>", i == 0 ? " class=\"name\"" : "",
                 box->x + middle, box->y + 19 + 18 * i, box->lines[i].text);
}

void draw_tree(Text *svg, Tree *tree, const Tree *before, const Numbers *pages, uint64_t faulty)
{
    Picture picture = {tree, .rows = 0};
    choose_boxes(&picture, before, pages);
    place_boxes(&picture);
    if (picture.boxes.count == 0) {
        text_add(svg, "<p>There is no tree.</p>");
        return;
    }
    int32_t height = (int32_t)picture.rows * ROW_STEP;
    text_add(svg, "<svg role=\"img\" viewBox=\"0 0 %d %d\" width=\"%d\">", picture.width, height,
             picture.width);
    for (size_t i = 0; i < picture.boxes.count; i++)
        draw_box(svg, &picture, &picture.boxes.items[i], picture.boxes.items[i].page == faulty);
    text_add(svg, "</svg>");
    free(picture.boxes.items);
}
