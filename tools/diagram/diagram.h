/* The tree drawn as boxes and arrows, on a grid of characters. */
#ifndef DIAGRAM_DIAGRAM_H
#define DIAGRAM_DIAGRAM_H

#include "common/texts.h"
#include "diagram/subtree.h"

enum {
    DIAGRAM_MIN_WIDTH = 40,
    DIAGRAM_MAX_WIDTH = 1000,
    DIAGRAM_LEVEL_ROWS = 3 /* the least that one level of the tree takes */
};

/* Where two lines cross, the later of these wins. */
typedef enum {
    INK_PLAIN,
    INK_FAINT,
    INK_PAGE,
    INK_KEY,
    INK_CHANGED,
    INK_WARNING,
    INK_ERROR
} Ink;

typedef enum {
    KEY_PLAIN,
    KEY_MOVED, /* new in its page, like its neighbours */
    KEY_SOUGHT,
    KEY_NEW,
    KEY_FAULTY
} KeyMark;

typedef struct {
    bpt_image *image;
    int32_t width, height;
    uint32_t levels; /* at most this many, unless 0 */
    bool utf8;
    Route centre;          /* what a tree that is too large is drawn around */
    Route trail;           /* which way to go on from the centre, if it passes there */
    const Route *selected; /* this and all that follow may be NULL */
    const bpt_report *report;
    const ParentMap *parent_map;
    bool (*has_changed)(const void *context, uint64_t page);
    KeyMark (*key_mark)(const void *context, const bpt_visit *visit, uint32_t index);
    const void *context;
} DiagramOptions;

typedef struct {
    uint16_t glyph; /* a Unicode character that takes one column */
    uint8_t ink, lines;
    bool is_selected; /* text of the selected box */
    bool is_bold;     /* its frame */
    uint16_t place;   /* 1 + an index into `places`, or 0 outside all boxes */
} DiagramCell;

typedef struct {
    Route route;
    bool is_folded; /* it stands for pages that are not drawn */
} DiagramPlace;

typedef struct {
    int32_t width, height; /* no more than was asked for */
    DiagramCell *cells;
    BPT_VEC(DiagramPlace) places;
    Route lead; /* through the centre to a leaf: by the trail, or else towards trouble or change */
} Diagram;

/* Replaces `diagram`, which is all zeros at first. Reads only the pages near those that it draws.
 */
void diagram_draw(Diagram *diagram, const DiagramOptions *options);
void diagram_free(Diagram *diagram);
/* It must have been drawn in UTF-8. The selected box gets the class "faulty". */
void diagram_to_svg(const Diagram *diagram, Text *svg);
/* For a key_mark: whether one of these findings of the report is an error about that key. */
bool key_is_faulty(const bpt_report *report, const bpt_finding *findings, size_t count,
                   const bpt_visit *visit, uint32_t index);

static inline DiagramCell *diagram_cell(const Diagram *diagram, int32_t x, int32_t y)
{
    bool inside = x >= 0 && x < diagram->width && y >= 0 && y < diagram->height;
    return inside ? &diagram->cells[(size_t)y * (size_t)diagram->width + (size_t)x] : NULL;
}

#endif
