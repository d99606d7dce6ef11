#include "ui/x11_window.h"

#include <stdlib.h>

#include "ui/canvas.h"
#include "ui/input.h"

// Last, since Xlib makes a macro of the word Status.
#include <X11/Xlib.h>
#include <X11/Xutil.h>

struct X11Window {
  Display* server;
  Window id;
  Visual* visual;
  GC gc;
  Atom delete_window;
  bool gone, has_keyboard;
  unsigned wanted_width, wanted_height;  ///< asked for by the host; 0 once done
  Canvas canvas;
};

enum { DEPTH = 24 };

static void set_hints(const X11Window* window, int width, int height) {
  XSizeHints hints = {.flags = PMinSize | PSize,
                      .width = width,
                      .height = height,
                      .min_width = VIEW_WIDTH / 2,
                      .min_height = VIEW_HEIGHT / 2};
  Atom protocol = window->delete_window;
  XSetWMNormalHints(window->server, window->id, &hints);
  XSetWMProtocols(window->server, window->id, &protocol, 1);
  XStoreName(window->server, window->id, "Forebeat");
}

X11Window* x11_window_open(uintptr_t parent, int width, int height) {
  Display* server = XOpenDisplay(NULL);
  XVisualInfo info;
  X11Window* window =
      server && XMatchVisualInfo(server, DefaultScreen(server), DEPTH, TrueColor, &info)
          ? calloc(1, sizeof *window)
          : NULL;
  if (!window) {
    if (server) XCloseDisplay(server);
    return NULL;
  }
  const Window root = DefaultRootWindow(server);
  XSetWindowAttributes attributes = {
      .colormap = XCreateColormap(server, root, info.visual, AllocNone),
      .event_mask = ExposureMask | StructureNotifyMask | ButtonPressMask | ButtonReleaseMask |
                    PointerMotionMask | LeaveWindowMask | KeyPressMask};
  window->server = server;
  window->visual = info.visual;
  window->id = XCreateWindow(server, parent ? parent : root, 0, 0, (unsigned)width,
                             (unsigned)height, 0, DEPTH, InputOutput, info.visual,
                             CWColormap | CWEventMask | CWBorderPixel | CWBackPixel, &attributes);
  window->gc = XCreateGC(server, window->id, 0, NULL);
  window->delete_window = XInternAtom(server, "WM_DELETE_WINDOW", False);
  set_hints(window, width, height);
  canvas_resize(&window->canvas, width, height);
  XMapWindow(server, window->id);
  XSync(server, False);
  return window;
}

// The host may have destroyed the window with its parent, so it is left to go with the connection.
void x11_window_close(X11Window* window) {
  canvas_free(&window->canvas);
  XFreeGC(window->server, window->gc);
  XCloseDisplay(window->server);
  free(window);
}

uintptr_t x11_window_id(const X11Window* window) { return window->id; }

void x11_window_resize(X11Window* window, int width, int height) {
  if (width <= 0 || height <= 0) return;
  window->wanted_width = (unsigned)width;
  window->wanted_height = (unsigned)height;
}

static double view_x(const X11Window* window, int x) {
  return (x - window->canvas.left) / window->canvas.scale;
}
static double view_y(const X11Window* window, int y) {
  return (y - window->canvas.top) / window->canvas.scale;
}

static void press(X11Window* window, View* view, const XButtonEvent* event) {
  const double x = view_x(window, event->x);
  const double y = view_y(window, event->y);
  if (event->button == Button1) input_press(view, x, y);
  if (event->button == Button4 || event->button == Button5) {
    input_wheel(view, x, y, event->button == Button4 ? 1 : -1);
  }
}

// The outermost window around ours that a window manager knows: the host's.
static Window top_level(const X11Window* window) {
  Window found = window->id;
  Window root = None;
  for (Window id = found; id != root;) {
    Window* children = NULL;
    unsigned count = 0;
    XWMHints* hints = XGetWMHints(window->server, id);
    if (hints) found = id;
    XFree(hints);
    if (!XQueryTree(window->server, id, &root, &id, &children, &count)) break;
    XFree(children);
  }
  return found;
}

