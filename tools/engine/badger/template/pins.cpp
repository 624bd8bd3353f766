/*
 * The linker sends the project's calls of the buffer manager here. They go on unchanged. On the way
 * the manager's rules are checked, and a copy of each page is kept, from which the tree is judged.
 */
#include <map>
#include <set>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <vector>

namespace adapter
{
using namespace badgerdb;

enum Rule {
    CLEAN_UNPIN = 1,
    LATE_CHANGE,
    LEFT_PINNED,
    NO_SUCH_PAGE,
    OVERSIZED,
    SECOND_UNPIN
};

const size_t MOST_PINS = 8; /* from one line, between operations; a root may well stay pinned */

/* A call of the manager, and the call of the function that made it, which may be a mere helper. */
typedef std::pair<const void *, const void *> Site;

#define SITE Site(CALLER, __builtin_return_address(1))

struct PageCopy {
    std::string bytes; /* as last seen */
    Page *frame = nullptr;
    std::vector<Site> pins; /* the calls that made them */
    Site last_unpin;
    bool is_dirty = false; /* since it was first pinned */
};

static FILE *answers;
static std::string relation_name = "relA", index_path;
static std::set<const File *>
    index_files; /* a project may free one too early, so never look into it */
static std::map<PageId, PageCopy> copies;
static std::map<const Page *, PageId> frame_owners;
static std::vector<PageId> touched; /* in this operation */
static PageId last_page;
static std::set<std::pair<int, Site>> reported;
static size_t excess; /* of the larger node over a page */

__attribute__((format(printf, 3, 4))) static void report(Rule rule, Site site, const char *format,
                                                         ...)
{
    if (!reported.insert({rule, site}).second)
        return;
    va_list arguments;
    va_start(arguments, format);
    fprintf(answers, "#%s %d %lld %lld ", rule == SECOND_UNPIN ? "advice" : "rule", rule,
            (long long)tracer_offset(site.first), (long long)tracer_offset(site.second));
    vfprintf(answers, format, arguments);
    va_end(arguments);
    fputs("\n", answers);
    fflush(answers);
}

static const char *bytes_of(const Page *frame)
{
    return reinterpret_cast<const char *>(frame);
}

static uint64_t offset_of(PageId number)
{
    return 16 + (uint64_t)(number - 1) * Page::SIZE;
}

static void note(EventKind kind, const Page *frame, PageId number, Site site)
{
    tracer_note(Event{kind, Page::SIZE, 0, 0, (uintptr_t)frame, offset_of(number), 0}, site.first);
}

/* Takes over any change to the frame, and returns whether the page's own code made it. */
static bool take_change(PageCopy &copy, PageId number)
{
    const char *now = bytes_of(copy.frame);
    if (memcmp(now, copy.bytes.data(), Page::SIZE) == 0)
        return false;
    bool is_own = !excess || excess >= Page::SIZE ||
                  memcmp(now + excess, copy.bytes.data() + excess, Page::SIZE - excess) != 0;
    if (!is_own && !copy.is_dirty)
        report(OVERSIZED, Site(),
               "a node is %zu bytes larger than a page, and wrote over the start of page %u",
               excess, number);
    copy.bytes.assign(now, Page::SIZE);
    return is_own;
}

static void check_late_change(PageId number)
{
    PageCopy &copy = copies[number];
    if (copy.frame && copy.pins.empty() && take_change(copy, number)) {
        report(LATE_CHANGE, copy.last_unpin, "page %u was changed after it was unpinned", number);
        note(EVENT_WRITE, copy.frame, number, copy.last_unpin);
    }
}

static void note_pin(const File *file, PageId number, Page *frame, Site site)
{
    auto owner = frame_owners.find(frame);
    if (owner != frame_owners.end() && (owner->second != number || !index_files.count(file))) {
        copies[owner->second].frame = nullptr;
        frame_owners.erase(owner);
    }
    if (!index_files.count(file))
        return;
    PageCopy &copy = copies[number];
    if (copy.frame != frame) {
        frame_owners.erase(copy.frame);
        copy.bytes.assign(bytes_of(frame), Page::SIZE);
    }
    copy.frame = frame;
    frame_owners[frame] = number;
    check_late_change(number);
    if (copy.pins.empty())
        note(EVENT_READ, frame, number, site);
    copy.pins.push_back(site);
    touched.push_back(number);
}

static void note_unpin(PageId number, bool is_dirty, Site site)
{
    PageCopy &copy = copies[number];
    if (copy.pins.empty() || !copy.frame) {
        report(SECOND_UNPIN, site, "page %u was unpinned when it was not pinned", number);
        return;
    }
    copy.pins.pop_back();
    copy.is_dirty |= is_dirty;
    copy.last_unpin = site;
    touched.push_back(number);
    if (is_dirty)
        note(EVENT_WRITE, copy.frame, number, site);
    if (copy.pins.empty() && take_change(copy, number) && !copy.is_dirty)
        report(CLEAN_UNPIN, site, "page %u was changed, but unpinned with dirty = false", number);
    copy.is_dirty &= !copy.pins.empty();
}

static void note_file(const File *file)
{
    if (!index_files.count(file) && file->filename() != relation_name) {
        index_files.insert(file);
        index_path = file->filename();
    }
}

/* `most` pins from one line may remain. */
static void check_pins(size_t most, const char *when)
{
    std::map<Site, size_t> counts;
    for (auto &owner : frame_owners)
        for (Site site : copies[owner.second].pins)
            if (++counts[site] > most)
                report(LEFT_PINNED, site, "page %u is still pinned %s", owner.second, when);
}

static void end_operation()
{
    static size_t pinned_before;
    bool stays_pinned = false;
    for (PageId number : touched) {
        PageCopy &copy = copies[number];
        check_late_change(number);
        stays_pinned |= !copy.pins.empty();
        if (!copy.pins.empty() && copy.frame)
            note(EVENT_WRITE, copy.frame, number, Site());
    }
    touched.clear();
    if (stays_pinned && ++pinned_before < 1000)
        check_pins(MOST_PINS, "after the operation, and the pins pile up");
}
} // namespace adapter

