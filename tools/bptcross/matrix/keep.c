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

static CliText kept_path(const Matrix *matrix, const Evidence *evidence, const char *suffix)
{
    bpt_word name = bpt_wordf("%s", evidence->label); /* a folder's name has slashes */
    for (char *at = name.text; *at; at++)
        if (*at == '/' || (at == name.text && *at == '.'))
            *at = '_';
    CliText path = join_path(matrix->kept_in, name.text);
    bpt_append(path.text, sizeof path.text, "%s", suffix);
    return path;
}

void keep_evidence(Matrix *matrix, const Evidence *evidence, Cell *cell)
{
    if (!make_folder(matrix))
        return;
    CliText log = kept_path(matrix, evidence, ".log"),
            start = kept_path(matrix, evidence, "-start.db"),
            result = kept_path(matrix, evidence, ".db");
    bool has_result = evidence->result && bpt_path_exists(evidence->result);
    bpt_error error;
    if (save_ops(log.text, evidence->ops, &error) != BPT_OK ||
        (evidence->start && copy_file(evidence->start, start.text, &error) != BPT_OK) ||
        (has_result && copy_file(evidence->result, result.text, &error) != BPT_OK)) {
        cli_fail(&error);
        return;
    }
    CliText command = blame_command(matrix->settings, evidence->engine, log.text,
                                    evidence->start ? start.text : NULL, NULL);
    cell->repeat = cli_need(strdup(command.text));
    cell->result = has_result ? cli_need(strdup(result.text)) : NULL;
}
