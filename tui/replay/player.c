/* The queue of requests, and the thread that carries out one. */
#include "replay/player.h"

#include "common/parallel.h"

#include <poll.h>

enum {
    MAX_WISHES = 256
};

static bpt_status make_frame(StepSource *source, size_t step, Frame **frame, bpt_error *error)
{
    *frame = cli_need(calloc(1, sizeof **frame));
    (*frame)->step = step;
    bpt_status status = source->show(source, step, *frame, error);
    if (status != BPT_OK) {
        frame_free(*frame);
        *frame = NULL;
    }
    return status;
}

bpt_status player_open(Player *player, const ReplaySettings *settings, Frame **first,
                       bpt_error *error)
{
    StepSource *source = NULL;
    bpt_status status =
        (settings->engine ? open_student_engine : open_reference_engine)(&source, settings, error);
    *player = (Player){.source = source};
    BPT_TRY(status);
    if (source->connect)
        CLI_PUSH(player->requests, ((SeekRequest){SEEK_CONNECT, 0}));
    return make_frame(player->source, 0, first, error);
}

void player_request(Player *player, SeekRequest request)
{
    size_t count = player->requests.count;
    SeekRequest last =
        count > 0 ? player->requests.items[count - 1] : (SeekRequest){SEEK_CONNECT, 0};
    if (last.kind == SEEK_STEPS && request.kind == SEEK_STEPS &&
        (last.amount > 0) == (request.amount > 0))
        player->requests.items[count - 1].amount += request.amount;
    else if (count < MAX_WISHES)
        CLI_PUSH(player->requests, request);
}

bool player_stop(Player *player)
{
    size_t kept = player->requests.count > 0 && player->requests.items[0].kind == SEEK_CONNECT;
    bool cancels = player->busy && player->request.kind != SEEK_CONNECT,
         drops = player->requests.count > kept;
    player->requests.count = kept;
    if (cancels)
        player->source->cancelled = 1;
    return cancels || drops;
}

static void *work(void *context)
{
    Player *player = context;
    SeekResult *answer = &player->answer;
    Destination to = {player->step, {""}};
    bool connects = player->request.kind == SEEK_CONNECT,
         searches = player->request.kind >= SEEK_SPLIT_OR_MERGE;
    bpt_status status = seek(player->source, player->request, &to, &answer->error);
    if (status == BPT_OK && (to.step != player->step || connects))
        status = make_frame(player->source, to.step, &answer->frame, &answer->error);
    else if (status == BPT_OK && searches) /* it found nothing; the next step must be quick */
        status = player->source->summary(player->source, to.step, false, &(StepSummary){0},
                                         &answer->error);
    answer->error.status = status;
    answer->remark = to.remark;
    answer->is_fatal = connects && status != BPT_OK;
    atomic_store(&player->finished, true);
    return NULL;
}

static void start_next(Player *player)
{
    player->request = player->requests.items[0];
    memmove(player->requests.items, player->requests.items + 1,
            --player->requests.count * sizeof(SeekRequest));
    player->answer = (SeekResult){0};
    player->source->cancelled = 0;
    player->busy = true;
    player->busy_since = cli_seconds();
    atomic_store(&player->finished, false);
    player->has_thread = start_or_run(&player->thread, work, player);
}

static void finish(Player *player)
{
    if (player->has_thread)
        pthread_join(player->thread, NULL);
    player->busy = player->has_thread = false;
}

bool player_poll(Player *player, double patience, SeekResult *answer)
{
    if (!player->busy && player->requests.count > 0)
        start_next(player);
    while (player->busy && !player->finished && cli_seconds() < player->busy_since + patience)
        poll(NULL, 0, 1);
    if (!player->busy || !player->finished)
        return false;
    finish(player);
    *answer = player->answer;
    player->answer.frame = NULL;
    player->step = answer->frame ? answer->frame->step : player->step;
    return true;
}

bpt_status player_publish(Player *player, bpt_error *error)
{
    return player->source->publish ? player->source->publish(player->source, error) : BPT_OK;
}

void player_close(Player *player)
{
    if (!player->source)
        return;
    player->source->cancelled = 1;
    finish(player);
    frame_free(player->answer.frame);
    player->source->close(player->source);
    free(player->requests.items);
    *player = (Player){0};
}
