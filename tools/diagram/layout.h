/* The stages of a drawing: choosing nodes, labelling and placing their boxes, and painting. */
#ifndef DIAGRAM_LAYOUT_H
#define DIAGRAM_LAYOUT_H

#include "diagram/diagram.h"

enum {
    MAX_LABEL_KEYS = 256
};

/* The keys that a box shows. */
typedef struct {
    uint16_t picked[MAX_LABEL_KEYS]; /* ascending */
    uint32_t count;
    int32_t room, width, rows;
    bool cuts_keys;
} Label;

/* A node, or a count that stands for `hidden` children of one node, from `subtree` on. */
typedef struct {
    Subtree *subtree;
    uint32_t hidden;
    int32_t level, x, width;
    size_t above;              /* the parent's figure */
    size_t first_below, below; /* the children's */
    Label label;
} Figure;

/* What the boxes give up so that a page's neighbours fit beside it. */
typedef enum {
    SHORTEN_NOTHING,
    SHORTEN_TO_ONE_KEY, /* instead of the first and the last */
    SHORTEN_EACH_KEY,
    SHORTENINGS
} Shortening;

typedef struct {
    const DiagramOptions *options;
    Subtree *root, *top; /* the second is the highest node that is drawn */
    Subtree *centre, *lead, *selected;
    uint32_t max_levels, round;
    bool is_whole;

    int32_t room, max_rows; /* for the keys of a leaf */
    int32_t padding, gap, level_rows;
    Shortening shortening;

    BPT_VEC(Figure) figures; /* level by level, from left to right */
    int32_t width, levels, rows;
} Layout;

/* marks.c */
typedef struct {
    char sign; /* one of the outline's marks, or 0 */
    Ink ink;
} Mark;

Mark mark_of(const Layout *layout, const Figure *figure);
/* The child with an error at or below it, or else with a change, or else the first. */
uint32_t most_notable_child(const Layout *layout, const Subtree *subtree, uint32_t first,
                            uint32_t count);
bool has_wrong_parent(const Subtree *subtree);
/* *next is the leaf that it should link to, or NULL. False where damage hides that leaf. */
bool has_wrong_sibling(const Layout *layout, Subtree *subtree, Subtree **next);

/* label.c */
typedef void (*LabelWriter)(void *context, int32_t x, int32_t row, Ink ink, const char *text);

/* Picks as many keys as fit in that many columns and rows. The few that matter most always do. */
void label_keys(const Layout *layout, Figure *figure, int32_t room, int32_t rows);
void write_label(const Layout *layout, const Figure *figure, LabelWriter write, void *context);
/* What stands in the top and the bottom of a box, and in it if it has no keys. */
bpt_word title_of(const Layout *layout, const Figure *figure);
bpt_word footer_of(const Figure *figure);
const char *remark_of(const Figure *figure);

/* place.c: makes figures of the subtrees that are shown. Returns whether they fit. */
bool place_figures(Layout *layout);
/* Where the line from its parent meets a figure. */
int32_t entry_column_of(const Layout *layout, const Figure *figure);

/* choose.c: decides what is shown in that many rows, and places it. */
void choose_figures(Layout *layout, int32_t height);

/* grid.c: the directions in which lines leave a cell. */
enum {
    UP = 1,
    DOWN = 2,
    LEFT = 4,
    RIGHT = 8
};

void grid_text(Diagram *diagram, int32_t x, int32_t y, Ink ink, const char *text);
/* A straight line, which joins the lines that it meets and passes behind text. */
void grid_line(Diagram *diagram, int32_t x, int32_t y, int32_t to_x, int32_t to_y, Ink ink);
/* Gives the lines their characters, and drops the empty rows at the end. */
void grid_finish(Diagram *diagram, bool utf8);

/* In texts for the grid these stand for characters that ASCII lacks. */
#define RIGHT_ARROW "\001"
#define UP_ARROW "\002"

typedef struct {
    const Layout *layout;
    Diagram *diagram;
    int32_t x, y; /* of the plan's corner */
} Painter;

/* boxes.c */
void paint_figures(const Painter *painter);
int32_t top_of(const Painter *painter, const Figure *figure);
int32_t bottom_of(const Painter *painter, const Figure *figure);

/* links.c: arrows along the leaves, and notes on faults. Returns the row after them. */
int32_t paint_links(const Painter *painter, int32_t row);

#endif
