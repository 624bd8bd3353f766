/* The text of a box: its page, and as many of its keys as there is room for. */
#include "diagram/layout.h"

#define GAP ".."

enum {
    CUT_HEAD = 6, /* what is left of a long key, on both sides of a ~ */
    CUT_TAIL = 4,
    CUT_KEY = CUT_HEAD + 1 + CUT_TAIL
};

struct KeyInfo {
    uint8_t mark, width; /* the width is 0 until it is needed */
};

typedef struct {
    int32_t room, x, row, width;
    LabelWriter write; /* or NULL */
    void *context;
} TextFlow;

/* Anything but ASCII is escaped, so that each byte takes one column in any locale. */
static bpt_word key_text(const Subtree *subtree, uint32_t index)
{
    const bpt_node *node = &subtree->visit.node;
    bpt_word key = bpt_key_word(node->format->key_type, bpt_node_key(node, index));
    KeyMark mark = subtree->keys[index].mark;
    bool deleted = bpt_node_is_deleted(node, index);
    const char *quote = !*key.text || strchr(key.text, ' ') ? "\"" : "";
    bpt_word text = bpt_wordf("%s%s%s",
                              mark == KEY_FAULTY ? "!"
                              : mark == KEY_NEW  ? "*"
                                                 : "",
                              deleted ? "(" : "", quote);
    for (const uint8_t *at = (const uint8_t *)key.text; *at; at++)
        bpt_append(text.text, sizeof text.text, *at >= ' ' && *at < 0x7f ? "%c" : "\\x%02x", *at);
    bpt_append(text.text, sizeof text.text, "%s%s", quote, deleted ? ")" : "");
    return text;
}

static bpt_word cut_to(bpt_word text, int32_t width)
{
    size_t length = strlen(text.text);
    return length > (size_t)width
               ? bpt_wordf("%.*s~%s", CUT_HEAD, text.text, text.text + length - CUT_TAIL)
               : text;
}

static Ink key_ink(const Subtree *subtree, uint32_t index)
{
    static const Ink inks[] = {[KEY_PLAIN] = INK_PLAIN,
                               [KEY_MOVED] = INK_CHANGED,
                               [KEY_SOUGHT] = INK_KEY,
                               [KEY_NEW] = INK_CHANGED,
                               [KEY_FAULTY] = INK_ERROR};
    Ink ink = inks[subtree->keys[index].mark];
    return !ink && bpt_node_is_deleted(&subtree->visit.node, index) ? INK_FAINT : ink;
}

static void flow_word(TextFlow *flow, int32_t width, Ink ink, const char *text)
{
    if (flow->x > 0 && flow->x + width > flow->room) {
        flow->x = 0;
        flow->row++;
    }
    if (flow->write)
        flow->write(flow->context, flow->x, flow->row, ink, text);
    flow->width = flow->x + width > flow->width ? flow->x + width : flow->width;
    flow->x += width + 1;
}

static TextFlow flow_keys(const Subtree *subtree, const Label *label, TextFlow flow)
{
    uint32_t expected = 0;
    flow.room = label->room;
    for (uint32_t i = 0; i < label->count; i++) {
        uint32_t index = label->picked[i];
        struct KeyInfo *look = &subtree->keys[index];
        if (index != expected)
            flow_word(&flow, sizeof GAP - 1, INK_FAINT, GAP);
        if (!look->width)
            look->width = (uint8_t)strlen(key_text(subtree, index).text);
        int32_t width = label->cuts_keys && look->width > CUT_KEY ? CUT_KEY : look->width;
        if (flow.write)
            flow_word(&flow, width, key_ink(subtree, index),
                      cut_to(key_text(subtree, index), width).text);
        else
            flow_word(&flow, width, INK_PLAIN, NULL);
        expected = index + 1;
    }
    if (expected < subtree->visit.node.count)
        flow_word(&flow, sizeof GAP - 1, INK_FAINT, GAP);
    return flow;
}

/* A key that is `needed` widens the box if it must. Returns whether the key is in the label. */
static bool pick(const Subtree *subtree, Label *label, uint32_t index, int32_t rows, bool needed)
{
    Label with = *label;
    uint32_t at = 0;
    while (at < with.count && with.picked[at] < index)
        at++;
    if (at < with.count && with.picked[at] == index)
        return true;
    if (with.count == MAX_LABEL_KEYS)
        return false;
    memmove(with.picked + at + 1, with.picked + at, (with.count++ - at) * sizeof *with.picked);
    with.picked[at] = (uint16_t)index;
    TextFlow flow = flow_keys(subtree, &with, (TextFlow){0});
    for (; needed && flow.row >= rows; flow = flow_keys(subtree, &with, (TextFlow){0}))
        with.room++;
    if (flow.row >= rows)
        return false;
    with.width = flow.width;
    with.rows = flow.row + 1;
    *label = with;
    return true;
}

