/* Trying a command as a plain engine, and then as the programs that students write. */
#include "engine/connect/parts.h"

#include "engine/course.h"

enum {
    PRESENT = 731,
    ABSENT = 948,
    VALUE_SIZE = 60,
    BLANK_AT = 55 /* so what is left of a value that is cut there is still long enough */
};

#define LONG_QUIT "quit\nq\nexit\n"

static const Dialect dialects[] = {
    {"q\n", NULL, false, false}, {"q\n", NULL, true, false},     {LONG_QUIT, "open", true, true},
    {"q\n", "o", true, false},   {LONG_QUIT, NULL, false, true}, {LONG_QUIT, "open", true, false},
};

typedef struct {
    Run run;
    Outcome outcome;
    bpt_word file; /* the one that holds the value afterwards, or empty */
} Attempt;

static bpt_word file_with(const char *folder, const Engine *engine, const Op *insert)
{
    Strings names = list_folder(folder);
    bpt_word best = {""};
    for (size_t i = 0, best_rank = 0; i < names.count; i++) {
        CliText path = join_path(folder, names.items[i]);
        Text text = {0};
        bpt_image image = {0};
        read_text(path.text, &text, NULL);
        /* A log or a journal may hold the value too, and a new table may be filled from its end. */
        bool holds = memmem(text_of(&text), text.count, insert->value, BLANK_AT) != NULL;
        bool is_table = bpt_image_open(&image, path.text, NULL, NULL) == BPT_OK;
        size_t rank = holds || (is_table && image.file.size > text.count)
                          ? 1 + 2 * (size_t)is_table + (strcmp(names.items[i], USUAL_FILE) == 0)
                          : 0;
        for (size_t link = 0; link < engine->needed.count; link++)
            rank *= strcmp(base_name(engine->needed.items[link]), names.items[i]) != 0;
        if (rank > best_rank)
            best = bpt_wordf("%s", names.items[i]);
        best_rank = bpt_max(best_rank, rank);
        bpt_image_close(&image);
        free(text.items);
    }
    strings_free(&names);
    return best;
}

/* The first operation is the insert. */
static Attempt attempt(const Runner *runner, const Engine *engine, Ops ops)
{
    Attempt result = {.outcome = {PASSED, .reason = ""}};
    CliText folder;
    if (make_run_folder(runner, engine, &folder, NULL) != BPT_OK)
        return result;
    run_session(runner, &(Session){engine, folder.text, NULL}, ops, &result.run, &result.outcome);
    result.file = file_with(folder.text, engine, &ops.items[0]);
    remove_tree(folder.text);
    return result;
}

static void replace(bpt_word *pattern, const char *part, const char *mark)
{
    const char *at = strstr(pattern->text, part);
    if (at)
        *pattern = bpt_wordf("%.*s%s%s", (int32_t)(at - pattern->text), pattern->text, mark,
                             at + strlen(part));
}

/* The first line in which the output differs from that of the same run without the find. */
static bpt_word answer_pattern(const Run *with, const Run *without, int64_t key, const char *value)
{
    bpt_bytes rest = bytes_of_text(&with->output), other = bytes_of_text(&without->output), line,
              usual = {0};
    bpt_word pattern = {""};
    for (bool same = true; take_line(&rest, &line);) {
        line = after_prompts(line);
        same = same && take_line(&other, &usual) && bpt_bytes_equal(line, after_prompts(usual));
        if (same || line.size == 0 || (value && !memmem(line.data, line.size, value, BLANK_AT)))
            continue;
        pattern = bpt_wordf("%.*s", (int32_t)bpt_min(line.size, sizeof pattern), line.data);
        if (value)
            replace(&pattern, value, VALUE_MARK);
        replace(&pattern, bpt_wordf("%" PRId64, key).text, KEY_MARK);
        break;
    }
    return pattern;
}

static bool keeps_blanks(const Runner *runner, const Engine *engine, Op insert)
{
    insert.value[BLANK_AT] = ' ';
    Op ops[] = {insert, {PRESENT, OP_FIND, .size = 0}};
    Attempt result = attempt(runner, engine, (Ops){ops, BPT_COUNT(ops)});
    bool keeps = memmem(text_of(&result.run.output), result.run.output.count, insert.value,
                        insert.size) != NULL;
    free_run(&result.run);
    return keeps;
}

/*
 * A program that answers alike for a key that is there and one that is not has a fault, and is
 * taken to speak as the course's skeleton does. One that answers differently, but without the
 * value or with a stale one, only prints in a way that cannot be judged.
 */
