/* Carries out the user's requests in order, on another thread, so that keys stay live. */
#ifndef REPLAY_PLAYER_H
#define REPLAY_PLAYER_H

#include "replay/source.h"

#include <pthread.h>

/* What came of a request. */
typedef struct {
    Frame *frame; /* NULL if the replay stays where it is; to be freed */
    bpt_word remark;
    bpt_error error;
    bool is_fatal;
} SeekResult;

typedef struct {
    StepSource *source;
    size_t step;
    BPT_VEC(SeekRequest) requests; /* that wait */
    SeekRequest request;           /* in progress while it is busy */
    bool busy, has_thread;
    double busy_since;
    pthread_t thread;
    atomic_bool finished;
    SeekResult answer;
} Player;

/* Gives the frame of step 0. The player must stay where it is, and be closed in any case. */
bpt_status player_open(Player *player, const ReplaySettings *settings, Frame **first,
                       bpt_error *error);
void player_request(Player *player, SeekRequest request);
/* Drops all requests but that to connect. Returns whether there were any. */
bool player_stop(Player *player);
/*
 * Starts on the next request, and waits until it has taken `patience` seconds. True if it is done.
 * The frame's file is ready only after player_publish.
 */
bool player_poll(Player *player, double patience, SeekResult *answer);
bpt_status player_publish(Player *player, bpt_error *error);
void player_close(Player *player);

#endif
