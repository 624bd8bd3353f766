/*
 * Turns a BadgerDB project into an engine: `engine FILE < LOG`. A new index is built on a relation
 * of one record, since a long relation is slow to write. A record id stands for its key, so a
 * scan's answers show the keys. At the end FILE gets the pages as the buffer has them, or after a
 * line
 * "# reopen" the closed index itself.
 */
#include <cxxabi.h>
#include <fcntl.h>
#include <fstream>
#include <sstream>
#include <stdlib.h>
#include <unistd.h>

namespace adapter
{
enum {
    LESS,
    LESS_OR_EQUAL,
    GREATER_OR_EQUAL,
    GREATER
};

struct Record {
    int number;
    double real;
    char text[64];
};

static const int key_offsets[] = {offsetof(Record, number), offsetof(Record, real),
                                  offsetof(Record, text)};
static int key_type;
static long root_at; /* in the meta page, if the root is written there only on closing; or 0 */
static PageId meta_page;
static BufMgr *pool;
static void *index;

static long setting(const char *name, long usual)
{
    return getenv(name) ? atol(getenv(name)) : usual;
}

static Record record_of(long key)
{
    Record record = {(int)key, (double)key, ""};
    snprintf(record.text, sizeof record.text, "%09ld", key);
    return record;
}

static const void *key_in(const Record &record)
{
    return reinterpret_cast<const char *>(&record) + key_offsets[key_type];
}

static RecordId id_of(long key)
{
    RecordId id = RecordId();
    id.page_number = 1 + (uint32_t)(key - FIRST_KEY) / IDS_PER_PAGE;
    id.slot_number = 1 + (uint32_t)(key - FIRST_KEY) % IDS_PER_PAGE;
    return id;
}

static int key_of(const RecordId &id)
{
    return (int)((id.page_number - 1) * IDS_PER_PAGE + id.slot_number - 1 + FIRST_KEY);
}

static std::string read_file(const std::string &path)
{
    std::ostringstream bytes;
    bytes << std::ifstream(path, std::ios::binary).rdbuf();
    return bytes.str();
}

static void write_file(const std::string &path, const std::string &bytes)
{
    std::ofstream(path, std::ios::binary) << bytes;
}

static void write_relation()
{
    Record record = record_of(FIRST_KEY);
    PageId number;
    remove(relation_name.c_str());
    PageFile file = PageFile::create(relation_name);
    Page page = file.allocatePage(number);
    page.insertRecord(std::string(reinterpret_cast<const char *>(&record), sizeof record));
    file.writePage(number, page);
}

static void open_index(int type)
{
    size_t size = read_file(index_path).size();
    last_page = size > 16 ? (size - 16) / Page::SIZE : 0;
    pool = new BufMgr(Page::SIZE < 8192 ? 100 : 1000);
    index = adapter_construct(relation_name.c_str(), pool, key_offsets[key_type], type);
    end_operation();
}

/* The manager is never destroyed: it would write to a file that the project has rightly freed. */
static void close_index()
{
    reported.clear(); /* what was only a bad habit so far may now stop the program */
    adapter_destroy(index);
    index = nullptr;
    check_pins(0, "after the index is closed");
    copies.clear();
    frame_owners.clear();
    touched.clear();
    index_files.clear();
}

static void save_pages(const char *path)
{
    std::string bytes = read_file(index_path);
    for (auto &page : copies) {
        const PageCopy &copy = page.second;
        if (page.first == 0 || page.first > last_page || copy.bytes.empty())
            continue;
        bytes.resize(std::max<size_t>(bytes.size(), offset_of(page.first) + Page::SIZE));
        memcpy(&bytes[offset_of(page.first)],
               copy.frame && !copy.pins.empty() ? bytes_of(copy.frame) : copy.bytes.data(),
               Page::SIZE);
    }
    uint32_t root = index && root_at ? adapter_root(index) : 0;
    if (root && offset_of(meta_page) + root_at + sizeof root <= bytes.size())
        memcpy(&bytes[offset_of(meta_page) + root_at], &root, sizeof root);
    write_file(path, bytes);
}

static void start_scan(long low, int low_op, long high, int high_op)
{
    static Record bounds[2];
    bounds[0] = record_of(low);
    bounds[1] = record_of(high);
    adapter_start_scan(index, key_in(bounds[0]), low_op, key_in(bounds[1]), high_op);
}

/* Any other exception ends the program with its stack intact. Returns how many entries it got. */
static long scan(long low, int low_op, long high, int high_op)
{
    long count = 0;
    RecordId id;
    try {
        start_scan(low, low_op, high, high_op);
    } catch (const NoSuchKeyFoundException &) {
        return 0;
    }
    try {
        for (; count <= high - low + 1; count++) { /* one more than the range can hold */
            adapter_scan_next(index, &id);
            fprintf(answers, "%d\t\n", key_of(id));
        }
    } catch (const IndexScanCompletedException &) {
    }
    adapter_end_scan(index);
    return count;
}

/* The numbers are those of badger.h. */
static void make_special_call(long which)
{
    const long low = FIRST_KEY - 5, high = FIRST_KEY + 5;
    RecordId id;
    if (which <= 2)
        start_scan(which == 2 ? high : low, which == 0 ? LESS_OR_EQUAL : GREATER_OR_EQUAL,
                   which == 2 ? low : high, which == 1 ? GREATER : LESS);
    if (which == 3)
        adapter_scan_next(index, &id);
    if (which == 4)
        adapter_end_scan(index);
    if (which == 5)
        start_scan(FIRST_KEY + 1, GREATER, FIRST_KEY + 3, LESS);
    for (int times = which == 7 ? 2 : which == 8; times > 0; times--)
        start_scan(low, GREATER, high, LESS);
    if (which == 7)
        adapter_end_scan(index);
    if (which >= 6)
        close_index();
    if (which == 6)
        open_index(key_type == 0);
}

/* `wanted` starts with the exception's name, or with "nothing". */
static void try_special_call(long which, const char *wanted)
{
    std::string thrown = "nothing";
    try {
        make_special_call(which);
    } catch (...) {
        thrown = abi::__cxa_demangle(abi::__cxa_current_exception_type()->name(), nullptr, nullptr,
                                     nullptr);
        thrown.erase(0, thrown.rfind(':') + 1);
    }
    if (strncmp(wanted, thrown.c_str(), thrown.size()) != 0)
        fprintf(answers, "#wrong it threw %s\n", thrown.c_str());
}

static bool operate(const char *line)
{
    char low_op[4] = "GTE", high_op[4] = "LTE", wanted[64] = "";
    long key = 0, last = 0;
    bool is_scan = sscanf(line, "# scan %ld %ld %3s %3s", &key, &last, low_op, high_op) >= 2;
    bool is_special = sscanf(line, "# call %ld %63s", &key, wanted) == 2;
    if (!is_scan && !is_special && (!strchr("idf", *line) || sscanf(line, "%*s %ld", &key) != 1))
        return false;
    Record record = record_of(key);
    RecordId id = id_of(key);
    tracer_step();
    if (is_scan)
        scan(key, low_op[2] ? GREATER_OR_EQUAL : GREATER, last, high_op[2] ? LESS_OR_EQUAL : LESS);
    else if (is_special)
        try_special_call(key, wanted);
    else if (*line == 'i')
        adapter_insert(index, key_in(record), &id);
    else if (*line == 'd')
        adapter_delete(index, key_in(record));
    else if (scan(key, GREATER_OR_EQUAL, key, LESS_OR_EQUAL) == 0)
        fprintf(answers, "%ld\tNOTFOUND\n", key);
    end_operation();
    return true;
}

static void put_layout(long number)
{
    static size_t count;
    bool is_node_size = ++count == 2 || count == 10;
    if (is_node_size && number > (long)(Page::SIZE + excess))
        excess = number - Page::SIZE;
    fprintf(answers, " %ld", number);
}

static void set_up(const char *path)
{
    /* Whatever the project prints goes to standard error, where it cannot run into an answer. */
    answers = fdopen(fcntl(STDOUT_FILENO, F_DUPFD, 100), "w");
    dup2(STDERR_FILENO, STDOUT_FILENO);
    key_type = setting("BPTCROSS_KEY", 0) % 3;
    root_at = setting("BPTCROSS_ROOT", 0);
    meta_page = setting("BPTCROSS_META", 1);
    index_path = getenv("BPTCROSS_INDEX")
                     ? getenv("BPTCROSS_INDEX")
                     : relation_name + "." + std::to_string(key_offsets[key_type]);
    fprintf(answers, "#layout %zu", (size_t)Page::SIZE);
    adapter_layout(key_type, put_layout);
    fputs("\n", answers);
    fflush(answers);
    write_relation();
    remove(index_path.c_str());
    if (access(path, F_OK) == 0)
        write_file(index_path, read_file(path));
}
} // namespace adapter

#undef main
int main(int argc, char **argv)
{
    using namespace adapter;
    char line[256];
    if (argc != 2) {
        fputs("usage: engine FILE < LOG\n", stderr);
        return 1;
    }
    set_up(argv[1]);
    open_index(key_type);
    fprintf(answers, "#index %s\n", index_files.empty() ? "" : index_path.c_str());
    while (adapter::index && fgets(line, sizeof line, stdin)) {
        if (operate(line))
            fputs("#done\n", answers);
        fflush(answers);
        if (strncmp(line, "# reopen", 8) != 0)
            continue;
        tracer_step();
        close_index();
        if (!getenv("BPTCROSS_REPORT")) /* or bptcross starts the program again */
            open_index(key_type);
    }
    tracer_step();
    save_pages(argv[1]);
    return fclose(answers) != 0;
}
