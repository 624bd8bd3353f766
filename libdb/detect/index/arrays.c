/* Proposing where an index node's two arrays start. */
#include "detect/index/infer.h"

#include "format/index_layout.h"

enum {
    ID_SIZE = 8,
    ANCHORS = 6,
    SHIFTS = 8,
    MAX_STARTS = ANCHORS * SHIFTS,
    LEAF_PROPOSALS = BPT_SHORTLIST_ROOM,
    IDS_FOR_EACH_KEYS = 4,
    OUTLIER = 12,
    LONG_RUN = 8,
    CHILD_STARTS = 10,
    INTERNAL_PROPOSALS = 6,
    PROBED_KEYS = 8
};

/* Offsets at which an array may start, and how long its run would be in each page. */
typedef struct {
    uint32_t count, at[MAX_STARTS];
    uint16_t runs[MAX_STARTS][BPT_SAMPLE_PAGES];
} ArrayStarts;

static void vote_for_keys(const uint8_t *bytes, bpt_key_type type, int32_t *keys, int32_t *ids)
{
    uint32_t width = bpt_key_width(type);
    for (uint32_t phase = 0; phase < width; phase += type == BPT_KEY_STRING ? 1 : 4)
        for (uint32_t at = phase, length = 0; at + width <= BPT_MAX_PAGE;
             at += (length ? length : 1) * width) {
            length = bpt_key_run(type, bytes, at, BPT_MAX_PAGE);
            if (!bpt_all_zero(bytes + at, (size_t)length * width) &&
                !bpt_is_inside_text(type, bytes, at))
                keys[at] += (int32_t)length;
            /* Small keys look like record ids, so in a full leaf the two are one run. */
            if (length >= LONG_RUN && at + length * width < BPT_MAX_PAGE)
                ids[(at + length * width) & ~3U] += (int32_t)length / 2;
        }
}

static void vote_for_ids(const uint8_t *bytes, int32_t *ids)
{
    for (uint32_t phase = 0; phase < ID_SIZE; phase += 4)
        for (uint32_t at = phase; at + ID_SIZE <= BPT_MAX_PAGE; at += ID_SIZE) {
            uint32_t length = bpt_id_run(bytes, at, BPT_MAX_PAGE);
            ids[at] += (int32_t)length;
            at += length * ID_SIZE;
        }
}

/* Members next to an array can pass for its cells, so a run starts only near the array's start. */
static void list_starts(ArrayStarts *starts, const int32_t *votes, int32_t step)
{
    static const int32_t shifts[SHIFTS] = {0, 1, -1, 2, -2, 3, 4, 5};
    bpt_shortlist anchors = bpt_shortlist_of(votes, ANCHORS);
    starts->count = 0;
    for (uint32_t i = 0; i < anchors.count * SHIFTS; i++) {
        uint32_t at = anchors.items[i / SHIFTS].first + (uint32_t)(shifts[i % SHIFTS] * step);
        bool is_new = at < BPT_MAX_PAGE - 2 * BPT_STRING_KEY_SIZE;
        for (uint32_t j = 0; j < starts->count; j++)
            is_new &= starts->at[j] != at;
        if (is_new)
            starts->at[starts->count++] = at;
    }
}

/* A member in front of the keys is in order with them if it is small, but far from the next. */
static bool starts_with_outlier(bpt_key_type type, const uint8_t *keys, uint64_t run)
{
    if (type != BPT_KEY_I32 || run < LONG_RUN)
        return false;
    int64_t first = (int32_t)bpt_get32(keys), fourth = (int32_t)bpt_get32(keys + 12),
            last = (int32_t)bpt_get32(keys + 4 * (size_t)(LONG_RUN - 1));
    return fourth - first > 8 * (last - fourth);
}

/* A few members can pass for record ids, and so can small keys, but nothing else does. */
static bool is_among_ids(bpt_key_type type, const uint8_t *bytes, bpt_proposal pair)
{
    const uint32_t cells = 4, from = pair.second - cells * ID_SIZE;
    return pair.second >= cells * ID_SIZE && bpt_id_run(bytes, from, pair.second) == cells &&
           (type != BPT_KEY_I32 || bpt_key_run(type, bytes, from, pair.second) < cells);
}

