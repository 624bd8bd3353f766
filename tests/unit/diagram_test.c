/* What holds for the drawn tree at any size. The transcripts show how it looks. */
#include "diagram/diagram.h"
#include "support.h"

SUITE(diagram);

static char *text_of_diagram(const Diagram *diagram)
{
    size_t size = (size_t)diagram->width * (size_t)diagram->height;
    char *text = calloc(size + 1, 1);
    for (size_t i = 0; i < size; i++)
        text[i] = (char)diagram->cells[i].glyph;
    return text;
}

static bool shows_box(const char *text, const Subtree *subtree)
{
    bpt_word title = bpt_wordf("p%" PRIu64, subtree->visit.link.page);
    for (const char *at = text; (at = strstr(at, title.text)) != NULL; at++)
        if (strchr("-=+", at[strlen(title.text)]))
            return true;
    return false;
}

static void require_surroundings(const DiagramOptions *options, Subtree *leaf)
{
    Diagram diagram = {0};
    diagram_draw(&diagram, options);
    char *text = text_of_diagram(&diagram);
    Subtree *sides[] = {subtree_beside(leaf, false, leaf->visit.depth),
                        subtree_beside(leaf, true, leaf->visit.depth)};
    for (const Subtree *above = leaf; above; above = above->parent)
        REQUIRE(shows_box(text, above), "no page %" PRIu64 " in %d by %d", above->visit.link.page,
                options->width, options->height);
    for (size_t i = 0; i < BPT_COUNT(sides); i++)
        REQUIRE(!sides[i] || shows_box(text, sides[i]),
                "no neighbour of page %" PRIu64 " in %d by %d", leaf->visit.link.page,
                options->width, options->height);
    REQUIRE(!strchr(text, 'X') && diagram.height <= options->height, "a sound link is wrong");
    free(text);
    diagram_free(&diagram);
}

Test(diagram, every_leaf_is_drawn_with_its_ancestors_and_both_neighbours)
{
    const char *const names[] = {"fixed", "badger"};
    for (size_t i = 0; i < BPT_COUNT(names); i++) {
        bpt_image image;
        remove(TABLE);
        generate(names[i], 400, (bpt_orders){4, 4}, 0);
        MUST(bpt_image_open(&image, TABLE, NULL, &failure));
        Subtree *root = subtree_root(&image),
                *leaf = subtree_at(root, &(Route){BPT_MAX_HEIGHT, {0}});
        int32_t count = 0;
        for (; leaf; leaf = subtree_beside(leaf, true, BPT_MAX_HEIGHT), count++)
            require_surroundings(&(DiagramOptions){&image, 80 + count % 3 * 30, 12 + count % 11,
                                                   .centre = subtree_route(leaf)},
                                 leaf);
        cr_assert_eq(count, 100);
        subtree_free(root);
        bpt_image_close(&image);
    }
}

Test(diagram, a_tree_that_is_deeper_than_the_screen_names_the_ancestors_that_it_leaves_out)
{
    bpt_image image;
    Diagram diagram = {0};
    generate("fixed", 400, (bpt_orders){2, 2}, 0);
    MUST(bpt_image_open(&image, TABLE, NULL, &failure));
    Subtree *root = subtree_root(&image), *leaf = subtree_at(root, &(Route){BPT_MAX_HEIGHT, {0}});
    diagram_draw(&diagram, &(DiagramOptions){&image, 80, 10, .centre = subtree_route(leaf)});
    char *text = text_of_diagram(&diagram);
    cr_assert(strstr(text, bpt_wordf("under p%" PRIu64 " > ", root->visit.link.page).text));
    cr_assert(shows_box(text, leaf) && shows_box(text, leaf->parent) && !shows_box(text, root));
    free(text);
    diagram_free(&diagram);
    subtree_free(root);
    bpt_image_close(&image);
}
