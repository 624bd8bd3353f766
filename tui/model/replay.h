/* The viewer's side of replaying a log. */
#ifndef MODEL_REPLAY_H
#define MODEL_REPLAY_H

#include "model/app.h"

/* `settings` must last. The app must be closed in any case. */
bpt_status replay_open(App *app, const ReplaySettings *settings, bpt_error *error);
/* Takes in a finished step. True if the screen is stale. */
bool replay_tick(App *app, bool wait);
bool replay_is_busy(const App *app);
/* If not, it tells the user what the key is for. */
bool replay_is_on(App *app);

void replay_wish(App *app, WishKind kind, int64_t amount);
void replay_go_to(App *app, const char *text);
/* Between the student's result of the operation and the reference engine's. */
void replay_toggle_ours(App *app);

#endif
