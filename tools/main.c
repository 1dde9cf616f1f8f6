/* The loft command. */
#include "print.h"
#include "scene.h"

#include <stdlib.h>

static int list_devices(const options *o)
{
    int count = headless_device_count();
    fputs(o->json ? "[" : count ? "" : "EGL lists no devices\n", stdout);
    for (int i = 0; i < count; i++) {
        headless gl;
        loft_context *loft;
        loft_error error;
        loft_context_info info = {.device = "no OpenGL 4.3"};
        bool usable = open_loft(i + 1, &gl, &loft, &error);
        loft_context_get_info(loft, &info);
        if (o->json) {
            printf("%s{\"device\": %d, \"usable\": %s, \"software\": %s, \"name\": ", i ? ", " : "",
                   i, usable ? "true" : "false", info.software ? "true" : "false");
            print_json_text(info.device);
            putchar('}');
        } else {
            printf("%d  %s%s\n", i, info.device,
                   info.software ? "  (software: it runs on the CPU)" : "");
        }
        loft_context_destroy(loft);
        headless_close(&gl);
    }
    fputs(o->json ? "]\n" : "", stdout);
    return EXIT_SUCCESS;
}

static int run_headless(const options *o)
{
    headless gl;
    loft_context *loft;
    loft_error error;
    int status = EXIT_FAILURE;
    if (open_loft(o->device, &gl, &loft, &error))
        status = o->command == RENDER ? render_files(o, loft) : describe_files(o, loft);
    else
        complain("%s", error.message);
    loft_context_destroy(loft);
    headless_close(&gl);
    return status;
}

int main(int argc, char **argv)
{
    start_program(&argc, &argv);
    options o = parse_options(argc, argv);
    int status = o.is_worker            ? serve_as_worker(&o)
                 : o.command == DEVICES ? list_devices(&o)
                 : o.command == VIEW    ? view_files(&o)
                 : o.command == MESH    ? convert_files(&o)
                                        : run_headless(&o);
    free(o.files);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        complain("cannot write to the standard output");
        return EXIT_FAILURE;
    }
    return status;
}
