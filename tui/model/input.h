/* Keys and clicks. Keys map to named requests, and the help is made from the same table. */
#ifndef MODEL_INPUT_H
#define MODEL_INPUT_H

#include "model/app.h"

/* Other keys are their bytes. */
enum {
    PRESS_BACKSPACE = 0x7f,
    PRESS_ESCAPE = 0x1b,
    PRESS_UP = 0x100,
    PRESS_DOWN,
    PRESS_LEFT,
    PRESS_RIGHT,
    PRESS_PAGE_UP,
    PRESS_PAGE_DOWN,
    PRESS_HOME,
    PRESS_END,
};

typedef struct {
    int32_t keys[3];
    void (*request)(App *app, int32_t argument);
    int32_t argument;
    const char *shown, *help; /* NULL where the line before covers this key too */
} Binding;

extern const Binding bindings[];
extern const size_t binding_count;

void press_key(App *app, int32_t key);
/* A click on item `index` of a pane. A second click on the same item opens it. */
void click(App *app, Pane pane, size_t index);
/* The wheel over a pane, by rows. */
void turn_wheel(App *app, Pane pane, int32_t rows);

/* The requests that act on whichever pane has the cursor. */
void move_to(App *app, size_t index);
void move_rows(App *app, int32_t rows);
void move_screens(App *app, int32_t screens);
void move_to_end(App *app, int32_t last);
void move_sideways(App *app, int32_t right);
void open_selection(App *app, int32_t unused);

#endif
