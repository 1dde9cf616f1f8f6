/* What a desktop does and xdotool cannot.
 *   desktop dpi N             sets the display's resolution, for windows opened afterwards
 *   desktop drop WINDOW PATH  drops a file on a window, by the XDND protocol */
#include <X11/Xatom.h>
#include <X11/Xlib.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static Display *display;

static Atom atom(const char *name)
{
    return XInternAtom(display, name, False);
}

static void set_text(Window window, Atom property, Atom type, const char *text)
{
    XChangeProperty(display, window, property, type, 8, PropModeReplace,
                    (const unsigned char *)text, (int)strlen(text));
}

static void tell(Window target, Window source, const char *message, long second, long third)
{
    XEvent event = {.xclient = {.type = ClientMessage,
                                .window = target,
                                .message_type = atom(message),
                                .format = 32,
                                .data.l = {(long)source, second, third}}};
    XSendEvent(display, target, False, NoEventMask, &event);
}

static void drop(Window target, const char *uri)
{
    Window source = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 1, 1, 0, 0, 0);
    XSetSelectionOwner(display, atom("XdndSelection"), source, CurrentTime);
    tell(target, source, "XdndEnter", 5L << 24, (long)atom("text/uri-list"));
    tell(target, source, "XdndDrop", 0, CurrentTime);
    XEvent event;
    do
        XNextEvent(display, &event);
    while (event.type != SelectionRequest);
    const XSelectionRequestEvent *asked = &event.xselectionrequest;
    set_text(asked->requestor, asked->property, asked->target, uri);
    XEvent answer = {.xselection = {.type = SelectionNotify,
                                    .requestor = asked->requestor,
                                    .selection = asked->selection,
                                    .target = asked->target,
                                    .property = asked->property}};
    XSendEvent(display, asked->requestor, False, NoEventMask, &answer);
    do /* the target answers to this window, which must still be there */
        XNextEvent(display, &event);
    while (event.type != ClientMessage || event.xclient.message_type != atom("XdndFinished"));
}

int main(int argc, char **argv)
{
    char text[4200];
    display = XOpenDisplay(NULL);
    if (display && argc == 3 && !strcmp(argv[1], "dpi")) {
        snprintf(text, sizeof text, "Xft.dpi: %s\n", argv[2]);
        set_text(DefaultRootWindow(display), XA_RESOURCE_MANAGER, XA_STRING, text);
    } else if (display && argc == 4 && !strcmp(argv[1], "drop")) {
        snprintf(text, sizeof text, "file://%s\r\n", argv[3]);
        drop(strtoul(argv[2], NULL, 10), text);
    } else {
        fputs("desktop: no display, or wrong arguments\n", stderr);
        return EXIT_FAILURE;
    }
    XCloseDisplay(display);
    return EXIT_SUCCESS;
}
