/* A user's program, which is both C and C++: it writes by the course API and reads by ours. */
#include <bpt/table.h>
#include <db.h>
#include <file.h>
#include <stdio.h>

int main(void)
{
    bpt_table *table = NULL;
    bpt_bytes value;
    page_t header;
    init_db();
    int64_t id = open_table("client.db");
    db_insert(id, 5, "John", 4);
    file_read_page(id, 0, &header);
    shutdown_db();
    if (bpt_table_open(&table, "client.db", NULL, NULL) != BPT_OK ||
        bpt_find(table, bpt_table_key(table, 5), &value, NULL) != BPT_OK)
        return 1;
    printf("%.*s\n", (int)value.size, (const char *)value.data);
    return bpt_table_close(table, NULL) != BPT_OK;
}
