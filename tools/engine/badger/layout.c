/* From the offsets that the compiler tells, and files whose keys are known, to an index format. */
#include "engine/badger/badger.h"

enum {
    WORD = 4,
    FIRST_PAGES = 64, /* that are searched for the meta page, and for what members hold */
    LEAST_NO_PAGE = 999999
};

/* The parts of a format's name that are chosen in turn. */
typedef enum {
    LEAF_END, /* "COUNT" and then ":DETAIL" for the end of the part */
    INTERNAL_END,
    LEVELS,
    NO_PAGE,
    ROOT_KIND,
    CHOICES
} Choice;

typedef struct {
    const Layout *layout;
    bpt_key_type type;
    const Sample *samples;
    Text bytes; /* of the sample with two levels */
    uint64_t meta_page;
    Strings options[CHOICES]; /* the likeliest first */
    size_t chosen[CHOICES];
} Fitting;

bool read_layout(bpt_bytes output, Layout *layout)
{
    Member *members[] = {&layout->nodes[0].whole, &layout->nodes[0].keys,  &layout->nodes[0].items,
                         &layout->nodes[0].link,  &layout->nodes[1].whole, &layout->nodes[1].keys,
                         &layout->nodes[1].items, &layout->nodes[1].link,  &layout->name,
                         &layout->key_offset,     &layout->key_type,       &layout->root};
    bpt_bytes line = {0};
    *layout = (Layout){0};
    while (take_line(&output, &line) && !take_prefix(&line, "#layout "))
        continue;
    bool is_whole = take_number(&line, &layout->page_size) && layout->page_size >= SMALL_PAGE &&
                    layout->page_size <= BPT_MAX_PAGE;
    for (size_t i = 0; is_whole && i < BPT_COUNT(members); i++) {
        Member *member = members[i];
        is_whole = take_prefix(&line, " ") && take_number(&line, &member->at) &&
                   take_prefix(&line, " ") && take_number(&line, &member->size) &&
                   (member->at >= 0 || member == &layout->nodes[1].link) &&
                   member->at < 2 * BPT_MAX_PAGE && member->size < 2 * BPT_MAX_PAGE;
    }
    return is_whole;
}

static uint64_t pages_of(const Fitting *fitting)
{
    return fitting->bytes.count < 16
               ? 0
               : bpt_min((fitting->bytes.count - 16) / (uint64_t)fitting->layout->page_size,
                         FIRST_PAGES);
}

static const uint8_t *page_of(const Fitting *fitting, uint64_t page)
{
    return (const uint8_t *)fitting->bytes.items + 16 +
           (page - 1) * (uint64_t)fitting->layout->page_size;
}

static uint32_t word_at(const Fitting *fitting, uint64_t page, int64_t at)
{
    bool is_there =
        page > 0 && page <= pages_of(fitting) && at >= 0 && at + WORD <= fitting->layout->page_size;
    return is_there ? bpt_get32(page_of(fitting, page) + at) : 0;
}

static uint64_t find_meta_page(const Fitting *fitting)
{
    for (uint64_t page = 1; page <= pages_of(fitting); page++)
        if (word_at(fitting, page, fitting->layout->name.at) == bpt_get32((const uint8_t *)"relA"))
            return page;
    return 1;
}

static bool lies_in(Member member, int64_t at)
{
    return at >= member.at && at < member.at + member.size;
}

static uint32_t capacity_of(const Fitting *fitting, const NodeStruct *node)
{
    return (uint32_t)node->keys.size / bpt_key_width(fitting->type);
}

/* A count is any other member that holds small numbers. Without one, some mark ends the entries. */
static void list_ends(Fitting *fitting, const NodeStruct *node, Strings *options)
{
    static const char *const meanings[] = {"", ":count=children", ":count=last", ":count=free"};
    static const char *const marks[] = {"", ":unused=-1", ":unused=max", ":unused=min",
                                        ":unused=ones"};
    for (int64_t at = 0; at + WORD <= node->whole.size; at += WORD) {
        bool is_small = false;
        for (uint64_t page = 1; page <= pages_of(fitting); page++)
            is_small |= word_at(fitting, page, at) - 2 < capacity_of(fitting, node);
        for (size_t i = 0; is_small && !lies_in(node->keys, at) && !lies_in(node->items, at) &&
                           !lies_in(node->link, at) && i < BPT_COUNT(meanings);
             i++)
            strings_add(options, "%" PRId64 "%s", at, meanings[i]);
    }
    for (size_t i = 0; i < BPT_COUNT(marks); i++)
        strings_add(options, "-%s", marks[i]);
}

static void list_options(Fitting *fitting)
{
    const Layout *layout = fitting->layout;
    uint32_t root = word_at(fitting, fitting->meta_page, layout->root.at),
             lowest = word_at(fitting, root, layout->nodes[1].link.at) % 100;
    list_ends(fitting, &layout->nodes[0], &fitting->options[LEAF_END]);
    list_ends(fitting, &layout->nodes[1], &fitting->options[INTERNAL_END]);
    strings_add(&fitting->options[LEVELS], ",level=%u:%d", lowest, lowest == 0);
    strings_add(&fitting->options[LEVELS], ",level=%u+", lowest);
    strings_add(&fitting->options[LEVELS], ",level=1:0");
    strings_add(&fitting->options[NO_PAGE], "%s", "");
    for (uint64_t page = 1; page <= pages_of(fitting) && fitting->options[NO_PAGE].count < 4;
         page++) {
        uint32_t sibling = word_at(fitting, page, layout->nodes[0].link.at);
        if (sibling == UINT32_MAX)
            strings_add(&fitting->options[NO_PAGE], ",null-ones");
        if (sibling == UINT32_MAX || sibling < LEAST_NO_PAGE)
            continue;
        strings_add(&fitting->options[NO_PAGE], ",null=%u", sibling);
        for (Choice end = LEAF_END; end <= INTERNAL_END; end++)
            strings_add(&fitting->options[end], "-:unused=%u", sibling);
    }
    strings_add(&fitting->options[ROOT_KIND], "%s", "");
    strings_add(&fitting->options[ROOT_KIND], ",root=internal");
}