static int64_t agreement(const bpt_sample *sample, bpt_key_type type, bpt_proposal pair,
                         const uint16_t *key_runs, const uint16_t *id_runs)
{
    uint64_t key_room =
                 (bpt_array_limit(pair.first, pair.second) - pair.first) / bpt_key_width(type),
             id_room = (bpt_array_limit(pair.second, pair.first) - pair.second) / ID_SIZE;
    int64_t votes = 0;
    for (uint32_t i = 0; i < sample->count && key_room >= 2 && id_room >= 2; i++) {
        uint64_t keys = bpt_min(key_runs[i], key_room), ids = bpt_min(id_runs[i], id_room);
        /* Zeros read as a run of one key anywhere. */
        bool is_nothing =
            keys == 1 && bpt_all_zero(sample->bytes[i] + pair.first, 2 * sizeof(uint32_t));
        uint64_t entries = bpt_min(keys, ids);
        if (entries > 0 && !is_nothing)
            votes += 2 * (int64_t)entries + (keys == ids) * 2 + (key_runs[i] == id_runs[i]) -
                     OUTLIER * (starts_with_outlier(type, sample->bytes[i] + pair.first, keys) +
                                is_among_ids(type, sample->bytes[i], pair));
    }
    return votes;
}

bpt_shortlist bpt_propose_leaf_arrays(const bpt_sample *sample, bpt_key_type type)
{
    int32_t key_votes[BPT_MAX_PAGE] = {0}, id_votes[BPT_MAX_PAGE] = {0};
    ArrayStarts keys, ids;
    bpt_shortlist pairs = {.limit = LEAF_PROPOSALS};
    for (uint32_t i = 0; i < sample->count; i++) {
        vote_for_keys(sample->bytes[i], type, key_votes, id_votes);
        vote_for_ids(sample->bytes[i], id_votes);
    }
    list_starts(&keys, key_votes, type == BPT_KEY_STRING ? 0 : (int32_t)bpt_key_width(type));
    list_starts(&ids, id_votes, 4);
    for (uint32_t i = 0; i < sample->count; i++) {
        for (uint32_t k = 0; k < keys.count; k++)
            keys.runs[k][i] =
                (uint16_t)bpt_key_run(type, sample->bytes[i], keys.at[k], BPT_MAX_PAGE);
        for (uint32_t r = 0; r < ids.count; r++)
            ids.runs[r][i] = (uint16_t)bpt_id_run(sample->bytes[i], ids.at[r], BPT_MAX_PAGE);
    }
    for (uint32_t k = 0; k < keys.count; k++) {
        bpt_shortlist with_these_keys = {.limit = IDS_FOR_EACH_KEYS};
        for (uint32_t r = 0; r < ids.count; r++) {
            bpt_proposal pair = {keys.at[k], ids.at[r], 0};
            pair.votes = agreement(sample, type, pair, keys.runs[k], ids.runs[r]);
            bpt_shortlist_offer(&with_these_keys, pair);
        }
        for (uint32_t i = 0; i < with_these_keys.count; i++)
            bpt_shortlist_offer(&pairs, with_these_keys.items[i]);
    }
    return pairs;
}

static bool may_be_internal(const bpt_sample *sample, const bpt_fit *leaves, uint32_t index)
{
    return sample->page[index] != leaves->format.meta_page &&
           (!leaves->sound[index] ||
            bpt_node_view(&leaves->format, sample->bytes[index], true).count < LONG_RUN);
}

static void vote_for_children(const bpt_sample *sample, const bpt_format *format,
                              const uint8_t *bytes, int32_t *votes)
{
    uint32_t in_a_row = 0;
    bool was_chained = false;
    for (uint32_t at = 0; at + 12 <= BPT_MAX_PAGE; at += 4) {
        uint64_t page = bpt_get32(bytes + at), next = bpt_get32(bytes + at + 4);
        bool names_page = bpt_names_page(sample, format, page);
        bool has_next = names_page && bpt_names_page(sample, format, next);
        bool is_chained = has_next && bpt_sample_word(sample, page, format->sibling.at) == next;
        in_a_row = names_page ? in_a_row + 1 : 0;
        votes[at] += (has_next && in_a_row <= 3) + (is_chained && !was_chained) * 4 +
                     (is_chained && in_a_row <= 4);
        was_chained = is_chained;
    }
}

/* Where each separator must lie if the children start at `at`. Returns how many are known. */
static uint32_t find_gaps(const bpt_sample *sample, const bpt_format *format, uint32_t index,
                          uint32_t at, bpt_range *gaps)
{
    uint8_t scratch[BPT_MAX_PAGE];
    uint32_t children = 0;
    memset(gaps, 0, (PROBED_KEYS + 1) * sizeof *gaps);
    for (; children <= PROBED_KEYS && at + 4 <= BPT_MAX_PAGE; children++, at += 4) {
        uint64_t page = bpt_get32(sample->bytes[index] + at);
        if (!bpt_names_page(sample, format, page) || page == sample->page[index])
            break;
        bpt_node leaf = bpt_node_view(format, bpt_sample_page(sample, page, scratch), true);
        if (leaf.count == 0 || leaf.count != leaf.stored_count ||
            !bpt_is_likely_id(bpt_node_item(&leaf, 0)))
            continue;
        if (children > 0)
            gaps[children - 1].high = (bpt_bound){BPT_CLOSED, bpt_node_key(&leaf, 0)};
        gaps[children].low = (bpt_bound){BPT_CLOSED, bpt_node_key(&leaf, leaf.count - 1)};
    }
    return children ? children - 1 : 0;
}

