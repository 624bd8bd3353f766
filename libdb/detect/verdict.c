/* Accepting a reading by how much of the written file it explains, or refusing the file. */
#include "detect/detect.h"

#include <inttypes.h>

bpt_status bpt_refuse_reading(const bpt_image *image, const char *explained, bpt_error *error)
{
    return bpt_fail(error, BPT_NOT_A_TABLE,
                    "%s: cannot tell the format. The nearest, %s, explains %s. Either the engine's "
                    "structs differ or the file is badly damaged; give --format to read it anyway "
                    "(bpt-formats(5) shows how to get the offsets from the structs)",
                    image->file.path, bpt_format_name(&image->format).text, explained);
}

bpt_status bpt_accept_reading(bpt_image *image, bpt_error *error)
{
    bpt_measure measure = image->measure;
    bpt_word share =
        bpt_wordf("%" PRIu64 " of %s", measure.explained,
                  bpt_word_plural(measure.written, "written page", "written pages").text);
    if (!bpt_explains_enough(measure))
        return bpt_refuse_reading(image, bpt_wordf("%s weighed", share.text).text, error);
    image->confidence =
        measure.explained == measure.written ? BPT_FORMAT_CERTAIN : BPT_FORMAT_LIKELY;
    BPT_NOTE(image, "confidence: %s; the format explains %s weighed\n",
             bpt_confidence_name(image->confidence), share.text);
    return BPT_OK;
}
