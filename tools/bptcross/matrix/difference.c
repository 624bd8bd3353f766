/* Asking the checker what would stop an engine of another format. */
#include "bptcross/matrix/matrix.h"

char *format_difference(const char *path, const bpt_format *expected, bool *of_layout)
{
    char text[1024] = "";
    bool is_signed = false;
    bpt_image image;
    bpt_report report = {0};
    if (bpt_image_open(&image, path, &(bpt_image_options){.prefer = expected}, NULL) == BPT_OK) {
        bpt_check(&image, &(bpt_check_options){.expect = expected, .keep = 1}, &report, NULL);
        is_signed = image.format.key_type == BPT_KEY_I64;
        bpt_image_close(&image);
    }
    for (size_t i = 0; i < report.findings.count; i++) {
        const bpt_finding *finding = &report.findings.items[i];
        bool order_unknown = finding->code == BPT_COMPAT_KEY_ORDER &&
                             expected->open & BPT_TRAIT_UNSIGNED_KEYS && is_signed;
        if (!bpt_code_in_family(finding->code, "compat") || order_unknown)
            continue;
        *of_layout |= finding->code <= BPT_COMPAT_LAYOUT;
        bpt_append(text, sizeof text, "%s%s", *text ? ". Also " : "", finding->message);
    }
    bpt_report_free(&report);
    return *text ? cli_need(strdup(text)) : NULL;
}
