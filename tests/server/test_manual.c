/* The manual's examples, and its lists, against the product. */
#include <glob.h>

#include "support/harness.h"
#include "support/process.h"

/* Takes the next fenced block off the text, and returns its body. */
static char *next_block(char **text, const char **language) {
    char *start = strstr(*text, "\n```"), *body = start ? strchr(start + 1, '\n') : NULL,
         *end = body ? strstr(body, "\n```") : NULL;
    if (!end)
        return NULL;
    *language = format("%.*s", (int)(body - start - 4), start + 4);
    *text = end + 4;
    return format("%.*s", (int)(end - body), body + 1);
}

/* Lua that starts "-- NAME.lua" is saved under that name, for the blocks after it. */
static void try_lua(const char *code) {
    char name[64] = "example.lua";
    if (!strncmp(code, "-- ", 3) && !strncmp(strchr(code, '\n') - 4, ".lua", 4))
        snprintf(name, sizeof name, "%.*s", (int)strcspn(code + 3, "\n"), code + 3);
    write_file(name, code);
    if (strstr(code, "vfd.PanelDescription"))
        shell("\"$vfdd\" check stb --panel %s", name);
    else if (!strncmp(name, "feeds/", 6))
        shell("\"$vfdd\" check --feed %s --for 5s", name);
    else if (strncmp(name, "widgets/", 8) != 0)
        shell("\"$vfdd\" check %s --for 5s", name);
}

TEST(every_lua_example_runs_and_every_rendering_is_as_printed) {
    glob_t pages;
    int examples = 0;
    assert_int_equal(glob(SOURCE_DIR "/{README.md,docs/*.md}", GLOB_BRACE, NULL, &pages), 0);
    for (size_t i = 0; i < pages.gl_pathc; i++) {
        const char *language = NULL;
        for (char *text = read_file(pages.gl_pathv[i]), *block; (block = next_block(&text, &language));) {
            if (!strcmp(language, "lua") && ++examples)
                try_lua(block);
            if (!strncmp(block, "$ vfdd render ", 14)) {
                const char *command = strsep(&block, "\n");
                assert_string_equal(shell("\"$vfdd\" %s", command + 7), block);
            }
        }
    }
    globfree(&pages);
    assert_true(examples >= 10);
}

TEST(every_link_between_pages_leads_somewhere) {
    assert_string_equal(shell("cd \"$top\"; for page in *.md docs/*.md; do"
                              " grep -oE '\\]\\([^)#:]+[)#]' $page | tr -d '])(#' | while read -r link; do"
                              " [ -e \"$(dirname $page)/$link\" ] || echo \"$page: $link\"; done; done"),
                        "");
}

static char *names_from(const char *lua) {
    write_file("names.lua", format("local ui, vfd = require 'vfd.ui', require 'vfd'\n%s\nreturn ui.spacer {}", lua));
    return shell("\"$vfdd\" check names.lua 2>&1 | sed 's/^vfdd: //'");
}

/* tests/bindings/test_types.c does the same for the editors' definitions. */
TEST(the_manual_has_every_widget_property_and_function) {
    const char *manual = read_file(SOURCE_DIR "/docs/widgets.md");
    char *widgets = shell("cd \"$top/widgets\"; ls *.lua | sed 's/.lua$//'");
    for (const char *widget; *(widget = strsep(&widgets, "\n"));) {
        assert_contains(manual, format("`%s`", widget));
        char *props = names_from(format("for name in pairs(ui.%s {}.class.props) do print(name) end", widget));
        for (const char *prop; *(prop = strsep(&props, "\n"));) {
            if (!strstr(manual, format("`%s(", prop)))
                assert_contains(manual, format("`%s`", prop));
        }
    }
    char *functions = names_from("for name in pairs(vfd) do print(name) end");
    for (const char *function; *(function = strsep(&functions, "\n"));) {
        assert_contains(read_file(SOURCE_DIR "/docs/lua.md"), format("`vfd.%s(", function));
    }
}

TEST(the_manual_and_the_list_of_panels_say_what_each_model_was_checked_against) {
    const char *manual = read_file(SOURCE_DIR "/docs/panels.md");
    const char *list = shell("\"$vfdd\" panels | tr -s ' '");
    assert_contains(list, "None has been tried on real glass");
    for (int i = 0; i < model_count(); i++) {
        const struct panel *panel = load_panel(model_name(i));
        if (!*panel->checked)
            FAIL("the description of the %s has no `checked`", panel->model);
        assert_contains(manual, format("| %s | %s |\n", panel->model, panel->checked));
        assert_contains(list, format(" %s %s\n", panel->model, panel->checked));
    }
}

RUN_TESTS(CASE(the_manual_and_the_list_of_panels_say_what_each_model_was_checked_against),
          CASE(every_lua_example_runs_and_every_rendering_is_as_printed),
          CASE(every_link_between_pages_leads_somewhere), CASE(the_manual_has_every_widget_property_and_function))
