/* The private copy of the table that a replay starts from. */
#ifndef REPLAY_START_H
#define REPLAY_START_H

#include "replay/source.h"

/* Writes it to a new file: the user's table as it will be once recovered, or an empty one. */
bpt_status copy_start(const ReplaySettings *settings, const char *path, bpt_format *format,
                      bpt_error *error);
/* Makes a message about the copy name the file that the user knows. Returns `status`. */
bpt_status blame_original(const ReplaySettings *settings, const char *copy, bpt_status status,
                          bpt_error *error);
/* Says what step 0 is. */
void describe_start(const ReplaySettings *settings, size_t length, Picture *picture);

#endif