static const char *option(const Fitting *fitting, Choice choice)
{
    return fitting->options[choice].items[fitting->chosen[choice]];
}

static bool make_format(const Fitting *fitting, bpt_format *format)
{
    const Layout *layout = fitting->layout;
    const NodeStruct *leaf = &layout->nodes[0], *internal = &layout->nodes[1];
    const char *ends[] = {option(fitting, LEAF_END), option(fitting, INTERNAL_END)};
    int32_t lengths[] = {(int32_t)strcspn(ends[0], ":"), (int32_t)strcspn(ends[1], ":")};
    char *name =
        formatted("badger,key=%s,page=%" PRId64 ",leaf=%u:%.*s:%" PRId64 ":%" PRId64 ":%" PRId64
                  "%s,internal=%u:%s:%.*s:%" PRId64 ":%" PRId64 "%s%s%s%s"
                  ",meta=%" PRIu64 ":%" PRId64 ":%" PRId64 ":%" PRId64 ":%" PRId64,
                  bpt_key_type_name(fitting->type), layout->page_size, capacity_of(fitting, leaf),
                  lengths[0], ends[0], leaf->keys.at, leaf->items.at, leaf->link.at,
                  ends[0] + lengths[0], capacity_of(fitting, internal),
                  internal->link.at < 0 ? "-" : bpt_word_number((uint64_t)internal->link.at).text,
                  lengths[1], ends[1], internal->keys.at, internal->items.at, ends[1] + lengths[1],
                  option(fitting, LEVELS), option(fitting, NO_PAGE), option(fitting, ROOT_KIND),
                  fitting->meta_page, layout->name.at, layout->key_offset.at, layout->key_type.at,
                  layout->root.at);
    bool is_valid = bpt_format_parse(name, format, NULL) == BPT_OK;
    free(name);
    return is_valid;
}

static uint64_t count_faults(const Fitting *fitting, const Sample *sample)
{
    bpt_format format;
    bpt_report report = {0};
    Outcome outcome = {PASSED, .reason = ""};
    if (!make_format(fitting, &format))
        return UINT64_MAX;
    judge_file(
        &(Expectation){
            sample->path.text, {.format = &format}, &sample->keys, .spare_pages = UINT64_MAX},
        &report, &outcome);
    uint64_t faults = outcome.verdict == UNREADABLE ? UINT64_MAX : report.errors;
    bpt_report_free(&report);
    return faults;
}

/* Takes the first best pair of options. Returns its faults. */
static uint64_t choose(Fitting *fitting, Choice first, Choice second, const Sample *sample)
{
    size_t best[] = {fitting->chosen[first], fitting->chosen[second]};
    uint64_t fewest = UINT64_MAX;
    for (size_t i = 0; i < fitting->options[first].count && fewest > 0; i++)
        for (size_t j = 0; j < fitting->options[second].count && fewest > 0; j++) {
            fitting->chosen[first] = i;
            fitting->chosen[second] = j;
            uint64_t faults = count_faults(fitting, sample);
            if (faults < fewest)
                memcpy(best, (size_t[]){i, j}, sizeof best);
            fewest = bpt_min(fewest, faults);
        }
    fitting->chosen[first] = best[0];
    fitting->chosen[second] = best[1];
    return fewest;
}

uint64_t fit_format(const Layout *layout, bpt_key_type type, const Sample *samples,
                    bpt_format *format)
{
    Fitting fitting = {layout, type, samples, .meta_page = 0};
    const Sample *usual =
        &samples[bpt_path_exists(samples[TWO_LEVELS].path.text) ? TWO_LEVELS : ONE_LEAF];
    read_text(usual->path.text, &fitting.bytes, NULL);
    fitting.meta_page = find_meta_page(&fitting);
    list_options(&fitting);
    choose(&fitting, LEAF_END, INTERNAL_END, usual);
    choose(&fitting, NO_PAGE, NO_PAGE, usual);
    choose(&fitting, ROOT_KIND, ROOT_KIND, &samples[ONE_LEAF]);
    uint64_t deep_faults =
        choose(&fitting, LEVELS, LEVELS,
               bpt_path_exists(samples[THREE_LEVELS].path.text) ? &samples[THREE_LEVELS] : usual);
    uint64_t faults = make_format(&fitting, format) ? count_faults(&fitting, usual) : UINT64_MAX;
    faults += faults < UINT64_MAX ? bpt_min(deep_faults, UINT32_MAX) : 0;
    for (Choice choice = 0; choice < CHOICES; choice++)
        strings_free(&fitting.options[choice]);
    free(fitting.bytes.items);
    return faults;
}
