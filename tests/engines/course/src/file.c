/* Pages in the table's file. */
#include "bpt.h"

int table = -1;

void read_page(int64_t at, page *out)
{
    if (pread(table, out, PAGE, at) != PAGE)
        abort();
}

void write_page(int64_t at, const page *in)
{
    if (pwrite(table, in, PAGE, at) != PAGE)
        abort();
    sync();
}

header read_header(void)
{
    header head = {0, 0, 1};
    if (pread(table, &head, sizeof head, 0) < 0)
        abort();
    return head;
}

static void write_header(header head)
{
    page first = {0};
    memcpy(&first, &head, sizeof head);
    write_page(0, &first);
}

void set_root(int64_t at)
{
    header head = read_header();
    head.root = at;
    write_header(head);
}

int64_t new_page(void)
{
    header head = read_header();
    int64_t at = head.first_free ? head.first_free : PAGE * head.pages++;
    page old = {0};
    if (head.first_free)
        read_page(at, &old);
    head.first_free = old.parent;
    write_header(head);
    return at;
}

void free_page(int64_t at)
{
    header head = read_header();
    page blank = {0};
    blank.parent = head.first_free;
    write_page(at, &blank);
    head.first_free = at;
    write_header(head);
}

int open_table(char *pathname)
{
    table = open(pathname, O_RDWR | O_CREAT | O_SYNC, 0644);
    if (table < 0)
        return -1;
    write_header(read_header());
    return 0;
}