static void learn_answers(const Runner *runner, Engine *engine, const Op *insert, const Run *quiet)
{
    Op hit[] = {*insert, {PRESENT, OP_FIND, .size = 0}}, miss[] = {*insert, {ABSENT, OP_FIND, 0}};
    Attempt found = attempt(runner, engine, (Ops){hit, 2}),
            absent = attempt(runner, engine, (Ops){miss, 2});
    Dialect *dialect = &engine->dialect;
    bpt_word for_present = answer_pattern(&found.run, quiet, PRESENT, NULL);
    dialect->found = answer_pattern(&found.run, quiet, PRESENT, (const char *)insert->value);
    dialect->absent = answer_pattern(&absent.run, quiet, ABSENT, NULL);
    bool is_skeleton = starts_with(for_present.text, "Key: " KEY_MARK ", Value:");
    bool is_unclear =
        *dialect->found.text
            ? !*dialect->absent.text ||
                  *answer_pattern(&absent.run, quiet, ABSENT, (const char *)insert->value).text
            : strcmp(for_present.text, dialect->absent.text) != 0;
    bool has_ended = found.outcome.verdict == PASSED && absent.outcome.verdict == PASSED;
    engine->abilities = CAN_DELETE | (is_unclear && has_ended && !is_skeleton ? CANNOT_ANSWER : 0);
    free_run(&found.run);
    free_run(&absent.run);
}

static bool try_dialect(const Runner *runner, Engine *engine, const Op *insert)
{
    Dialect *dialect = &engine->dialect;
    Attempt quiet = attempt(runner, engine, (Ops){insert, 1});
    bool works = quiet.outcome.verdict == PASSED && *quiet.file.text;
    if (works)
        learn_answers(runner, engine, insert, &quiet.run);
    /* With no sign of a dialect at all, it is a plain engine that fails to answer. */
    works = works && (*dialect->found.text || *dialect->absent.text || dialect->open ||
                      strcmp(quiet.file.text, USUAL_FILE) != 0);
    if (works) {
        if (!*dialect->found.text)
            dialect->found = bpt_wordf("Key: " KEY_MARK ", Value: " VALUE_MARK);
        if (!*dialect->absent.text)
            dialect->absent = bpt_wordf("Not Exists");
        engine->file = quiet.file;
        engine->abilities |= keeps_blanks(runner, engine, *insert) ? CAN_TAKE_BLANKS : 0;
    }
    free_run(&quiet.run);
    return works;
}

/* Whether it gave any answer in the plain form, or cannot even be started. */
static bool try_plain(const Runner *runner, Engine *engine, const Op *insert, bool *made_table)
{
    Op ops[] = {*insert, {PRESENT, OP_FIND, .size = 0}};
    Attempt result = attempt(runner, engine, (Ops){ops, BPT_COUNT(ops)});
    bpt_bytes output = bytes_of_text(&result.run.output), line;
    uint32_t announced = announced_abilities(output);
    bool is_plain = announced || result.outcome.verdict == NOT_STARTED;
    while (!is_plain && take_line(&output, &line))
        is_plain = take_prefix(&line, bpt_wordf("%d\t", PRESENT).text);
    *made_table = *result.file.text;
    engine->abilities = announced ? announced : PLAIN_ABILITIES;
    if (result.outcome.verdict == CRASHED && !announced) {
        const char *said = text_of(&result.run.messages);
        engine->is_sanitized |= strstr(said, "Sanitizer") != NULL;
        engine->must_sync |= strstr(said, "no new privileges") != NULL; /* from sudo */
    }
    free_run(&result.run);
    return is_plain;
}

static void describe(const Engine *engine, Strings *notes)
{
    bpt_word found = engine->dialect.found, absent = engine->dialect.absent;
    replace(&found, KEY_MARK, "KEY");
    replace(&found, VALUE_MARK, "VALUE");
    replace(&absent, KEY_MARK, "KEY");
    if (engine->abilities & CANNOT_ANSWER) {
        strings_add(notes,
                    "it is run as a program of its own that writes %s; its answers do not show "
                    "what it finds, so only its file is tested; give its folder to test all",
                    engine->file.text);
        return;
    }
    strings_add(notes,
                "it is run as a program of its own that writes %s and answers \"%s\" or \"%s\"; "
                "give its folder to test return values and memory too",
                engine->file.text, found.text, absent.text);
}

void learn_dialect(const Runner *runner, Engine *engine, Strings *notes)
{
    const double patience = 2;
    Op insert = sample_insert(PRESENT, 0, VALUE_SIZE);
    Runner hasty = *runner;
    bool made_table = false;
    hasty.limits.output = 1 << 20; /* in the wrong dialect, many print their prompt for ever */
    hasty.limits.seconds = runner->limits.seconds < patience ? runner->limits.seconds : patience;
    if (try_plain(&hasty, engine, &insert, &made_table) ||
        ((engine->is_sanitized || engine->must_sync) &&
         try_plain(&hasty, engine, &insert, &made_table)))
        return;
    for (size_t i = 0; i < BPT_COUNT(dialects) && !*runner->limits.cancel; i++) {
        engine->dialect = dialects[i];
        if (try_dialect(&hasty, engine, &insert)) {
            describe(engine, notes);
            return;
        }
    }
    engine->dialect = (Dialect){0};
    engine->abilities = PLAIN_ABILITIES;
    if (!made_table)
        strings_add(notes, "it stored no record with any of the commands that were tried; if it "
                           "has other commands, give its folder instead");
}