// The keyboard is ours only while text is typed, so that the host's shortcuts go on working.
static void share_keyboard(X11Window* window, bool wanted) {
  if (wanted == window->has_keyboard) return;
  window->has_keyboard = wanted;
  Window focus = None;
  int revert = 0;
  XGetInputFocus(window->server, &focus, &revert);
  if (wanted) {
    XSetInputFocus(window->server, window->id, RevertToParent, CurrentTime);
  } else if (focus == window->id) {
    XSetInputFocus(window->server, top_level(window), RevertToParent, CurrentTime);
  }
}

static void handle(X11Window* window, View* view, XEvent* event) {
  char key = 0;
  switch (event->type) {
    case ConfigureNotify:
      if (event->xconfigure.width == window->canvas.width &&
          event->xconfigure.height == window->canvas.height) {
        break;
      }
      canvas_resize(&window->canvas, event->xconfigure.width, event->xconfigure.height);
      view->stale = PART_ALL;
      break;
    case Expose:
      view->stale = PART_ALL;
      break;
    case MotionNotify:
      input_move(view, view_x(window, event->xmotion.x), view_y(window, event->xmotion.y),
                 event->xmotion.state & ShiftMask);
      break;
    case LeaveNotify:
      if (view->dragged < 0) input_move(view, -1, -1, false);
      break;
    case ButtonPress:
      press(window, view, &event->xbutton);
      break;
    case ButtonRelease:
      input_release(view);
      break;
    case KeyPress:
      if (XLookupString(&event->xkey, &key, 1, NULL, NULL) == 1) input_key(view, key);
      break;
    default:
      window->gone |=
          event->type == DestroyNotify ||
          (event->type == ClientMessage && (Atom)event->xclient.data.l[0] == window->delete_window);
  }
}

static void show(X11Window* window, const Pixels* patches, int count) {
  const Canvas* canvas = &window->canvas;
  XImage* image =
      XCreateImage(window->server, window->visual, DEPTH, ZPixmap, 0,
                   (char*)cairo_image_surface_get_data(canvas->surface), (unsigned)canvas->width,
                   (unsigned)canvas->height, 32, cairo_image_surface_get_stride(canvas->surface));
  if (!image) return;
  for (const Pixels* patch = patches; patch < patches + count; patch++) {
    XPutImage(window->server, window->id, window->gc, image, patch->x, patch->y, patch->x, patch->y,
              (unsigned)patch->width, (unsigned)patch->height);
  }
  image->data = NULL;  // the pixels are Cairo's
  XDestroyImage(image);
}

// A host may destroy the window at any moment, and Xlib answers an error by ending the process.
// The handler is the whole process's, so ours is in place only while we talk to the server.
static Display* our_server;
static XErrorHandler hosts_handler;

static int ignore_our_error(Display* server, XErrorEvent* error) {
  return server == our_server ? 0 : hosts_handler(server, error);
}

bool x11_window_update(X11Window* window, View* view) {
  while (XPending(window->server)) {
    XEvent event;
    XNextEvent(window->server, &event);
    handle(window, view, &event);
  }
  if (window->gone) return false;
  if (!view->stale && !window->wanted_width) return true;

  our_server = window->server;
  hosts_handler = XSetErrorHandler(ignore_our_error);
  if (window->wanted_width) {
    XResizeWindow(window->server, window->id, window->wanted_width, window->wanted_height);
  }
  window->wanted_width = 0;
  share_keyboard(window, view->editing != TEXTS);
  Pixels patches[MOST_PATCHES];
  const int count = canvas_update(&window->canvas, view, patches);
  if (count) show(window, patches, count);
  XSync(window->server, False);
  XSetErrorHandler(hosts_handler);
  return true;
}
