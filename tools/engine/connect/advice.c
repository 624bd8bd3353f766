/* Advice on a file that was given as an engine, and could not be run. */
#include "engine/connect.h"

#include <unistd.h>

static char *advice_for_file(const char *typed)
{
    if (access(typed, X_OK) != 0)
        return formatted("the file is not executable; if it is a program or a script, run chmod +x "
                         "on it, and otherwise give the project's folder");
    return strchr(typed, '/')
               ? NULL
               : formatted("for the program in this folder, write ./%s", cli_quoted(typed).text);
}

void advise_on_failure(const char *typed, char **failure)
{
    char *advice = bpt_path_exists(typed) && !is_submission(typed) ? advice_for_file(typed) : NULL;
    if (!advice)
        return;
    char *both = formatted("%s; %s", *failure, advice);
    free(*failure);
    free(advice);
    *failure = both;
}
