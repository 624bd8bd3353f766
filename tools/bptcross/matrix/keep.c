/* Keeping what a failure needs to be repeated. */
#include "bptcross/matrix/matrix.h"

#include "bptcross/blame/blame.h"

/* Earlier runs' failures are never overwritten. */
static bool make_folder(Matrix *matrix)
{
    bpt_error error;
    if (!matrix->kept_in && !(matrix->kept_in = make_new_folder(matrix->settings->keep, &error)))
        cli_fail(&error);
    return matrix->kept_in != NULL;
}

static CliText kept_path(const Matrix *matrix, const FailureFiles *files, const char *suffix)
{
    bpt_word name = bpt_wordf("%s", files->label); /* a folder's name has slashes */
    for (char *at = name.text; *at; at++)
        if (*at == '/' || (at == name.text && *at == '.'))
            *at = '_';
    CliText path = join_path(matrix->kept_in, name.text);
    bpt_append(path.text, sizeof path.text, "%s", suffix);
    return path;
}

void keep_failure_files(Matrix *matrix, const FailureFiles *files, PairResult *cell)
{
    if (!make_folder(matrix))
        return;
    CliText log = kept_path(matrix, files, ".log"), start = kept_path(matrix, files, "-start.db"),
            result = kept_path(matrix, files, ".db");
    bool has_result = files->result && bpt_path_exists(files->result);
    bpt_error error;
    if (save_ops(log.text, files->ops, "", &error) != BPT_OK ||
        (files->start && copy_file(files->start, start.text, &error) != BPT_OK) ||
        (has_result && copy_file(files->result, result.text, &error) != BPT_OK)) {
        cli_fail(&error);
        return;
    }
    CliText command = blame_command(matrix->settings, files->engine, log.text,
                                    files->start ? start.text : NULL, NULL);
    cell->repeat = cli_need(strdup(command.text));
    cell->result = has_result ? cli_need(strdup(result.text)) : NULL;
}