#define BUFFER_CALL(kind, name)                                                                    \
    __asm__("__" #kind "__ZN8badgerdb6BufMgr" name) __attribute__((weak))
#define WRAPPED(function, name, parameters)                                                        \
    void real_##function parameters BUFFER_CALL(real, name);                                       \
    void wrap_##function parameters BUFFER_CALL(wrap, name);                                       \
    void wrap_##function parameters

namespace adapter
{
WRAPPED(read, "8readPageEPNS_4FileEjRPNS_4PageE",
        (BufMgr * pool, File *file, PageId number, Page *&frame))
{
    note_file(file);
    if (index_files.count(file) && (number == 0 || number > last_page))
        report(NO_SUCH_PAGE, SITE,
               "page %u was read, which does not exist; the file then takes no more writes",
               number);
    real_read(pool, file, number, frame);
    note_pin(file, number, frame, SITE);
}

WRAPPED(alloc, "9allocPageEPNS_4FileERjRPNS_4PageE",
        (BufMgr * pool, File *file, PageId &number, Page *&frame))
{
    note_file(file);
    real_alloc(pool, file, number, frame);
    last_page = index_files.count(file) && number > last_page ? number : last_page;
    note_pin(file, number, frame, SITE);
}

WRAPPED(unpin, "9unPinPageEPNS_4FileEjb", (BufMgr * pool, File *file, PageId number, bool is_dirty))
{
    if (index_files.count(file))
        note_unpin(number, is_dirty, SITE);
    real_unpin(pool, file, number, is_dirty);
}

WRAPPED(flush, "9flushFileEPKNS_4FileE", (BufMgr * pool, const File *file))
{
    if (index_files.count(file))
        check_pins(0, "when the file is flushed");
    real_flush(pool, file);
}
} // namespace adapter
