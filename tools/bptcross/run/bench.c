/* Setting the bench up and clearing it away. */
#include "bptcross/run/bench.h"

#include "bptcross/run/scratch.h"

#include <stdarg.h>

bpt_status open_bench(Bench *bench, const char *parent, bpt_error *error)
{
    bench->scratch = make_scratch(parent, error);
    bench->programs = bench->scratch ? make_program_scratch(parent, error) : NULL;
    return bench->programs ? BPT_OK : BPT_IO;
}

void close_bench(Bench *bench)
{
    char *folders[] = {bench->scratch, bench->programs};
    for (size_t i = 0; i < BPT_COUNT(folders); i++) {
        if (folders[i])
            remove_tree(folders[i]);
        free(folders[i]);
    }
}

void tell_step(const Bench *bench, const char *format, ...)
{
    bpt_word doing;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(doing.text, sizeof doing.text, format, arguments);
    va_end(arguments);
    if (bench->listener.on_step)
        bench->listener.on_step(doing.text);
}
