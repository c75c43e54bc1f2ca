#include "cli/program.h"

int main(int argc, char **argv)
{
    const ss_program program = {.name = "steerspace", .commands = ss_commands};
    return ss_program_main(&program, argc, argv);
}
