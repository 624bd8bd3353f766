/* --repair and its report. */
#include "bptfsck/bptfsck.h"
#include "format/has.h"

enum {
    SHOWN_RANGES = 10
};

static const char *const method_names[] = {"none", "mend", "rebuild"};

bpt_change_options change_options(const FsckSettings *settings)
{
    return (bpt_change_options){cli_format(&settings->format), settings->output, settings->force,
                                settings->dry_run, cli_catch_signals()};
}

int32_t fail_to_change(const FsckSettings *settings, const char *path, const bpt_error *error)
{
    if (settings->json) {
        bpt_json json = {.out = stdout};
        bpt_json_object(&json, NULL);
        bpt_json_string(&json, "file", path);
        bpt_json_string(&json, "error", error->message);
        bpt_json_end(&json);
    }
    cli_message("%s%s", error->message, error->status == BPT_EXISTS ? "; --force replaces it" : "");
    return EXIT_FAILED;
}

static bool changes_file(const bpt_repair_report *report)
{
    return report->method != BPT_FIX_NOTHING || report->actions[BPT_ACTION_RECOVERED].count ||
           report->actions[BPT_ACTION_RESTORE].count;
}

static void print_actions(const bpt_repair_report *report)
{
    for (bpt_action action = 0; action < BPT_ACTION_COUNT; action++) {
        uint64_t count = report->actions[action].count, page = report->actions[action].first_page;
        if (count == 0)
            continue;
        printf("  %s", bpt_action_label(action).text);
        if (action > BPT_ACTION_PAGE_COUNT && action < BPT_ACTION_REBUILD) /* done to a page */
            printf(": page %" PRIu64 "%s", page,
                   count > 1 ? bpt_wordf(" and %" PRIu64 " more", count - 1).text : "");
        putchar('\n');
    }
}

static void print_set_aside(const bpt_repair_report *report)
{
    printf("moved to lost+found: %s\n",
           bpt_word_plural(bpt_repair_set_aside(report), "record", "records").text);
    for (bpt_aside reason = 0; reason < BPT_ASIDE_COUNT; reason++)
        if (report->set_aside[reason])
            printf("  %" PRIu64 " %s\n", report->set_aside[reason], bpt_aside_label(reason).text);
    if (report->lost_and_found)
        printf("  they are in %s, which bptload can read\n", cli_safe(report->lost_and_found).text);
    if (report->more_versions)
        printf("  further values of the same keys are in %s\n",
               cli_safe(report->more_versions).text);
}

static void print_losses(const bpt_repair_report *report)
{
    printf("may be lost: %s\n",
           report->lost_range_count
               ? bpt_word_plural(report->lost_range_count, "key range", "key ranges").text
               : "nothing");
    for (size_t i = 0; i < bpt_min(report->lost_ranges.count, SHOWN_RANGES); i++) {
        const bpt_range *range = &report->lost_ranges.items[i];
        bool one_key = range->low.kind == BPT_CLOSED && range->high.kind == BPT_CLOSED &&
                       bpt_key_equal(range->low.key, range->high.key);
        printf("  %s %s\n", one_key ? "key" : "keys",
               (one_key ? bpt_key_word(report->format.key_type, range->low.key)
                        : bpt_range_word(report->format.key_type, range))
                   .text);
    }
    if (report->lost_range_count > SHOWN_RANGES)
        printf("  and %" PRIu64 " more (--json lists up to %d)\n",
               report->lost_range_count - SHOWN_RANGES, BPT_MAX_LOST_RANGES);
}

/* The last line, since a table that checks clean can be nearly empty. */
static void print_shortfall(const char *path, const char *result, const bpt_repair_report *report)
{
    uint64_t aside = bpt_repair_set_aside(report);
    if (aside <= report->kept)
        return;
    printf("warning: more records go to lost+found (%" PRIu64 ") than are kept (%" PRIu64
           "). If they "
           "were not deleted, ",
           aside, report->kept);
    if (2 * (report->set_aside[BPT_ASIDE_STRAY]) > aside)
        printf("%srepair %s with --salvage.\n", report->undo_file ? "run --undo, and " : "",
               cli_safe(path).text);
    else if (report->lost_and_found)
        printf("add them: bptload --append --duplicates first %s %s\n", cli_quoted(result).text,
               cli_quoted(report->lost_and_found).text);
    else
        puts("bptload --append adds them from the lost+found file.");
}

static void print_outcome(const FsckSettings *settings, const char *path,
                          const bpt_repair_report *report)
{
    if (settings->dry_run) {
        printf("%s: this was a dry run; nothing was written.\n", cli_safe(path).text);
        return;
    }
    printf(
        "%s: repaired, and checked again: no errors%s%s.\n",
        cli_safe(settings->output ? settings->output : path).text,
        report->warnings_left
            ? bpt_wordf(", %s", bpt_word_plural(report->warnings_left, "warning", "warnings").text)
                  .text
            : "",
        report->lost_range_count ? ", but records may be lost" : "");
    if (report->undo_file)
        printf("  bptfsck --undo %s takes it back, from %s\n", cli_quoted(path).text,
               cli_safe(report->undo_file).text);
}

