/* Taking up earlier results, testing whoever is new, and handing the report out. */
#include "bptcross/grade/grade.h"

#include "common/parallel.h"

#include <errno.h>
#include <stdatomic.h>
#include <sys/stat.h>

/* One pass over the students who are new. */
typedef struct {
    const Class *class;
    const Runner *speaker;
    void (*work)(const Class *class, Student *student);
    const char *doing;
    size_t total;
    _Atomic size_t done;
    double began;
} StudentJobs;

/* Readable, and still its own for names that differ only in what a file's name cannot have. */
static CliText folder_for(const char *keep, const char *name)
{
    const size_t longest = 60;
    bpt_bytes bytes = bpt_bytes_of(name);
    bpt_word plain = bpt_wordf(
        "%.*s", (int32_t)bpt_utf8_prefix((bpt_bytes){bytes.data, bpt_min(bytes.size, longest)}),
        name);
    for (char *at = plain.text; *at; at++)
        if ((uint8_t)*at <= ' ' || strchr("/\\.'\"<>&$*?:;|`", *at))
            *at = '_';
    return join_path(keep,
                     bpt_wordf("%s%s%06" PRIx64, plain.text, ends_with(plain.text, "_") ? "" : "_",
                               bpt_hash(0, bytes.data, bytes.size) >> 40)
                         .text);
}

static void resume_record(const Class *class, Student *student)
{
    const CrossSettings *settings = class->settings;
    bpt_word fingerprint = bpt_word_number(fingerprint_of(settings, &student->connection->engine));
    bpt_bytes name = bpt_bytes_of(student->name);
    student->folder = folder_for(settings->keep, student->name);
    student->place = bpt_hash(settings->workloads.seed, name.data, name.size);
    student->record = load_record(join_path(student->folder.text, RECORD_FILE).text);
    student->is_new = !record_is(&student->record, "fingerprint", fingerprint.text);
    if (student->is_new) {
        free_record(&student->record);
        record_add(&student->record, "fingerprint", "%s", fingerprint.text);
        return;
    }
    student->has_format =
        *field_of(student, "format") &&
        bpt_format_parse(field_of(student, "format"), &student->format, NULL) == BPT_OK;
    set_deletion_trait(&student->format, 0);
    student->has_table =
        student->has_format && bpt_parse_u64(field_of(student, "table"), &student->table_hash);
}

static void work_on(void *context, size_t index)
{
    StudentJobs *pass = context;
    Student *student = &pass->class->students[index];
    size_t done = pass->done;
    if (!student->is_new)
        return;
    if (*pass->speaker->limits.cancel) {
        bpt_fail(&student->own_error, BPT_CANCELLED, "interrupted");
        return;
    }
    double left =
        done ? (awake_seconds() - pass->began) / (double)done * (double)(pass->total - done) : 0;
    bpt_word estimate = left < 90 ? bpt_wordf(", about %.0f s left", left + 0.5)
                                  : bpt_wordf(", about %.0f min left", left / 60);
    report_progress(pass->speaker, "%s: %zu of %zu done%s: %s", pass->doing, done, pass->total,
                    done ? estimate.text : "", student->name);
    pass->work(pass->class, student);
    pass->done++;
}

static void run_pass(const Class *class, const Runner *speaker, const char *doing,
                     void (*work)(const Class *class, Student *student))
{
    StudentJobs pass = {class, speaker, work, doing, 0, 0, awake_seconds()};
    for (size_t i = 0; i < class->count; i++)
        pass.total += class->students[i].is_new;
    run_jobs(&(Jobs){work_on, NULL, &pass, class->runner->jobs}, class->count);
}

static void choose_format(Class *class)
{
    const CliFormat *given = &class->settings->format;
    class->has_format = given->given;
    class->format = given->format;
    set_deletion_trait(&class->format, 0);
    for (size_t i = 0, most = 0; i < class->count && !given->given; i++) {
        size_t votes = 0;
        for (size_t other = 0; other < class->count; other++)
            votes += share_format(&class->students[i], &class->students[other]);
        if (votes > most)
            class->format = class->students[i].format;
        most = bpt_max(most, votes);
        class->has_format = most > 0;
    }
}

/* Our own trouble must not be handed out as the student's result. */
static void mark_untested(Student *student)
{
    free_record(&student->record);
    student->record = (StudentRecord){0};
    student->has_table = false;
    record_add(&student->record, "verdict", "untested");
    record_add(&student->record, "fault", "not tested: %s", student->own_error.message);
}

static int32_t report_interruption(const Class *class)
{
    size_t done = 0;
    for (size_t i = 0; i < class->count; i++)
        done += !has_verdict(&class->students[i], "untested");
    cli_message("interrupted");
    cli_message("%zu of %zu students are done; the same command goes on from there", done,
                class->count);
    return EXIT_FAILED;
}

