#include "cli/program.h"

#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/help.h"
#include "cli/signals.h"
#include "core/base/array.h"
#include "core/base/threads.h"
#include "core/text/suggest.h"
#include "study/stored/copy.h"

#include <errno.h>
#include <omp.h>
#include <string.h>

enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_WRONG_USAGE = 2, MAX_COMMANDS = 64 };

static ss_status find_command(const ss_program *program, const char *name, const ss_command **found,
                              ss_error *err)
{
    const char *names[MAX_COMMANDS];
    size_t count = 0;
    for (; program->commands[count] && count < MAX_COMMANDS; count++) {
        *found = program->commands[count];
        names[count] = (*found)->name;
        if (strcmp(names[count], name) == 0)
            return SS_OK;
    }
    if (name[0] == '-')
        return ss_fail(err, SS_EUSAGE, "a command must come before '%s' (see '%s --help')", name,
                       program->name);
    return ss_fail_unknown(err, SS_EUSAGE, "command", name, names, count);
}

static bool is_help_flag(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static bool asks_for_help(char *const *words, size_t count)
{
    for (size_t i = 0; i < count && strcmp(words[i], "--") != 0; i++)
        if (is_help_flag(words[i]))
            return true;
    return false;
}

/* Refuses an output that is also an input, even with --force. */
static ss_status protect_inputs(const ss_call *call, ss_error *err)
{
    static const char *const inputs[] = {"scenario", "spec", "rules", "sketch", "file", "map"};
    const char *output = ss_call_text(call, "output", "");
    for (size_t i = 0; i < call->operand_count; i++)
        SS_TRY(ss_refuse_same_file(output, call->operands[i], err));
    for (size_t i = 0; i < SS_COUNT(inputs); i++)
        SS_TRY(ss_refuse_same_file(output, ss_call_text(call, inputs[i], ""), err));
    return SS_OK;
}

static ss_status call_command(const ss_program *program, const ss_command *command,
                              const ss_arguments *arguments, ss_console *console, ss_error *err)
{
    const ss_observer observer = ss_console_observer(console);
    ss_call call = {.operands = arguments->operands,
                    .operand_count = arguments->operand_count,
                    .observer = &observer,
                    .arguments = arguments,
                    .console = console};
    call.threads = (int)ss_call_whole(&call, "threads", (uint64_t)ss_threads_default());
    omp_set_num_threads(call.threads); /* for library calls that take no thread count */
    call.force = ss_call_has(&call, "force");
    call.quiet = console->quiet = program->follower || ss_call_has(&call, "quiet");
    call.format = ss_call_has(&call, "csv")    ? SS_TABLE_CSV
                  : ss_call_has(&call, "json") ? SS_TABLE_JSON
                                               : SS_TABLE_ALIGNED;
    SS_TRY(protect_inputs(&call, err));
    return command->run(&call, err);
}

static ss_status run_command(const ss_program *program, const ss_command *command,
                             char *const *words, size_t count, ss_console *console, ss_error *err)
{
    ss_arguments arguments;
    ss_arguments_init(&arguments, command);
    ss_status status = ss_arguments_parse(&arguments, command, words, count, err);
    if (status == SS_OK) {
        status = call_command(program, command, &arguments, console, err);
    } else {
        ss_error cause = *err;
        ss_error_set(err, "%s (see '%s %s --help')", cause.message, program->name, command->name);
    }
    ss_arguments_free(&arguments);
    return status;
}

static ss_status dispatch(const ss_program *program, char *const *words, size_t count,
                          ss_console *console, ss_error *err)
{
    bool is_version = strcmp(words[0], "--version") == 0;
    bool is_help = strcmp(words[0], "help") == 0 || is_help_flag(words[0]);
    const ss_command *command = NULL;
    if (!is_version && (!is_help || count > 1))
        SS_TRY(find_command(program, words[is_help ? 1 : 0], &command, err));
    if (command && !is_help && !asks_for_help(words, count))
        return run_command(program, command, words + 1, count - 1, console, err);
    if (program->follower)
        return SS_OK;
    if (is_version)
        printf("%s %s\n", program->name, ss_version());
    else if (command)
        ss_help_command(program, command, stdout);
    else
        ss_help_program(program, stdout);
    return SS_OK;
}

static ss_status finish_output(ss_error *err)
{
    errno = 0;
    if (fflush(stdout) == 0 && !ferror(stdout))
        return SS_OK;
    return ss_fail(err, SS_EIO, "cannot write to standard output: %s",
                   strerror(errno ? errno : EIO));
}

int ss_program_main(const ss_program *program, int argc, char **argv)
{
    if (argc < 2) {
        if (!program->follower)
            ss_help_program(program, stderr);
        return EXIT_WRONG_USAGE;
    }
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ); /* whole lines, where processes share a log */
    ss_signals_catch();
    ss_console console = ss_console_open(program->name, program->follower);
    ss_error err = {""};
    ss_status status = dispatch(program, argv + 1, (size_t)argc - 1, &console, &err);
    ss_console_clear(&console);
    if (status == SS_OK)
        status = finish_output(&err);
    if (status == SS_OK)
        return EXIT_DONE;
    if (ss_signals_stopping())
        ss_signals_exit();
    /* Followers do not repeat a usage error, which rank 0 prints, or report being cancelled. */
    if (!program->follower || (status != SS_EUSAGE && status != SS_ECANCELLED))
        ss_console_line(&console, "error", err.message);
    return status == SS_EUSAGE ? EXIT_WRONG_USAGE : EXIT_FAILED;
}
