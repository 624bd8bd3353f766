/* A program like the course's: it names its own file, and must be told to quit. */
#include "bpt.h"

int main(void)
{
    char line[256], name[] = "DB2025000001.db";
    open_table(name);
    for (;;) {
        char *rest = NULL;
        if (!fgets(line, sizeof line, stdin))
            return 1;
        if (*line == 'q')
            return 0;
        int64_t key = strtoll(line + 1, &rest, 10);
        rest += strspn(rest, " ");
        rest[strcspn(rest, " \n")] = '\0';
        if (*line == 'i')
            db_insert(key, rest);
        else if (*line == 'd')
            db_delete(key);
        else if (*line == 'f' && db_find(key))
            printf("Key: %" PRId64 ", Value: %s\n", key, db_find(key));
        else if (*line == 'f')
            puts("Not Exists");
    }
}