static int32_t separates(bpt_key_type type, const uint8_t *keys, const bpt_range *gaps,
                         uint32_t count)
{
    int32_t votes = 0, misses = 0;
    for (uint32_t i = 0; i < count && misses < 2; i++) {
        const bpt_range *gap = &gaps[i];
        bpt_key key = bpt_key_load(type, keys + (size_t)i * bpt_key_width(type));
        if (!bpt_range_holds(gap, key))
            misses++;
        else if (gap->high.kind && bpt_key_equal(key, gap->high.key))
            votes += 4;
        else if (gap->low.kind && bpt_key_equal(key, gap->low.key))
            votes += 3;
        else
            votes += gap->low.kind && gap->high.kind;
    }
    return votes > misses ? votes - misses : 0;
}

static void propose_separators(const bpt_sample *sample, const bpt_fit *leaves, uint32_t children,
                               bpt_shortlist *pairs)
{
    const bpt_key_type type = leaves->format.key_type;
    int32_t votes[BPT_MAX_PAGE] = {0};
    bpt_range gaps[PROBED_KEYS + 1];
    for (uint32_t i = 0; i < sample->count; i++) {
        uint32_t count = may_be_internal(sample, leaves, i)
                             ? find_gaps(sample, &leaves->format, i, children, gaps)
                             : 0;
        uint32_t span = (uint32_t)bpt_max(count, 2) * bpt_key_width(type);
        for (uint32_t at = 0; count > 0 && at + span <= BPT_MAX_PAGE;
             at += type == BPT_KEY_STRING ? 1 : 4)
            if (at + span <= children || at >= children + 4 * bpt_max(count + 1, 3))
                votes[at] += separates(type, sample->bytes[i] + at, gaps, count);
    }
    bpt_shortlist best = bpt_shortlist_of(votes, 3);
    for (uint32_t i = 0; i < best.count; i++)
        bpt_shortlist_offer(pairs,
                            (bpt_proposal){best.items[i].first, children, best.items[i].votes});
}

/* Unused keys show where they are only if they have a mark. Otherwise any free room will do. */
static uint32_t place_unused_keys(const uint8_t *bytes, uint32_t children)
{
    const uint32_t half = BPT_MAX_PAGE / 2, stretch = 64, filler = bpt_get32(bytes + children + 4);
    for (uint32_t at = 0; at + stretch + 8 <= BPT_MAX_PAGE; at += 4) {
        bool follows_child = at == children + 4 && filler >= BPT_LEAST_NO_PAGE;
        while (follows_child && at < BPT_MAX_PAGE - stretch - 8 && bpt_get32(bytes + at) == filler)
            at += 4;
        if (bpt_get64(bytes + at) && memcmp(bytes + at, bytes + at + 8, stretch) == 0)
            return at;
    }
    return children < half / 2 ? half + stretch : stretch;
}

/* A root without keys shows only its one child. */
static void propose_only_child(uint64_t leaf, const uint8_t *bytes, bpt_shortlist *pairs)
{
    for (uint32_t at = 0; at + 12 <= BPT_MAX_PAGE && pairs->count < pairs->limit; at += 4)
        if (bpt_get32(bytes + at) == leaf)
            bpt_shortlist_offer(pairs, (bpt_proposal){place_unused_keys(bytes, at), at, 1});
}

bpt_shortlist bpt_propose_internal_arrays(const bpt_sample *sample, const bpt_fit *leaves)
{
    int32_t votes[BPT_MAX_PAGE] = {0};
    bpt_shortlist pairs = {.limit = INTERNAL_PROPOSALS};
    for (uint32_t i = 0; i < sample->count; i++)
        if (may_be_internal(sample, leaves, i))
            vote_for_children(sample, &leaves->format, sample->bytes[i], votes);
    bpt_shortlist starts = bpt_shortlist_of(votes, CHILD_STARTS);
    for (uint32_t i = 0; i < starts.count; i++)
        propose_separators(sample, leaves, starts.items[i].first, &pairs);
    for (uint32_t leaf = 0; leaf < sample->count && leaves->filled <= 2 && pairs.count == 0; leaf++)
        for (uint32_t i = 0; leaves->sound[leaf] && i < sample->count; i++)
            if (i != leaf && may_be_internal(sample, leaves, i))
                propose_only_child(sample->page[leaf], sample->bytes[i], &pairs);
    return pairs;
}
