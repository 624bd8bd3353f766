/* The text of a box: its page, and as many of its keys as there is room for. */
#include "diagram/layout.h"

#define GAP ".."

enum {
    CUT_HEAD = 6, /* what is left of a long key, on both sides of a ~ */
    CUT_TAIL = 4,
    CUT_KEY = CUT_HEAD + 1 + CUT_TAIL
};

struct KeyLook {
    uint8_t mark, width; /* the width is 0 until it is needed */
};

typedef struct {
    int32_t room, x, row, width;
    LabelWriter write; /* or NULL */
    void *context;
} Flow;

/* Anything but ASCII is escaped, so that each byte takes one column in any locale. */
static bpt_word key_text(const Twig *twig, uint32_t index)
{
    const bpt_node *node = &twig->visit.node;
    bpt_word key = bpt_key_word(node->format->key_type, bpt_node_key(node, index));
    KeyMark mark = twig->keys[index].mark;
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

static Ink key_ink(const Twig *twig, uint32_t index)
{
    static const Ink inks[] = {[KEY_PLAIN] = INK_PLAIN,
                               [KEY_MOVED] = INK_CHANGED,
                               [KEY_SOUGHT] = INK_KEY,
                               [KEY_NEW] = INK_CHANGED,
                               [KEY_FAULTY] = INK_ERROR};
    Ink ink = inks[twig->keys[index].mark];
    return !ink && bpt_node_is_deleted(&twig->visit.node, index) ? INK_FAINT : ink;
}

static void flow_word(Flow *flow, int32_t width, Ink ink, const char *text)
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

static Flow flow_keys(const Twig *twig, const Label *label, Flow flow)
{
    uint32_t expected = 0;
    flow.room = label->room;
    for (uint32_t i = 0; i < label->count; i++) {
        uint32_t index = label->picked[i];
        struct KeyLook *look = &twig->keys[index];
        if (index != expected)
            flow_word(&flow, sizeof GAP - 1, INK_FAINT, GAP);
        if (!look->width)
            look->width = (uint8_t)strlen(key_text(twig, index).text);
        int32_t width = label->cuts_keys && look->width > CUT_KEY ? CUT_KEY : look->width;
        if (flow.write)
            flow_word(&flow, width, key_ink(twig, index),
                      cut_to(key_text(twig, index), width).text);
        else
            flow_word(&flow, width, INK_PLAIN, NULL);
        expected = index + 1;
    }
    if (expected < twig->visit.node.count)
        flow_word(&flow, sizeof GAP - 1, INK_FAINT, GAP);
    return flow;
}

/* A key that is `needed` widens the box if it must. Returns whether the key is in the label. */
static bool pick(const Twig *twig, Label *label, uint32_t index, int32_t rows, bool needed)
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
    Flow flow = flow_keys(twig, &with, (Flow){0});
    for (; needed && flow.row >= rows; flow = flow_keys(twig, &with, (Flow){0}))
        with.room++;
    if (flow.row >= rows)
        return false;
    with.width = flow.width;
    with.rows = flow.row + 1;
    *label = with;
    return true;
}

/* Without gaps the keys may fit although all but one would not. */
static bool pick_all(const Twig *twig, Label *label, int32_t rows)
{
    Label all = {
        .count = twig->visit.node.count, .room = label->room, .cuts_keys = label->cuts_keys};
    if (all.count > MAX_LABEL_KEYS || (int32_t)all.count * 2 > (all.room + 1) * rows)
        return false;
    for (uint32_t i = 0; i < all.count; i++)
        all.picked[i] = (uint16_t)i;
    Flow flow = flow_keys(twig, &all, (Flow){0});
    all.width = flow.width;
    all.rows = flow.row + 1;
    if (all.rows <= rows)
        *label = all;
    return all.rows <= rows;
}

static void look_at_keys(const DiagramOptions *options, Twig *twig)
{
    uint32_t count = twig->visit.node.count;
    twig->keys = cli_need(calloc(count + 1, sizeof *twig->keys));
    for (uint32_t i = 0; options->key_mark && i < count; i++)
        twig->keys[i].mark = (uint8_t)options->key_mark(options->context, &twig->visit, i);
}

