/* The steps of a replay with our engine, and the searches among them. */
#include "replay/player.h"
#include "support.h"

enum {
    LENGTH = 160,
    KEYS = 60
};

static Player player;
static Frame *frame;
static ReplaySettings settings = {"ops.log", .table.orders = {3, 3}};
static Contents expected[LENGTH + 1];
static bool reshapes[LENGTH + 1];
static size_t recording;

static void close_player(void)
{
    frame_free(frame);
    frame = NULL;
    player_close(&player);
    for (size_t i = 0; i <= LENGTH; i++) {
        free(expected[i].data);
        expected[i].data = NULL;
    }
}

static void finish(void)
{
    close_player();
    leave_scratch();
}

TestSuite(replay, .init = enter_scratch, .fini = finish, .timeout = 1800);

static void note_event(void *context, const bpt_event *event)
{
    (void)context;
    reshapes[recording] |= event->kind == BPT_EVENT_SPLIT || event->kind == BPT_EVENT_MERGE;
}

/* Writes a log that fills the table and drains it, and keeps the file after each operation. */
static void record(const char *name)
{
    uint64_t random = 5;
    FILE *log = fopen(settings.log, "w");
    remove(TABLE);
    generate(name, 4, settings.table.orders, 0);
    expected[0] = read_file(TABLE);
    write_file("start.db", expected[0].data, expected[0].size);
    bpt_table *table =
        open_table_with((bpt_table_options){.orders = settings.table.orders, .trace = note_event});
    const bpt_format *format = bpt_table_format(table);
    for (recording = 1; recording <= LENGTH; recording++) {
        uint8_t id[BPT_RECORD_ID_SIZE];
        uint64_t key = bpt_random(&random) % KEYS;
        bpt_word line = recording > LENGTH / 2 ? bpt_wordf("d %zu", recording % KEYS)
                        : format->meta_page
                            ? bpt_wordf("i %" PRIu64 " 1 %zu", key, recording)
                            : bpt_wordf("i %" PRIu64 " %0*d", key, 50 + (int)key, 1);
        bpt_op op;
        reshapes[recording] = false;
        fprintf(log, "%s\n", line.text);
        MUST(bpt_parse_op(format, bpt_bytes_of(line.text), &op, id, &failure));
        bpt_status status = op.kind == BPT_OP_INSERT ? bpt_insert(table, op.key, op.value, NULL)
                                                     : bpt_delete(table, op.key, NULL);
        REQUIRE(status == BPT_OK || status == BPT_DUPLICATE || status == BPT_NOT_FOUND, "%s",
                line.text);
        expected[recording] = read_file(TABLE);
    }
    fclose(log);
    MUST(bpt_table_close(table, &failure));
    settings.start = "start.db";
    MUST(player_open(&player, &settings, &frame, &failure));
}

static SeekResult request(SeekKind kind, int64_t amount)
{
    SeekResult answer;
    player_request(&player, (SeekRequest){kind, amount});
    REQUIRE(player_poll(&player, 1e9, &answer) && answer.error.status == BPT_OK, "%s",
            answer.error.message);
    if (answer.frame) {
        frame_free(frame);
        frame = answer.frame;
        REQUIRE(player_publish(&player, &failure) == BPT_OK, "%s", failure.message);
    }
    return answer;
}

static void require_changes_marked(void)
{
    const StepView *view = &frame->view;
    Contents now = expected[frame->step], old = expected[frame->step - (frame->step > 0)];
    for (uint64_t page = 0; page < bpt_page_total(&view->format, old.size); page++) {
        uint64_t at = bpt_page_offset(&view->format, page),
                 size = bpt_page_length(&view->format, page);
        const uint8_t *kept = step_view_old_bytes(view, page);
        REQUIRE(memcmp(old.data + at, now.data + at, size) == 0
                    ? !kept
                    : kept && memcmp(kept, old.data + at, size) == 0,
                "page %" PRIu64 " at step %zu", page, frame->step);
    }
}

