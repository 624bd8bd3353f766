/* What keys and clicks mean in the drawn tree. */
#ifndef MODEL_DRAWN_H
#define MODEL_DRAWN_H

#include "model/app.h"

/* Of the outline's cursor. */
Route selected_route(const App *app);
/* One level down, or up if negative. Down goes the way that is drawn. */
void drawn_move_down(App *app, int32_t levels);
/* Along the level, to the left if negative. */
void drawn_move_along(App *app, int32_t places);
/* The end of the level; from the root, that of the leaves. */
void drawn_move_to_end(App *app, bool last);
/* On one of the diagram's places. The drawing then stays put, so that a second click can follow. */
void drawn_click(App *app, size_t index);

#endif
