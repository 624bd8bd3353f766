/* Each student writes one table and reads a few, so the work grows only with the class's size. */

#include "bptcross/grade/grade.h"
#include "bptcross/matrix/matrix.h"

enum {
    PEERS = 3
};

/* Values are of the sizes that every format takes. */
static Log table_log(const Class *class, const Engine *engine, uint32_t abilities)
{
    bpt_format any = bpt_format_table(BPT_SLOTTED, 0, 0);
    Log log = class->settings->course->make_workload(class->settings->course->workloads,
                                                     class->settings->workloads.seed, &any);
    if (engine->flags_deletes)
        CLI_PUSH(log, ((Op){.kind = OP_REORGANIZE}));
    fit_log(&log, abilities);
    return log;
}

static CliText own_file(const Class *class, const Student *student)
{
    return join_path(class->runner->scratch,
                     bpt_wordf("class%zu.db", (size_t)(student - class->students)).text);
}

static bool write_table(const Runner *runner, const Class *class, const Engine *engine,
                        uint32_t abilities, const char *path, bpt_format *format)
{
    Log log = table_log(class, engine, abilities);
    Outcome outcome = run_trial(runner, &(Trial){engine, ops_of(&log, log.count), .keep = path});
    free(log.items);
    bool is_fit = outcome.verdict == PASSED && outcome.has_format && outcome.dead_records == 0;
    if (is_fit && format) {
        *format = outcome.format;
        set_deletion_trait(format, engine->format.traits);
    }
    return is_fit;
}

/* An engine that cannot delete properly may still have a table of inserts to offer. */
void write_class_table(const Runner *runner, const Class *class, Student *student)
{
    const Engine *engine = &student->connection->engine;
    CliText path = own_file(class, student);
    student->has_format = engine->has_format;
    student->format = engine->format;
    student->has_table =
        engine->has_format &&
        (write_table(runner, class, engine, engine->abilities, path.text, &student->format) ||
         write_table(runner, class, engine, engine->abilities & ~(uint32_t)CAN_DELETE, path.text,
                     &student->format)) &&
        pack_table(path.text, join_path(student->folder.text, TABLE_FILE).text,
                   &student->table_hash, NULL) == BPT_OK;
    remove(path.text);
    if (student->has_format)
        record_add(&student->record, "format", "%s", bpt_format_name(&student->format).text);
    set_deletion_trait(&student->format, 0); /* tables are handed on without deleted records */
    if (student->has_table)
        record_add(&student->record, "table", "%" PRIu64, student->table_hash);
}

static bool unpack_for(const Student *writer, const char *path)
{
    return writer->has_table && unpack_table(join_path(writer->folder.text, TABLE_FILE).text, path,
                                             writer->table_hash, NULL) == BPT_OK;
}

static void read_table(const Runner *runner, const Class *class, Student *reader, const char *path,
                       const Student *writer)
{
    const Engine *engine = &reader->connection->engine;
    StartTable start;
    if (load_start(runner, path, &reader->format, &start, NULL) == BPT_OK) {
        Log log = class->settings->course->make_follow_up(&start.records,
                                                          class->settings->workloads.seed);
        fit_log(&log, engine->abilities);
        Outcome outcome =
            run_trial(runner, &(Trial){engine, ops_of(&log, log.count), &start, NULL});
        bool of_layout = false;
        char *quirk = outcome.verdict != PASSED && writer
                          ? format_difference(path, &reader->format, &of_layout)
                          : NULL;
        if (outcome.verdict == NOT_RUN)
            bpt_fail(&reader->own_error, BPT_IO, "%s", outcome.reason);
        record_add(&reader->record, "read", "%s", writer ? writer->name : REFERENCE_NAME);
        record_add(&reader->record, "reading", "%" PRIu64 " %c%s", writer ? writer->table_hash : 0,
                   outcome.verdict == PASSED ? '+'
                   : quirk                   ? 'q'
                                             : '-',
                   quirk ? quirk : outcome.reason);
        free(quirk);
        free(log.items);
    }
    bpt_model_free(&start.records);
}

bool reading_of(const Student *student, size_t index, TableReading *reading)
{
    const char *writer = record_item(&student->record, "read", index),
               *text = record_item(&student->record, "reading", index);
    char *mark = NULL;
    uint64_t hash = text ? strtoull(text, &mark, 10) : 0;
    if (!writer || !mark || !mark[0] || !mark[1])
        return false;
    *reading = (TableReading){writer, hash, mark[1] == '+', mark[1] == 'q', mark + 2};
    return true;
}

/* The one with a table in the reader's format that comes next in the ring, from `after` on. */
static const Student *next_peer(const Class *class, const Student *reader, uint64_t after)
{
    const Student *next = NULL;
    for (const Student *peer = class->students; peer < class->students + class->count; peer++)
        if (peer->has_table && share_format(peer, reader) && peer->place - reader->place > after &&
            (!next || peer->place - reader->place < next->place - reader->place))
            next = peer;
    return next;
}

void read_class_tables(const Runner *runner, const Class *class, Student *student)
{
    Engine reference = {REFERENCE_NAME, .abilities = PLAIN_ABILITIES, .has_format = true,
                        .format = student->format};
    CliText path = own_file(class, student);
    const Student *peer = student;
    if (!student->has_format)
        return;
    if (write_table(runner, class, &reference, reference.abilities, path.text, NULL))
        read_table(runner, class, student, path.text, NULL);
    for (size_t i = 0;
         i < PEERS && (peer = next_peer(class, student, peer->place - student->place)); i++)
        if (unpack_for(peer, path.text))
            read_table(runner, class, student, path.text, peer);
    remove(path.text);
}

char *difference_from(const Class *class, const Student *student, const bpt_format *format)
{
    CliText path = own_file(class, student);
    bool of_layout = false;
    char *difference =
        unpack_for(student, path.text) ? format_difference(path.text, format, &of_layout) : NULL;
    remove(path.text);
    return difference ? difference
                      : formatted("it is %s, not %s", bpt_format_name(&student->format).text,
                                  bpt_format_name(format).text);
}
