#include <steerspace/base.h>

const char *ss_version(void)
{
    return PACKAGE_VERSION;
}
