/* Scratch folders, sample tables and checks for the suites. */
#include "support.h"

#include <dirent.h>
#include <sys/stat.h>
#include <unistd.h>

bpt_error failure;
static char scratch[64];

const char *const table_formats[] = {
    "slotted",
    "slotted,magic=2022",
    "slotted,slot16,byte-pointers",
    "slotted,magic=2024,body-offsets,null-ones",
    "slotted,slot16,body-offsets,unsigned-keys",
    "fixed",
    "fixed,byte-pointers,null-ones",
    "fixed,unsigned-keys",
    NULL,
};

const char *const index_formats[] = {
    "badger,key=int,layout=S",
    "badger,key=double,layout=S",
    "badger,key=string,layout=S",
    "badger,key=int,layout=A",
    "badger,key=int,layout=B",
    "badger,key=double,layout=D",
    "badger,key=string,layout=G",
    "badger,key=int,layout=H",
    "badger,key=int,layout=K",
    "badger,key=double,layout=L",
    NULL,
};

void enter_scratch(void)
{
    snprintf(scratch, sizeof scratch, "%s/bpt-test.XXXXXX",
             access("/dev/shm", W_OK) == 0 ? "/dev/shm" : "/tmp");
    cr_assert(mkdtemp(scratch) && chdir(scratch) == 0);
}

size_t clear_scratch(void)
{
    size_t count = 0;
    DIR *folder = opendir(scratch);
    for (struct dirent *entry = NULL; folder && (entry = readdir(folder)) != NULL;)
        count += unlinkat(dirfd(folder), entry->d_name, 0) == 0;
    if (folder)
        closedir(folder);
    return count;
}

void leave_scratch(void)
{
    clear_scratch();
    rmdir(scratch);
}

static bool is_thorough(void)
{
    const char *setting = getenv("THOROUGH");
    return setting && *setting;
}

const char *const *next_format(const char *const *name)
{
    for (size_t steps = is_thorough() ? 1 : 3; steps > 0 && *name; steps--)
        name++;
    return name;
}

bool is_worth_trying(uint32_t kinds_of_event)
{
    static uint32_t tried[256];
    static size_t count;
    if (kinds_of_event == 0 || is_thorough())
        return kinds_of_event != 0;
    for (size_t i = 0; i < count; i++)
        if (tried[i] == kinds_of_event)
            return false;
    if (count < BPT_COUNT(tried))
        tried[count++] = kinds_of_event;
    return true;
}

uint64_t fewest_cases(void)
{
    return is_thorough() ? 500 : 200;
}

void note_kind(void *kinds, const bpt_event *event)
{
    *(uint32_t *)kinds |= 1U << (2 * event->kind + event->is_leaf);
}

bpt_format format_named(const char *name)
{
    bpt_format format;
    REQUIRE(bpt_format_parse(name, &format, &failure) == BPT_OK, "%s", failure.message);
    return format;
}

Contents read_file(const char *path)
{
    bpt_file file;
    REQUIRE(bpt_file_open(&file, path, BPT_INSPECT, &failure) == BPT_OK, "%s", failure.message);
    Contents contents = {malloc(file.size + 1), file.size};
    bpt_file_read(&file, 0, contents.data, contents.size);
    bpt_file_close(&file);
    return contents;
}

void write_file(const char *path, const void *data, size_t size)
{
    FILE *file = fopen(path, "wb");
    REQUIRE(file && fwrite(data, 1, size, file) == size && fclose(file) == 0, "cannot write %s",
            path);
}

bool file_equals(const char *path, Contents contents)
{
    uint8_t part[1 << 16];
    bpt_file file;
    REQUIRE(bpt_file_open(&file, path, BPT_INSPECT, &failure) == BPT_OK, "%s", failure.message);
    bool equal = file.size == contents.size;
    for (size_t at = 0; equal && at < contents.size; at += sizeof part) {
        size_t size = bpt_min(sizeof part, contents.size - at);
        bpt_file_read(&file, at, part, size);
        equal = memcmp(part, contents.data + at, size) == 0;
    }
    bpt_file_close(&file);
    return equal;
}

