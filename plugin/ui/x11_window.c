#include "ui/x11_window.h"

#include <stdlib.h>

#include "ui/canvas.h"
#include "ui/input.h"

// Last, since Xlib makes a macro of the word Status.
#include <X11/Xlib.h>
#include <X11/Xutil.h>

struct Pane {
  Display* server;
  Window window;
  Visual* visual;
  GC gc;
  Atom delete_window;
  bool gone, has_keyboard;
  unsigned wanted_width, wanted_height;  ///< asked for by the host; 0 once done
  Canvas canvas;
};

enum { DEPTH = 24 };

static void set_hints(const Pane* pane, int width, int height) {
  XSizeHints hints = {.flags = PMinSize | PSize,
                      .width = width,
                      .height = height,
                      .min_width = VIEW_WIDTH / 2,
                      .min_height = VIEW_HEIGHT / 2};
  Atom protocol = pane->delete_window;
  XSetWMNormalHints(pane->server, pane->window, &hints);
  XSetWMProtocols(pane->server, pane->window, &protocol, 1);
  XStoreName(pane->server, pane->window, "Forebeat");
}

Pane* pane_open(uintptr_t parent, int width, int height) {
  Display* server = XOpenDisplay(NULL);
  XVisualInfo info;
  Pane* pane = server && XMatchVisualInfo(server, DefaultScreen(server), DEPTH, TrueColor, &info)
                   ? calloc(1, sizeof *pane)
                   : NULL;
  if (!pane) {
    if (server) XCloseDisplay(server);
    return NULL;
  }
  const Window root = DefaultRootWindow(server);
  XSetWindowAttributes attributes = {
      .colormap = XCreateColormap(server, root, info.visual, AllocNone),
      .event_mask = ExposureMask | StructureNotifyMask | ButtonPressMask | ButtonReleaseMask |
                    PointerMotionMask | LeaveWindowMask | KeyPressMask};
  pane->server = server;
  pane->visual = info.visual;
  pane->window = XCreateWindow(server, parent ? parent : root, 0, 0, (unsigned)width,
                               (unsigned)height, 0, DEPTH, InputOutput, info.visual,
                               CWColormap | CWEventMask | CWBorderPixel | CWBackPixel, &attributes);
  pane->gc = XCreateGC(server, pane->window, 0, NULL);
  pane->delete_window = XInternAtom(server, "WM_DELETE_WINDOW", False);
  set_hints(pane, width, height);
  canvas_resize(&pane->canvas, width, height);
  XMapWindow(server, pane->window);
  XSync(server, False);
  return pane;
}

// The host may have destroyed the window with its parent, so it is left to go with the connection.
void pane_close(Pane* pane) {
  canvas_free(&pane->canvas);
  XFreeGC(pane->server, pane->gc);
  XCloseDisplay(pane->server);
  free(pane);
}

uintptr_t pane_id(const Pane* pane) { return pane->window; }

void pane_resize(Pane* pane, int width, int height) {
  if (width <= 0 || height <= 0) return;
  pane->wanted_width = (unsigned)width;
  pane->wanted_height = (unsigned)height;
}

static double view_x(const Pane* pane, int x) {
  return (x - pane->canvas.left) / pane->canvas.scale;
}
static double view_y(const Pane* pane, int y) {
  return (y - pane->canvas.top) / pane->canvas.scale;
}

static void press(Pane* pane, View* view, const XButtonEvent* event) {
  const double x = view_x(pane, event->x);
  const double y = view_y(pane, event->y);
  if (event->button == Button1) input_press(view, x, y);
  if (event->button == Button4 || event->button == Button5) {
    input_wheel(view, x, y, event->button == Button4 ? 1 : -1);
  }
}

// The outermost window around ours that a window manager knows: the host's.
static Window top_level(const Pane* pane) {
  Window found = pane->window;
  Window root = None;
  for (Window window = found; window != root;) {
    Window* children = NULL;
    unsigned count = 0;
    XWMHints* hints = XGetWMHints(pane->server, window);
    if (hints) found = window;
    XFree(hints);
    if (!XQueryTree(pane->server, window, &root, &window, &children, &count)) break;
    XFree(children);
  }
  return found;
}

// The keyboard is ours only while text is typed, so that the host's shortcuts go on working.
static void share_keyboard(Pane* pane, bool wanted) {
  if (wanted == pane->has_keyboard) return;
  pane->has_keyboard = wanted;
  Window focus = None;
  int revert = 0;
  XGetInputFocus(pane->server, &focus, &revert);
  if (wanted) {
    XSetInputFocus(pane->server, pane->window, RevertToParent, CurrentTime);
  } else if (focus == pane->window) {
    XSetInputFocus(pane->server, top_level(pane), RevertToParent, CurrentTime);
  }
}

static void handle(Pane* pane, View* view, XEvent* event) {
  char key = 0;
  switch (event->type) {
    case ConfigureNotify:
      if (event->xconfigure.width == pane->canvas.width &&
          event->xconfigure.height == pane->canvas.height) {
        break;
      }
      canvas_resize(&pane->canvas, event->xconfigure.width, event->xconfigure.height);
      view->stale = PART_ALL;
      break;
    case Expose:
      view->stale = PART_ALL;
      break;
    case MotionNotify:
      input_move(view, view_x(pane, event->xmotion.x), view_y(pane, event->xmotion.y),
                 event->xmotion.state & ShiftMask);
      break;
    case LeaveNotify:
      if (view->dragged < 0) input_move(view, -1, -1, false);
      break;
    case ButtonPress:
      press(pane, view, &event->xbutton);
      break;
    case ButtonRelease:
      input_release(view);
      break;
    case KeyPress:
      if (XLookupString(&event->xkey, &key, 1, NULL, NULL) == 1) input_key(view, key);
      break;
    default:
      pane->gone |=
          event->type == DestroyNotify ||
          (event->type == ClientMessage && (Atom)event->xclient.data.l[0] == pane->delete_window);
  }
}

static void show(Pane* pane, const Pixels* patches, int count) {
  const Canvas* canvas = &pane->canvas;
  XImage* image =
      XCreateImage(pane->server, pane->visual, DEPTH, ZPixmap, 0,
                   (char*)cairo_image_surface_get_data(canvas->surface), (unsigned)canvas->width,
                   (unsigned)canvas->height, 32, cairo_image_surface_get_stride(canvas->surface));
  if (!image) return;
  for (const Pixels* patch = patches; patch < patches + count; patch++) {
    XPutImage(pane->server, pane->window, pane->gc, image, patch->x, patch->y, patch->x, patch->y,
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

bool pane_update(Pane* pane, View* view) {
  while (XPending(pane->server)) {
    XEvent event;
    XNextEvent(pane->server, &event);
    handle(pane, view, &event);
  }
  if (pane->gone) return false;
  if (!view->stale && !pane->wanted_width) return true;

  our_server = pane->server;
  hosts_handler = XSetErrorHandler(ignore_our_error);
  if (pane->wanted_width) {
    XResizeWindow(pane->server, pane->window, pane->wanted_width, pane->wanted_height);
  }
  pane->wanted_width = 0;
  share_keyboard(pane, view->editing != TEXTS);
  Pixels patches[MOST_PATCHES];
  const int count = canvas_update(&pane->canvas, view, patches);
  if (count) show(pane, patches, count);
  XSync(pane->server, False);
  XSetErrorHandler(hosts_handler);
  return true;
}
