/* make-step NAME: prints one of the samples. With no name, it lists them. */
#include "step/samples.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv)
{
    for (const step_sample *sample = step_samples; sample->name; sample++) {
        if (argc < 2) {
            puts(sample->name);
        } else if (!strcmp(argv[1], sample->name)) {
            const step_text text = sample->make();
            fputs(text.at, stdout);
            free(text.at);
            return EXIT_SUCCESS;
        }
    }
    return argc < 2 ? EXIT_SUCCESS : EXIT_FAILURE;
}
