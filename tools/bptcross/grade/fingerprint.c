/* Hashing what a result depends on. */
#include "bptcross/grade/grade.h"

static uint64_t with_text(uint64_t hash, const char *text)
{
    return bpt_hash(hash, (const uint8_t *)(text ? text : ""), text ? strlen(text) + 1 : 0);
}

static uint64_t with_file(uint64_t hash, const char *path)
{
    const uint64_t most = (uint64_t)256 << 20;
    uint8_t part[1 << 16];
    bpt_file file;
    if (bpt_file_open(&file, path, BPT_INSPECT, NULL) != BPT_OK)
        return hash;
    for (uint64_t at = 0; at < bpt_min(file.size, most); at += sizeof part) {
        size_t size = bpt_min(sizeof part, file.size - at);
        bpt_file_read(&file, at, part, size);
        hash = bpt_hash(hash, part, size);
    }
    bpt_file_close(&file);
    return hash;
}

static uint64_t with_settings(const CrossSettings *settings)
{
    const uint64_t numbers[] = {settings->workloads.seed, settings->timeout,
                                settings->has_timeout,    settings->file_limit,
                                settings->memory_limit,   settings->output_limit,
                                settings->no_sanitizer,   wants_cases(&settings->workloads)};
    uint64_t hash = bpt_hash(0, (const uint8_t *)numbers, sizeof numbers);
    const char *texts[] = {cli_build(), settings->wrapper, getenv("CC"), getenv("CXX")};
    for (size_t i = 0; i < BPT_COUNT(texts); i++)
        hash = with_text(hash, texts[i]);
    for (size_t i = 0; i < settings->course->workload_count; i++)
        if (is_chosen(&settings->workloads, &settings->course->workloads[i], UINT32_MAX))
            hash = with_text(hash, settings->course->workloads[i].name);
    return hash;
}

/* An archive is unpacked to another place each time, so only the paths within a folder count. */
static uint64_t with_files(uint64_t hash, const char *typed)
{
    Strings files = list_engine_files(typed);
    for (size_t i = 0; i < files.count; i++)
        hash = with_file(with_text(hash, path_within(typed, files.items[i])), files.items[i]);
    strings_free(&files);
    return hash;
}

uint64_t fingerprint_of(const CrossSettings *settings, const Engine *engine)
{
    uint64_t hash =
        with_text(with_text(with_settings(settings) ^ settings->weights.hash, engine->typed),
                  engine->failure);
    if (settings->skeleton)
        hash = with_files(hash, settings->skeleton);
    return engine->failure ? hash
                           : with_files(hash, engine->folder ? engine->folder : engine->typed);
}
