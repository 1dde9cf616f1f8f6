/* loft-tests [SUITE]: all in one process, because a GL context does not survive a fork. */
#include "support.h"

#define X(name) Suite *name##_suite(void);
#include "suites.inc"
#undef X

int main(int argc, char **argv)
{
    start_tests();
    SRunner *runner = srunner_create(NULL);
#define X(name) srunner_add_suite(runner, name##_suite());
#include "suites.inc"
    srunner_set_fork_status(runner, CK_NOFORK);
    srunner_run(runner, argc > 1 ? argv[1] : NULL, NULL, CK_ENV);
    int failed = srunner_ntests_failed(runner) || !srunner_ntests_run(runner);
    srunner_free(runner);
    return failed;
}