/* Without gaps the keys may fit although all but one would not. */
static bool pick_all(const Subtree *subtree, Label *label, int32_t rows)
{
    Label all = {
        .count = subtree->visit.node.count, .room = label->room, .cuts_keys = label->cuts_keys};
    if (all.count > MAX_LABEL_KEYS || (int32_t)all.count * 2 > (all.room + 1) * rows)
        return false;
    for (uint32_t i = 0; i < all.count; i++)
        all.picked[i] = (uint16_t)i;
    TextFlow flow = flow_keys(subtree, &all, (TextFlow){0});
    all.width = flow.width;
    all.rows = flow.row + 1;
    if (all.rows <= rows)
        *label = all;
    return all.rows <= rows;
}

static void measure_keys(const DiagramOptions *options, Subtree *subtree)
{
    uint32_t count = subtree->visit.node.count;
    subtree->keys = cli_need(calloc(count + 1, sizeof *subtree->keys));
    for (uint32_t i = 0; options->key_mark && i < count; i++)
        subtree->keys[i].mark = (uint8_t)options->key_mark(options->context, &subtree->visit, i);
}

/* The key with the strongest mark, or `count` if none stands out. */
static uint32_t notable_key(const Subtree *subtree)
{
    uint32_t count = subtree->visit.node.count, best = count;
    for (uint32_t i = 0; i < count; i++)
        if (subtree->keys[i].mark > (best < count ? subtree->keys[best].mark : KEY_MOVED))
            best = i;
    return best;
}

/* The separator before the child that was chosen first, which is the one on the way down. */
static uint32_t central_separator(const Subtree *subtree)
{
    uint32_t best = 0, round = UINT32_MAX;
    for (uint32_t i = 0; i < subtree_fanout(subtree); i++) {
        const Subtree *child = subtree->children[i];
        if (child && child->shown && child->shown < round) {
            best = i;
            round = child->shown;
        }
    }
    return best - (best > 0);
}

void label_keys(const Layout *layout, Figure *figure, int32_t room, int32_t rows)
{
    Subtree *subtree = figure->subtree;
    Label *label = &figure->label;
    uint32_t count = subtree->visit.node.count;
    *label = (Label){.room = room,
                     .width = (int32_t)strlen(remark_of(figure)),
                     .rows = 1,
                     .cuts_keys = layout->shortening == SHORTEN_EACH_KEY};
    if (label->width > 0)
        return;
    if (!subtree->keys)
        measure_keys(layout->options, subtree);
    if (pick_all(subtree, label, rows))
        return;
    uint32_t notable = notable_key(subtree),
             centre = figure->below ? central_separator(subtree) : 0;
    if (notable < count)
        pick(subtree, label, notable, rows, true);
    pick(subtree, label, centre, rows, !layout->shortening || notable == count);
    if (!figure->below)
        pick(subtree, label, count - 1, rows, !layout->shortening && subtree_is_leaf(subtree));
    for (uint32_t step = 1; step < count; step++)
        if ((centre + step < count && !pick(subtree, label, centre + step, rows, false)) ||
            (step <= centre && !pick(subtree, label, centre - step, rows, false)))
            return;
}

void write_label(const Layout *layout, const Figure *figure, LabelWriter write, void *context)
{
    if (*remark_of(figure))
        write(context, 0, 0, mark_of(layout, figure).sign == 'x' ? INK_ERROR : INK_FAINT,
              remark_of(figure));
    else
        flow_keys(figure->subtree, &figure->label, (TextFlow){.write = write, .context = context});
}

const char *remark_of(const Figure *figure)
{
    static const char *const dead_ends[] = {
        [BPT_BAD_LINK] = "no page", [BPT_CYCLE] = "cycle",       [BPT_TWICE] = "twice",
        [BPT_NO_NODE] = "no node",  [BPT_BAD_TYPE] = "bad type", [BPT_BAD_COUNT] = "bad count",
        [BPT_TOO_DEEP] = "too deep"};
    const bpt_visit *visit = &figure->subtree->visit;
    if (figure->hidden)
        return "more";
    return visit->arrival != BPT_ARRIVED ? dead_ends[visit->arrival]
           : visit->node.count == 0      ? "empty"
                                         : "";
}

bpt_word title_of(const Layout *layout, const Figure *figure)
{
    bpt_link link = figure->subtree->visit.link;
    bpt_word title = {{mark_of(layout, figure).sign}};
    if (figure->hidden)
        bpt_append(title.text, sizeof title.text, "%u", figure->hidden);
    else if (link.state == BPT_LINK_PAGE)
        bpt_append(title.text, sizeof title.text, "%sp%" PRIu64, *title.text == 'x' ? " " : "",
                   link.page);
    return title;
}

bpt_word footer_of(const Figure *figure)
{
    const Subtree *subtree = figure->subtree;
    if (figure->hidden || figure->below || subtree->visit.arrival != BPT_ARRIVED)
        return (bpt_word){""};
    if (!subtree_is_leaf(subtree))
        return bpt_wordf("%u below", subtree_fanout(subtree));
    return figure->label.count < subtree->visit.node.count
               ? bpt_wordf("%u keys", subtree->visit.node.count)
               : (bpt_word){""};
}