static int32_t write_reports(const Class *class)
{
    const CrossSettings *settings = class->settings;
    const struct {
        const char *path;
        bpt_status (*write)(const ClassResults *results, const char *path, bpt_error *error);
    } files[] = {{settings->csv, write_class_csv},
                 {settings->junit, write_class_junit},
                 {settings->html, write_class_page},
                 {settings->gradescope, write_gradescope}};
    ClassResults results = collect_results(class);
    int32_t status = (results.failed + results.unbuilt ? EXIT_FAULTS : EXIT_FINE) |
                     (results.untested ? EXIT_FAILED : EXIT_FINE);
    bpt_error error;
    cli_progress(NULL);
    (settings->json ? print_class_json : print_class)(&results);
    for (size_t i = 0; i < class->count; i++)
        status |= results.rows[i].reads.reason || results.rows[i].is_read.reason ? EXIT_FAULTS
                                                                                 : EXIT_FINE;
    for (size_t i = 0; i < class->count; i++)
        if (!has_verdict(&class->students[i], "untested") &&
            write_student_page(&results, &results.rows[i], &error) != BPT_OK)
            status |= cli_fail(&error);
    for (size_t i = 0; i < BPT_COUNT(files); i++)
        if (files[i].path && files[i].write(&results, files[i].path, &error) != BPT_OK)
            status |= cli_fail(&error);
    free_results(&results);
    return status;
}

static bpt_status prepare_folder(const char *keep, const Connection *engines, size_t count,
                                 bpt_error *error)
{
    static const char *const names[] = {STUDENT_FILES};
    for (size_t i = 0; i < count; i++) {
        CliText folder = folder_for(keep, engines[i].engine.name);
        for (size_t name = 0; name < BPT_COUNT(names); name++)
            BPT_TRY(cli_guard_output(CLI_KEEPS, "the kept file",
                                     join_path(folder.text, names[name]).text, error));
    }
    if (mkdir(keep, 0777) != 0 && (errno != EEXIST || !is_folder(keep)))
        return bpt_fail_errno(error, "cannot keep the results in %s", keep);
    return BPT_OK;
}

static int32_t grade_all(const CrossSettings *settings, const Runner *runner, Connection *engines,
                         size_t count)
{
    Runner quiet = *runner;
    bpt_error error;
    if (prepare_folder(settings->keep, engines, count, &error) != BPT_OK)
        return cli_fail(&error);
    Class class = {settings, &quiet, cli_need(calloc(count + 1, sizeof(Student))), count,
                   .has_format = false};
    size_t known = 0;
    quiet.listener = (Listener){.on_command = runner->listener.on_command};
    for (size_t i = 0; i < count; i++) {
        class.students[i] = (Student){&engines[i], engines[i].engine.name, .is_new = false};
        resume_record(&class, &class.students[i]);
        known += !class.students[i].is_new;
    }
    if (known > 0)
        cli_message("%zu of %zu are unchanged, and keep their results from %s", known, count,
                    settings->keep);
    run_pass(&class, runner, "building", connect_student);
    run_pass(&class, runner, "testing", test_student);
    for (size_t i = 0; i < count; i++)
        if (class.students[i].own_error.status != BPT_OK)
            mark_untested(&class.students[i]);
    choose_format(&class);
    int32_t status = *runner->limits.cancel ? report_interruption(&class) : write_reports(&class);
    for (size_t i = 0; i < count; i++)
        free_record(&class.students[i].record);
    free(class.students);
    return status;
}

typedef BPT_VEC(Connection) Connections;

/* A name that the user gave takes the place of the start of the project's own. */
static void add_projects(const Runner *runner, Connection *given, bool is_alone, Connections *rows,
                         Strings *names)
{
    const Engine *engine = &given->engine;
    if (!is_submission(engine->typed)) {
        CLI_PUSH(*rows, ((Connection){*engine, .is_untested = false}));
        return;
    }
    list_submissions(runner, engine->typed, is_alone, &given->submissions);
    for (size_t i = 0; i < given->submissions.count; i++) {
        const Submission *one = &given->submissions.items[i];
        const char *rest =
            starts_with(one->name, engine->typed) ? one->name + strlen(engine->typed) : "";
        bool needs_slash = *rest && *rest != '/' && !ends_with(engine->name, "/");
        CLI_PUSH(*names, formatted("%s%s%s", engine->name, needs_slash ? "/" : "", rest));
        Engine own = {names->items[names->count - 1], one->name, one->folder,
                      .failure = one->failure ? formatted("%s", one->failure) : NULL};
        CLI_PUSH(*rows, ((Connection){own, .is_untested = one->is_untested}));
    }
}

int32_t run_grade(const CrossSettings *settings, const Runner *runner, Connection *engines,
                  size_t count)
{
    Connections rows = {0};
    Strings names = {0};
    for (size_t i = 0; i < count; i++)
        add_projects(runner, &engines[i], count == 1 && !settings->gradescope, &rows, &names);
    int32_t status = grade_all(settings, runner, rows.items, rows.count);
    for (size_t i = 0; i < rows.count; i++)
        free_connection(&rows.items[i]);
    free(rows.items);
    strings_free(&names);
    return status;
}