/* The key with the strongest mark, or `count` if none stands out. */
static uint32_t notable_key(const Twig *twig)
{
    uint32_t count = twig->visit.node.count, best = count;
    for (uint32_t i = 0; i < count; i++)
        if (twig->keys[i].mark > (best < count ? twig->keys[best].mark : KEY_MOVED))
            best = i;
    return best;
}

/* The separator before the child that was chosen first, which is the one on the way down. */
static uint32_t central_separator(const Twig *twig)
{
    uint32_t best = 0, round = UINT32_MAX;
    for (uint32_t i = 0; i < twig_fanout(twig); i++) {
        const Twig *child = twig->children[i];
        if (child && child->shown && child->shown < round) {
            best = i;
            round = child->shown;
        }
    }
    return best - (best > 0);
}

void label_keys(const Plan *plan, Figure *figure, int32_t room, int32_t rows)
{
    Twig *twig = figure->twig;
    Label *label = &figure->label;
    uint32_t count = twig->visit.node.count;
    *label = (Label){.room = room,
                     .width = (int32_t)strlen(remark_of(figure)),
                     .rows = 1,
                     .cuts_keys = plan->thrift == THRIFT_CUT_KEYS};
    if (label->width > 0)
        return;
    if (!twig->keys)
        look_at_keys(plan->options, twig);
    if (pick_all(twig, label, rows))
        return;
    uint32_t notable = notable_key(twig), centre = figure->below ? central_separator(twig) : 0;
    if (notable < count)
        pick(twig, label, notable, rows, true);
    pick(twig, label, centre, rows, !plan->thrift || notable == count);
    if (!figure->below)
        pick(twig, label, count - 1, rows, !plan->thrift && twig_is_leaf(twig));
    for (uint32_t step = 1; step < count; step++)
        if ((centre + step < count && !pick(twig, label, centre + step, rows, false)) ||
            (step <= centre && !pick(twig, label, centre - step, rows, false)))
            return;
}

void write_label(const Plan *plan, const Figure *figure, LabelWriter write, void *context)
{
    if (*remark_of(figure))
        write(context, 0, 0, mark_of(plan, figure).sign == 'x' ? INK_ERROR : INK_FAINT,
              remark_of(figure));
    else
        flow_keys(figure->twig, &figure->label, (Flow){.write = write, .context = context});
}

const char *remark_of(const Figure *figure)
{
    static const char *const dead_ends[] = {
        [BPT_BAD_LINK] = "no page", [BPT_CYCLE] = "cycle",       [BPT_TWICE] = "twice",
        [BPT_NO_NODE] = "no node",  [BPT_BAD_TYPE] = "bad type", [BPT_BAD_COUNT] = "bad count",
        [BPT_TOO_DEEP] = "too deep"};
    const bpt_visit *visit = &figure->twig->visit;
    if (figure->hidden)
        return "more";
    return visit->arrival != BPT_ARRIVED ? dead_ends[visit->arrival]
           : visit->node.count == 0      ? "empty"
                                         : "";
}

bpt_word title_of(const Plan *plan, const Figure *figure)
{
    bpt_link link = figure->twig->visit.link;
    bpt_word title = {{mark_of(plan, figure).sign}};
    if (figure->hidden)
        bpt_append(title.text, sizeof title.text, "%u", figure->hidden);
    else if (link.state == BPT_LINK_PAGE)
        bpt_append(title.text, sizeof title.text, "%sp%" PRIu64, *title.text == 'x' ? " " : "",
                   link.page);
    return title;
}

bpt_word footer_of(const Figure *figure)
{
    const Twig *twig = figure->twig;
    if (figure->hidden || figure->below || twig->visit.arrival != BPT_ARRIVED)
        return (bpt_word){""};
    if (!twig_is_leaf(twig))
        return bpt_wordf("%u below", twig_fanout(twig));
    return figure->label.count < twig->visit.node.count
               ? bpt_wordf("%u keys", twig->visit.node.count)
               : (bpt_word){""};
}
