/* With no argument, lists the program's scenarios. With one of their names, runs it. */
#include "programs/harness/scenario.h"

#include <stdio.h>
#include <string.h>

int main(int argc, char **argv)
{
    for (const struct topic *topic = topics; topic->name != NULL; topic++) {
        for (const struct scenario *each = topic->scenarios; each->name != NULL; each++) {
            char name[128];

            (void)snprintf(name, sizeof name, "%s/%s", topic->name, each->name);
            if (argc < 2) {
                puts(name);
            } else if (strcmp(name, argv[1]) == 0) {
                expect_all_provided();
                each->run();
                return 0;
            }
        }
    }
    if (argc < 2)
        return 0;
    (void)fprintf(stderr, "no scenario is called %s\n", argv[1]);
    return 2;
}
