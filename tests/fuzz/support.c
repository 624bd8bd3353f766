/* Making the files that an input describes. */
#include "fuzz/support.h"

#include <dirent.h>
#include <unistd.h>

enum {
    FILE_FOLLOWS = 255,
    MAX_FILE = 1 << 20, /* room for a tree of more than BPT_MAX_HEIGHT levels */
    MAX_STRETCH = 4 * BPT_MAX_LINE
};

static const char *const formats[] = {
    "slotted",
    "slotted,magic=2022,slot16",
    "slotted,byte-pointers,body-offsets,null-ones,unsigned-keys",
    "fixed",
    "fixed,byte-pointers,null-ones",
    "fixed,byte-pointers,deleted-bits",
    "fixed,deleted-bytes",
    "badger,key=int",
    "badger,key=double,layout=A",
    "badger,key=string,layout=G",
    "badger,key=int,layout=L",
    "badger,key=int,layout=D",
    /* No letter names these, so they have to be inferred. */
    "badger,key=int,leaf=682:44:56:2784:52:parent@48:1@0,internal=1023:44:48:56:4148,root=internal",
    "badger,key=double,leaf=510:-:4096:8:0:unused=max:left@4,level=0+,meta=2:4:24:28:0",
    "badger,key=string,leaf=453:0/2:4:4536:8160,internal=583:4:0:8:5840:count=children,null-ones",
};
static const struct {
    uint64_t count;
    bpt_orders orders;
} shapes[] = {{30, {3, 2}}, {150, {0, 0}}, {4, {0, 0}}, {0, {0, 0}}, {140, {2, 7}}};

static char scratch[64];

void give_up(const char *condition, const char *why)
{
    fprintf(stderr, "%s: %s\n", condition, why);
    abort();
}

uint64_t take(bpt_bytes *input, size_t width)
{
    uint8_t bytes[8] = {0};
    size_t size = bpt_min(width, input->size);
    memcpy(bytes, input->data, size);
    *input = (bpt_bytes){input->data + size, input->size - size};
    return bpt_get64(bytes);
}

const char *sample_format_name(uint64_t choice)
{
    return formats[choice % BPT_COUNT(formats)];
}

size_t clear_scratch(void)
{
    size_t count = 0;
    DIR *folder = opendir(scratch);
    for (struct dirent *entry = NULL; folder && (entry = readdir(folder)) != NULL;)
        count += entry->d_name[0] != '.' && unlinkat(dirfd(folder), entry->d_name, 0) == 0;
    if (folder)
        closedir(folder);
    return count;
}

static void remove_scratch(void)
{
    clear_scratch();
    rmdir(scratch);
}

bpt_word scratch_path(const char *name)
{
    if (!*scratch) {
        snprintf(scratch, sizeof scratch, "%s/bpt-fuzz.XXXXXX",
                 access("/dev/shm", W_OK) == 0 ? "/dev/shm" : "/tmp");
        if (!mkdtemp(scratch) || atexit(remove_scratch) != 0)
            abort();
    }
    return bpt_wordf("%s/%s", scratch, name);
}

void write_file(const char *path, bpt_bytes bytes)
{
    FILE *file = fopen(path, "wb");
    ENSURE(file && fwrite(bytes.data, 1, bytes.size, file) == bytes.size && fclose(file) == 0,
           path);
}

void write_stretched(const char *path, bpt_bytes *input)
{
    uint64_t at = take(input, 2), length = take(input, 1), times = take(input, 3);
    FILE *file = fopen(path, "wb");
    ENSURE(file, path);
    at = bpt_min(at, input->size);
    length = bpt_min(length, input->size - at);
    fwrite(input->data, 1, at, file);
    for (times = length ? times % (MAX_STRETCH / length) : 0; times > 0; times--)
        fwrite(input->data + at, 1, length, file);
    fwrite(input->data + at, 1, input->size - at, file);
    ENSURE(fclose(file) == 0, path);
}

FileBytes read_file(const char *path)
{
    bpt_file file;
    ENSURE(bpt_file_open(&file, path, BPT_INSPECT, NULL) == BPT_OK, path);
    uint8_t *data = malloc(file.size + 1);
    bpt_file_read(&file, 0, data, file.size);
    bpt_file_close(&file);
    return (FileBytes){data, file.size};
}

uint64_t hash_file(const char *path)
{
    uint8_t chunk[1 << 16];
    uint64_t hash = 0;
    FILE *file = fopen(path, "rb");
    ENSURE(file, path);
    for (size_t size = 0; (size = fread(chunk, 1, sizeof chunk, file)) > 0;)
        hash = bpt_hash(hash, chunk, size);
    fclose(file);
    return hash;
}

