#include "core/base/portable.h"
#include "tests/support/support.h"

static int by_rank(const void *a, const void *b, void *ranks)
{
    return ((int *)ranks)[*(const int *)a] - ((int *)ranks)[*(const int *)b];
}

Test(portable, the_stand_ins_do_what_glibc_documents)
{
    const char *path = "a/b/c";
    cr_expect(ss_basename(path) == path + 4 && ss_basename(path + 4) == path + 4);
    cr_expect_str_eq(ss_basename("a/"), "");
    cr_expect(ss_memrchr(path, '/', 5) == path + 3 && ss_memrchr(path, '/', 3) == path + 1);
    cr_expect(!ss_memrchr(path, '/', 1) && ss_memrchr(path, 'a', 1) == path);
    cr_expect(ss_strchrnul(path, '/') == path + 1 && ss_strchrnul(path, 'x') == path + 5);
    cr_expect(ss_strchrnul(path, '\0') == path + 5);
    char copy[4] = "";
    cr_expect(ss_mempcpy(copy, path, 3) == copy + 3 && strcmp(copy, "a/b") == 0);
    cr_expect(!ss_reallocarray(NULL, SIZE_MAX / 2 + 1, 2));
    int items[] = {0, 1, 2};
    ss_qsort_r(items, 3, sizeof *items, by_rank, (int[]){5, 9, 1});
    cr_expect(items[0] == 2 && items[1] == 0 && items[2] == 1);
}