Test(replay, any_step_reached_from_any_other_is_the_table_after_that_operation)
{
    const char *const names[] = {"slotted", "fixed,byte-pointers", "badger"};
    uint64_t random = 9;
    for (size_t format = 0; format < BPT_COUNT(names); format++) {
        record(names[format]);
        for (size_t i = 0; i < 150; i++) {
            size_t step =
                i % 3 ? bpt_min(frame->step + bpt_random(&random) % 3 - (frame->step > 0), LENGTH)
                      : bpt_random(&random) % (LENGTH + 1);
            request(SEEK_OPERATION, (int64_t)step);
            REQUIRE(frame->step == step && file_equals(frame->view.path.text, expected[step]),
                    "%s at step %zu", names[format], step);
            require_changes_marked();
        }
        cr_assert(file_equals("start.db", expected[0]));
        close_player();
    }
}

Test(replay, jumps_stop_at_every_split_and_merge_and_nowhere_else)
{
    size_t count = 0;
    record("slotted");
    for (size_t step = 1; step <= LENGTH; step++) {
        count += reshapes[step];
        if (reshapes[step])
            cr_assert(request(SEEK_SPLIT_OR_MERGE, 1).frame && frame->step == step, "not at %zu",
                      step);
    }
    cr_assert_gt(count, 20);
    cr_assert_str_eq(request(SEEK_SPLIT_OR_MERGE, 1).remark.text,
                     "no later operation splits or merges");
    for (size_t step = frame->step - 1; step > 0; step--)
        if (reshapes[step])
            cr_assert(request(SEEK_SPLIT_OR_MERGE, -1).frame && frame->step == step, "not at %zu",
                      step);
    cr_assert_str_eq(request(SEEK_SPLIT_OR_MERGE, -1).remark.text,
                     "no earlier operation splits or merges");
}

Test(replay, wishes_that_are_dropped_leave_the_replay_where_it_is)
{
    SeekResult answer;
    record("fixed");
    player_request(&player, (SeekRequest){SEEK_OPERATION, 100});
    cr_assert(player_stop(&player) && !player_poll(&player, 1e9, &answer));
    cr_assert_str_eq(request(SEEK_STEPS, -1).remark.text, "this is the start of the log");
    cr_assert_eq(frame->step, 0);
}

/* An engine that gets worse at these steps. */
static size_t onsets[HEALTH_STOPPED + 1], glances;

static bpt_status pretend(StepSource *source, size_t step, bool checks, StepSummary *summary,
                          bpt_error *error)
{
    (void)source, (void)checks, (void)error;
    *summary = (StepSummary){HEALTH_SOUND, 0, 0};
    for (Health health = HEALTH_WARNING; health <= HEALTH_STOPPED; health++)
        summary->health = onsets[health] && step >= onsets[health] ? health : summary->health;
    glances++;
    return BPT_OK;
}

static Destination seek_pretended(SeekRequest wanted)
{
    StepSource source = {
        .summary = pretend, .length = 50000, .checked_singly = 16, .may_stop = true};
    Destination to = {0};
    glances = 0;
    MUST(seek(&source, wanted, &to, &failure));
    return to;
}

Test(replay, the_first_error_comes_before_an_earlier_warning)
{
    Destination to = seek_pretended((SeekRequest){SEEK_FINDING, 0});
    cr_assert(to.step == 0 && strstr(to.remark.text, "no new finding at the end"));
    onsets[HEALTH_WARNING] = 700;
    cr_assert_eq(seek_pretended((SeekRequest){SEEK_FINDING, 0}).step, 700);
    onsets[HEALTH_STOPPED] = 40001;
    onsets[HEALTH_ERROR] = 39999;
    cr_assert_eq(seek_pretended((SeekRequest){SEEK_FINDING, 0}).step, 39999);
    cr_assert_lt(glances, 60);
}

Test(replay, no_step_lies_beyond_a_crash)
{
    onsets[HEALTH_STOPPED] = 1234;
    Destination to = seek_pretended((SeekRequest){SEEK_OPERATION, 30000});
    cr_assert_eq(to.step, 1234);
    cr_assert_str_eq(to.remark.text, "the engine does not get past operation 1234");
    cr_assert_eq(seek_pretended((SeekRequest){SEEK_OPERATION, 1233}).step, 1233);
}
