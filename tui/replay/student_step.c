/* Staging an operation as blame does, and putting the scene into two pictures. */
#include "replay/student_step.h"

#include "replay/undoable_table.h"

static void say_all_findings(const Case *inquiry, const Scene *scene, Picture *picture)
{
    Document document = {0};
    write_analysis(&document, inquiry, scene);
    add_remarks(&document, inquiry->connection, NULL);
    for (size_t i = 0; i < document.count; i++) {
        const Line *line = &document.items[i];
        if (i == 0 && line->style == LINE_GAP)
            continue;
        picture_say(picture, TONE_DETAIL, "%s%s",
                    line->style == LINE_DETAIL || line->style == LINE_CODE ? "  " : "",
                    line->style == LINE_GAP ? "" : line->text);
    }
    free_document(&document);
}

static void say_fault(const Case *inquiry, const Scene *scene, Picture *picture)
{
    Verdict verdict = inquiry->outcome.verdict;
    char *cause = cause_sentence(inquiry, scene);
    picture_say(picture, TONE_TROUBLE, "%s%s",
                verdict == CRASHED      ? "the engine crashed: "
                : verdict == TIMED_OUT  ? "the engine hangs: "
                : verdict == OVER_LIMIT ? "the engine was stopped: "
                                        : "",
                cause);
    free(cause);
    if (scene->suspects.count > 0)
        picture_say(picture, TONE_PLAIN, "look at %s, which %s",
                    place_text(&scene->suspects.items[0].place).text, scene->suspects.items[0].why);
    if (has_stopped(&inquiry->outcome))
        picture_say(picture, TONE_QUIET, "This is the table just before the operation.");
    picture->has_faulty_page = scene->has_misstep;
    picture->faulty_page = scene->misstep.page;
}

static void say_step(const Account *account, const Scene *scene, Picture *picture)
{
    const Case *inquiry = account->inquiry;
    const Op *op = last_op(inquiry);
    if (is_new_fault(account))
        say_fault(inquiry, scene, picture);
    else if (inquiry->outcome.verdict != PASSED)
        picture_say(picture, TONE_TROUBLE, "wrong since an earlier operation, which ! finds: %s",
                    inquiry->outcome.reason);
    else if (scene->has_plan)
        picture_say(picture, TONE_PLAIN, "it %s; the result is right", scene->intent);
    else
        picture_say(picture, TONE_PLAIN, "%s",
                    op->kind == OP_FIND || op->kind == OP_SCAN ? "its answer is right"
                                                               : "the result is right");
}

static void say_details(const Account *account, const Scene *scene, Picture *picture)
{
    if (is_new_fault(account)) {
        say_all_findings(account->inquiry, scene, picture);
        return;
    }
    for (size_t i = 0, count = picture->story.count; scene->changes.count > 0 && i < count; i++)
        picture_say(picture, TONE_DETAIL, "%s", picture->story.items[i].text);
    for (size_t i = 0; i < scene->changes.count; i++)
        picture_say(picture, TONE_DETAIL, "  %s", scene->changes.items[i]);
}

/* With the expected records, the viewer's check finds the wrong ones, as bptcross's did. */
static void add_model(const Case *inquiry, Scene *scene, Picture *picture)
{
    Verdict verdict = inquiry->outcome.verdict;
    if (verdict == WRONG_RECORDS || (verdict == DAMAGED && !engine_of(inquiry)->flags_deletes))
        picture->has_model =
            bpt_model_copy(&picture->model, picture->format.key_type,
                           expected_records(inquiry, scene), BPT_KEY_I64, NULL) == BPT_OK;
}

/* Blame reads the engine's plan only where the operation went wrong. */
static void read_sound_plan(const Case *inquiry, Scene *scene)
{
    const Op *op = last_op(inquiry);
    if (scene->has_plan || inquiry->outcome.verdict != PASSED || op->kind > OP_DELETE ||
        !scene->trees[AFTER].exists || scene->trees[BEFORE].report.errors > 0)
        return;
    read_plan(inquiry, scene);
    scene->changes = describe_changes(&scene->plan, 0);
}

static void take_table(Scene *scene, size_t moment, const CliText *name, Picture *picture)
{
    Tree *before = &scene->trees[BEFORE], *tree = &scene->trees[moment];
    if (!tree->exists || rename(scene->paths[moment].text, name->text) != 0)
        return;
    picture->path = *name;
    picture->owns_file = true;
    picture->format = tree->format;
    if (moment != BEFORE)
        note_differences(before->exists ? &before->image : NULL, &before->report, &tree->image,
                         &tree->report, picture);
}

/* Blame has no use for our step on a table that is wrong already, nor for a find. */
static void try_reference(const Account *account, const Scene *scene, Picture *picture)
{
    const Op *op = last_op(account->inquiry);
    bpt_format format = writable_format(&scene->trees[BEFORE].format);
    bpt_op plain = plain_op(op, 0);
    Tape tape = {0};
    bpt_error error;
    plain.key = bpt_key_from_int(format.key_type, op->key);
    picture->format = format;
    bpt_status status = scene->trees[BEFORE].exists
                            ? copy_file(scene->paths[BEFORE].text, account->ours.text, &error)
                            : BPT_OK;
    if (status == BPT_OK)
        status = tape_open(&tape, account->ours.text, join_path(scene->folder.text, "rewind").text,
                           (bpt_table_options){&format, .create = true}, &error);
    if (status == BPT_OK)
        status = tape_forward(&tape, &plain, picture, &error);
    tape_close(&tape);
    picture->owns_file = status == BPT_OK;
    if (status == BPT_OK) {
        picture->path = account->ours;
        return;
    }
    remove(account->ours.text);
    picture_say(picture, TONE_PLAIN,
                "the reference engine cannot work on the table as it was before");
}

static void picture_reference(const Account *account, Scene *scene, Picture *picture)
{
    const Op *op = last_op(account->inquiry);
    if (op->kind > OP_FIND) {
        picture_say(picture, TONE_PLAIN, "only an insert, a delete or a find can be compared");
    } else if (!scene->knows_events) {
        try_reference(account, scene, picture);
    } else {
        if (scene->only_if_eager)
            picture_say(picture, TONE_QUIET, "with eager merging, as your engine seems to do:");
        for (size_t i = 0; i < scene->events.count; i++)
            picture_say(picture, TONE_PLAIN, "%s", scene->events.items[i]);
        if (scene->events.count == 0)
            picture_say(picture, TONE_PLAIN,
                        "the reference needs no split, merge or redistribution");
        take_table(scene, RIGHT, &account->ours, picture);
        picture_say(picture, TONE_QUIET,
                    "Another split point, neighbour or free page can be as right.");
    }
}

void give_account(const Account *account, Frame *frame)
{
    Scene *scene = cli_need(malloc(sizeof *scene));
    Picture *picture = &frame->picture;
    stage_scene(account->inquiry, scene);
    read_sound_plan(account->inquiry, scene);
    picture_reference(account, scene, &frame->ours);
    say_step(account, scene, picture);
    take_table(scene, has_stopped(&account->inquiry->outcome) ? BEFORE : AFTER, &account->theirs,
               picture);
    /* A trait such as the order of keys may show for the first time in this very step. */
    if (account->inquiry->outcome.verdict == PASSED && account->inquiry->outcome.has_format)
        picture->format = account->inquiry->outcome.format;
    if (*picture->path.text)
        add_model(account->inquiry, scene, picture);
    say_details(account, scene, picture);
    free_scene(scene);
    free(scene);
}