void ensure_sound(const char *path, const bpt_format *format, uint64_t records,
                  const bpt_model *model)
{
    bpt_format named;
    bpt_image image;
    bpt_report report;
    bpt_error error;
    ENSURE(bpt_format_parse(bpt_format_name(format).text, &named, &error) == BPT_OK &&
               bpt_image_open(&image, path, &(bpt_image_options){.format = &named}, &error) ==
                   BPT_OK &&
               bpt_check(&image, &(bpt_check_options){.model = model, .keep = 1}, &report,
                         &error) == BPT_OK,
           error.message);
    ENSURE(report.errors == 0 && report.records == records,
           report.findings.count ? report.findings.items[0].message : "records");
    bpt_report_free(&report);
    bpt_image_close(&image);
}

static FileBytes sound_file(const bpt_format *format, size_t format_index, size_t shape)
{
    static FileBytes made[BPT_COUNT(formats)][BPT_COUNT(shapes)];
    bpt_load_options options = {format, .orders = shapes[shape].orders,
                                .min_pages = shape < 2 ? 20 : 3, .no_sync = true};
    if (!made[format_index][shape].data) {
        ENSURE(bpt_load(TABLE, &(bpt_input){BPT_INPUT_GENERATED, .count = shapes[shape].count},
                        &options, NULL, NULL) == BPT_OK,
               "load");
        made[format_index][shape] = read_file(TABLE);
    }
    return made[format_index][shape];
}

/* Offsets are drawn towards the places where fields are. */
static uint32_t field_offset(const bpt_format *format, uint64_t choice, uint64_t offset)
{
    const uint32_t places[] = {0, format->sibling.at, format->leaf.items.at,
                               format->internal.items.at};
    return (uint32_t)(choice < BPT_COUNT(places) ? places[choice] + offset % 256 : offset) %
           format->page_size;
}

static size_t damage(const bpt_format *format, uint8_t *file, size_t size, bpt_bytes *input)
{
    uint64_t kind = take(input, 1), pages = bpt_max(1, bpt_page_total(format, size)),
             page = take(input, 1) % pages;
    uint8_t *start = file + bpt_page_offset(format, page);
    uint32_t at = field_offset(format, kind / 8 % 5, take(input, 2)), width = 1U << kind / 64;
    uint64_t value = take(input, width);
    switch (kind % 8) {
    case 0:
        memset(start, (uint8_t)value, bpt_page_length(format, page));
        break;
    case 1:
        memmove(start, file + bpt_page_offset(format, value % pages),
                bpt_page_length(format, page));
        break;
    case 2:
        return bpt_page_offset(format, page + 1) + (value % 2 ? at : 0);
    case 3:
        bpt_put(start + at - at % 4, format->pointer_width,
                value % (pages + 2) * format->pointer_unit);
        break;
    default:
        bpt_put(start + at, width, value);
    }
    return size;
}

/* The format is only that of its kind of file, since to detect it may take as long as the test. */
static size_t take_file(bpt_bytes *input, uint8_t *file, bpt_format *format)
{
    size_t size = take(input, 3) % MAX_FILE;
    memset(file, 0, size + 3 * BPT_MAX_PAGE);
    for (size_t length = 0; (length = take(input, 1)) > 0;)
        for (size_t at = take(input, 3) % MAX_FILE; length-- > 0; at++)
            file[at] = (uint8_t)take(input, 1);
    bpt_format_parse(size % BPT_MAX_PAGE == 16 ? "badger,key=int,layout=S" : "slotted", format,
                     NULL);
    return size;
}

static void detect(bpt_bytes file, bpt_format *format)
{
    bpt_image image;
    write_file(TABLE, file);
    if (bpt_image_open(&image, TABLE, NULL, NULL) == BPT_OK)
        *format = image.format;
    bpt_image_close(&image);
}

static size_t take_sound_file(bpt_bytes *input, size_t choice, uint8_t *file, bpt_format *format)
{
    choice %= BPT_COUNT(formats);
    ENSURE(bpt_format_parse(formats[choice], format, NULL) == BPT_OK, formats[choice]);
    FileBytes sound = sound_file(format, choice, take(input, 1) % BPT_COUNT(shapes));
    memcpy(file, sound.data, sound.size);
    memset(file + sound.size, 0, 3 * BPT_MAX_PAGE);
    return sound.size;
}

void make_damaged_table(bpt_bytes *input, bpt_format *start)
{
    static uint8_t file[MAX_FILE + 3 * BPT_MAX_PAGE];
    size_t choice = take(input, 1);
    bpt_format format;
    clear_scratch();
    size_t size = choice == FILE_FOLLOWS ? take_file(input, file, &format)
                                         : take_sound_file(input, choice, file, &format);
    if (start)
        *start = format;
    if (start && choice == FILE_FOLLOWS)
        detect((bpt_bytes){file, size}, start);
    /* Only so much of the buffer is cleared of the last input. */
    size_t most = bpt_min(size + BPT_MAX_PAGE, MAX_FILE);
    for (uint64_t edits = take(input, 1) % 64; edits > 0 && input->size > 0; edits--)
        size = bpt_min(damage(&format, file, size, input), most);
    write_file(TABLE, (bpt_bytes){file, size});
}
