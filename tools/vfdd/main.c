#include <signal.h>
#include <stdio.h>
#include <vfd.h>

#include "tools/program.h"
#include "tools/vfdd/arguments.h"
#include "tools/vfdd/config.h"
#include "tools/vfdd/keys.h"
#include "tools/vfdd/messages.h"
#include "tools/vfdd/panels.h"
#include "tools/vfdd/render.h"
#include "tools/vfdd/run.h"
#include "tools/vfdd/selftest.h"

static int run_subcommand(const struct arguments *arguments) {
    switch (arguments->subcommand) {
    case RUN: return run_main(arguments);
    case RENDER:
    case CHECK: return render_main(arguments);
    case SELFTEST: return selftest_main(arguments);
    case PANELS: return panels_main();
    case KEYS: return keys_main(arguments);
    }
    return EXIT_FAILURE;
}

static int run_command_line(struct arguments *arguments, char **words) {
    struct error error;
    if (!arguments_parse(arguments, words, &error))
        return program_refuse_usage("vfdd", &error);
    if (arguments->command_line.wants_help) {
        arguments_print_help();
        return EXIT_SUCCESS;
    }
    if (arguments->command_line.wants_version) {
        printf("vfdd %s\n", vfd_version());
        return EXIT_SUCCESS;
    }
    struct log log = {print_message, NULL};
    if (arguments->config && !config_read(arguments, arguments->config, &log, &error))
        return print_failure(&error);
    return run_subcommand(arguments);
}

int main(int count, char **words) {
    /* If our parent left SIGCHLD ignored, the exit status of a scene's commands would be lost. */
    signal(SIGCHLD, SIG_DFL);
    struct arguments arguments;
    int status = run_command_line(&arguments, count > 0 ? words + 1 : words);
    arguments_finish(&arguments);
    return program_finish("vfdd", status);
}