static void print_words(const FsckSettings *settings, const char *path,
                        const bpt_repair_report *report)
{
    printf("%s: %s, %s, %s\n", cli_safe(path).text, bpt_format_name(&report->format).text,
           bpt_word_plural(report->errors, "error", "errors").text,
           bpt_word_plural(report->warnings, "warning", "warnings").text);
    if (!changes_file(report)) {
        printf("%s: nothing to repair%s.\n", cli_safe(path).text,
               settings->output && !settings->dry_run ? "; the output is an exact copy" : "");
        return;
    }
    /* The result is written in this format, so a guess would reach the engine. */
    show_undecided(stdout, &report->format, ~(uint32_t)BPT_TRAIT_UNSIGNED_KEYS);
    printf("actions (%s):\n",
           report->method == BPT_FIX_REBUILD ? "rebuilding" : "mending in place");
    print_actions(report);
    printf("kept: %s%s\n", bpt_word_plural(report->kept, "record", "records").text,
           report->copies
               ? bpt_wordf(" (and dropped %s)",
                           bpt_word_plural(report->copies, "exact copy", "exact copies").text)
                     .text
               : "");
    if (report->kept_misplaced)
        printf("  %" PRIu64 " of them lay outside their leaf's key range; they may be old\n",
               report->kept_misplaced);
    print_set_aside(report);
    print_losses(report);
    print_outcome(settings, path, report);
    print_shortfall(path, settings->output ? settings->output : path, report);
}

static void print_json_lists(bpt_json *json, const bpt_repair_report *report)
{
    bpt_json_array(json, "actions");
    for (bpt_action action = 0; action < BPT_ACTION_COUNT; action++) {
        if (report->actions[action].count == 0)
            continue;
        bpt_json_object(json, NULL);
        bpt_json_string(json, "action", bpt_action_label(action).name);
        bpt_json_string(json, "message", bpt_action_label(action).text);
        bpt_json_number(json, "count", report->actions[action].count);
        bpt_json_number(json, "first_page", report->actions[action].first_page);
        bpt_json_end(json);
    }
    bpt_json_end(json);
    bpt_json_object(json, "set_aside_reasons");
    for (bpt_aside reason = 0; reason < BPT_ASIDE_COUNT; reason++)
        if (report->set_aside[reason])
            bpt_json_number(json, bpt_aside_label(reason).name, report->set_aside[reason]);
    bpt_json_end(json);
    bpt_json_array(json, "lost_ranges");
    for (size_t i = 0; i < report->lost_ranges.count; i++)
        bpt_json_range(json, NULL, report->format.key_type, &report->lost_ranges.items[i]);
    bpt_json_end(json);
}

static void print_json(const FsckSettings *settings, const char *path,
                       const bpt_repair_report *report)
{
    bpt_json json = {.out = stdout};
    bpt_json_object(&json, NULL);
    bpt_json_string(&json, "file", path);
    bpt_json_string(&json, "format", bpt_format_name(&report->format).text);
    bpt_json_string(&json, "verdict",
                    report->errors     ? "damaged"
                    : report->warnings ? "warnings"
                                       : "clean");
    bpt_json_string(&json, "method", method_names[report->method]);
    bpt_json_bool(&json, "dry_run", settings->dry_run);
    bpt_json_number(&json, "kept", report->kept);
    bpt_json_number(&json, "kept_misplaced", report->kept_misplaced);
    bpt_json_number(&json, "set_aside", bpt_repair_set_aside(report));
    bpt_json_number(&json, "copies", report->copies);
    bpt_json_number(&json, "stale", report->stale);
    bpt_json_number(&json, "unreadable", report->unreadable);
    bpt_json_number(&json, "lost_range_count", report->lost_range_count);
    bpt_json_bool(&json, "needs_salvage", report->needs_salvage);
    print_json_lists(&json, report);
    bpt_json_string(&json, "output", settings->dry_run ? NULL : settings->output);
    bpt_json_string(&json, "lost_and_found", report->lost_and_found);
    bpt_json_string(&json, "more_versions", report->more_versions);
    bpt_json_string(&json, "undo_file", report->undo_file);
    bpt_json_end(&json);
}

int32_t repair_file(const FsckSettings *settings, const char *path)
{
    bpt_repair_options options = {change_options(settings), settings->salvage, settings->memory};
    bpt_repair_report report;
    bpt_error error;
    int32_t status = EXIT_FINE;
    if (bpt_repair(path, &options, &report, &error) != BPT_OK) {
        status = fail_to_change(settings, path, &error);
    } else {
        (settings->json ? print_json : print_words)(settings, path, &report);
        if (changes_file(&report) && !settings->dry_run)
            warn_if_needs_format(settings->output ? settings->output : path, &report.format);
        if (changes_file(&report))
            status = settings->dry_run ? EXIT_FAULTS : EXIT_REPAIRED;
    }
    bpt_repair_report_free(&report);
    return status;
}
