/* Keys that are given on the command line. */
#include "bptdump/bptdump.h"

bpt_key key_argument(const Dump *dump, const char *option, const char *text)
{
    bpt_key key;
    bpt_error error;
    if (bpt_parse_key_word(&dump->image.format, bpt_bytes_of(text), &key, &error) != BPT_OK)
        cli_usage_error("--%s: %s", option, error.message);
    return key;
}