void generate(const char *format, uint64_t count, bpt_orders orders, uint64_t pages)
{
    bpt_format parsed = format_named(format);
    bpt_load_options options = {&parsed, BPT_EXISTING_REPLACE, .orders = orders,
                                .min_pages = bpt_max(pages, 1)};
    REQUIRE(bpt_load(TABLE, &(bpt_input){BPT_INPUT_GENERATED, .count = count}, &options, NULL,
                     &failure) == BPT_OK,
            "%s", failure.message);
}

bpt_table *open_table_with(bpt_table_options options)
{
    bpt_table *table = NULL;
    REQUIRE(bpt_table_open(&table, TABLE, &options, &failure) == BPT_OK, "%s", failure.message);
    return table;
}

bpt_op sample_record(const bpt_format *format, int64_t number, size_t size)
{
    static uint8_t value[BPT_FIXED_VALUE];
    bpt_op op = {BPT_OP_INSERT,
                 bpt_key_from_number(format->key_type, number),
                 {value, BPT_RECORD_ID_SIZE},
                 0};
    if (format->base == BPT_BADGER)
        bpt_record_id_put(value, 1 + (uint32_t)number % 1000, (uint16_t)(1 + size));
    else
        op.value.size = bpt_sample_value(value, number, 0, size);
    return op;
}

static bpt_report check_with(const char *path, const bpt_format *format, bpt_check_options options)
{
    bpt_image image;
    bpt_report report;
    REQUIRE(bpt_image_open(&image, path, &(bpt_image_options){.format = format}, &failure) ==
                    BPT_OK &&
                bpt_check(&image, &options, &report, &failure) == BPT_OK,
            "%s", failure.message);
    bpt_image_close(&image);
    return report;
}

bpt_report check_file(const char *path, const bpt_format *format, const bpt_model *model)
{
    return check_with(path, format,
                      (bpt_check_options){.model = model, .keep = 1, .own_journal = true});
}

void require_sound(const char *path, const bpt_format *format, const bpt_model *model,
                   const char *context)
{
    bpt_report report = check_file(path, format, model);
    for (size_t i = 0; i < report.findings.count; i++)
        REQUIRE(bpt_problem_of(report.findings.items[i].code)->fix == BPT_FIX_NOTHING &&
                    report.errors == 0,
                "%s: %s", context, report.findings.items[i].message);
    bpt_report_free(&report);
}

static void take_records(void *model, const bpt_visit *visit)
{
    const bpt_node *leaf = &visit->node;
    for (uint32_t i = 0; visit->arrival == BPT_ARRIVED && leaf->is_leaf && i < leaf->count; i++)
        if (!bpt_node_is_deleted(leaf, i))
            bpt_model_apply(model,
                            &(bpt_op){BPT_OP_INSERT, bpt_node_key(leaf, i), bpt_node_value(leaf, i),
                                      visit->link.page},
                            NULL);
}

bpt_model records_of(const char *path, const bpt_format *format)
{
    bpt_model model = {0};
    bpt_report report =
        check_with(path, format, (bpt_check_options){.on_visit = take_records, .context = &model});
    bpt_report_free(&report);
    return model;
}

bool model_holds(const bpt_model *model, bpt_key key, bpt_bytes value)
{
    const bpt_model_entry *entry = bpt_model_find(model, key);
    return entry && entry->live && bpt_bytes_equal(bpt_model_value(model, entry), value);
}

bool is_announced(const bpt_repair_report *report, bpt_key key)
{
    for (size_t i = 0; i < report->lost_ranges.count; i++)
        if (bpt_range_holds(&report->lost_ranges.items[i], key))
            return true;
    return false;
}

static bpt_status add_to_model(void *model, const bpt_op *op, bpt_error *error)
{
    return bpt_model_apply(model, op, error);
}

bpt_model records_set_aside(const bpt_repair_report *report)
{
    bpt_model model = {0};
    bpt_lines *lines = NULL;
    REQUIRE(!report->lost_and_found ||
                (bpt_lines_open(&lines, report->lost_and_found, NULL, NULL, &failure) == BPT_OK &&
                 bpt_text_read(lines, &report->format, &(bpt_text_options){0}, NULL, add_to_model,
                               &model, &failure) == BPT_OK),
            "%s", failure.message);
    bpt_lines_close(lines);
    return model;
}
