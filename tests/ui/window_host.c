// Embeds the window beside the plugin, as a host does, and plays a MIDI file to them.
//
//   window-host reopen FILE       opens and closes it 50 times, and reports what is left
//   window-host sizes FILE        opens it at scale 2, resizes it, and reports its sizes
//   window-host play FILE SCALE [SYMBOL=VALUE@SECONDS]...
//                                 plays in real time, and reports frames and CPU time
//
// With FOREBEAT_STAGE set, the plugin is Forebeat Stage. FOREBEAT_CLIP names a clip or set list.
#include <dirent.h>
#include <lv2/atom/util.h>
#include <lv2/options/options.h>
#include <lv2/ui/ui.h>
#include <malloc.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "host-test/offline.h"
#include "host-test/urids.h"
#include "midi/smf.h"
#include "system/wall_clock.h"

// Last, since Xlib makes a macro of the word Status.
#include <X11/Xlib.h>
#include <X11/Xutil.h>

#define FRAME_RATE 30
enum { RATE_HZ = 48000, REOPENINGS = 50, WARM_UP = 60 };

static Offline offline;
static const PortLayout* layout;
static Display* server;
static const LV2UI_Descriptor* descriptor;

typedef struct {
  LV2UI_Handle handle;
  Window parent, widget;
  int displays;
} Ui;

static void write_port(LV2UI_Controller controller, uint32_t port, uint32_t size, uint32_t format,
                       const void* buffer) {
  (void)controller;
  if (format) host_send_atom(offline.host, buffer);
  if (!format) memcpy(&offline.host->controls[port - layout->first_control], buffer, size);
}

static Ui open_ui(float scale) {
  Ui ui = {.parent =
               XCreateSimpleWindow(server, DefaultRootWindow(server), 0, 0, 2000, 1400, 0, 0, 0)};
  XMapWindow(server, ui.parent);
  XSync(server, False);
  LV2_Options_Option options[] = {{LV2_OPTIONS_INSTANCE, 0, urid(LV2_UI__scaleFactor), sizeof scale,
                                   urid(LV2_ATOM__Float), &scale},
                                  {0}};
  const LV2_Feature* features[] = {
      &(LV2_Feature){LV2_URID__map, &urid_map}, &(LV2_Feature){LV2_OPTIONS__options, options},
      &(LV2_Feature){LV2_UI__parent, (void*)ui.parent},  // NOLINT(performance-no-int-to-ptr)
      NULL};
  LV2UI_Widget widget = NULL;
  ui.handle =
      descriptor->instantiate(descriptor, layout->uri, "", write_port, NULL, &widget, features);
  if (!ui.handle) abort();
  ui.widget = (Window)widget;
  return ui;
}

static void step(Ui* ui) {
  const Host* host = offline.host;
  const LV2UI_Idle_Interface* idle = descriptor->extension_data(LV2_UI__idleInterface);
  offline_block(&offline, RATE_HZ / FRAME_RATE);
  offline.output.count = offline.output.stored = 0;
  for (uint32_t i = 0; i < CONTROL_COUNT; i++) {
    descriptor->port_event(ui->handle, layout->first_control + i, sizeof(float), 0,
                           &host->controls[i]);
  }
  LV2_ATOM_SEQUENCE_FOREACH(host->notify, event) {
    descriptor->port_event(ui->handle, layout->message_port, lv2_atom_total_size(&event->body),
                           host->uris.event_transfer, &event->body);
    ui->displays += event->body.type == host->uris.display;
  }
  idle->idle(ui->handle);
}

// Whether, after a few frames, the display has come and the far corner is painted.
static bool is_drawn(Ui* ui, XWindowAttributes* attributes) {
  for (int i = 0; i < 4; i++) step(ui);
  XGetWindowAttributes(server, ui->widget, attributes);
  XImage* image = XGetImage(server, ui->widget, attributes->width - 2, attributes->height - 2, 1, 1,
                            AllPlanes, ZPixmap);
  const bool painted = XGetPixel(image, 0, 0) & 0xFFFFFF;
  XDestroyImage(image);
  return painted && ui->displays;
}

static int count_descriptors(void) {
  DIR* folder = opendir("/proc/self/fd");
  int count = 0;
  while (readdir(folder)) count++;
  closedir(folder);
  return count;
}

// Cairo caches each glyph that it has drawn, so the tempo is held and the first rounds do not
// count.
static void reopen(void) {
  *host_control(offline.host, "hold") = 1;
  long heap = 0;
  int descriptors = 0;
  int drawn = 0;
  for (int i = -WARM_UP; i < REOPENINGS; i++) {
    if (i == 0) {
      heap = (long)(mallinfo2().uordblks + mallinfo2().hblkhd);
      descriptors = count_descriptors();
    }
    XWindowAttributes attributes;
    Ui ui = open_ui(1);
    drawn += is_drawn(&ui, &attributes) && i >= 0;
    if (i % 2) descriptor->cleanup(ui.handle);  // some hosts destroy the parent first
    XDestroyWindow(server, ui.parent);
    XSync(server, False);
    if (i % 2 == 0) {
      step(&ui);
      descriptor->cleanup(ui.handle);
    }
  }
  printf("opened=%d drawn=%d descriptors=%d heap_bytes=%ld\n", REOPENINGS, drawn,
         count_descriptors() - descriptors,
         (long)(mallinfo2().uordblks + mallinfo2().hblkhd) - heap);
}

static void sizes(void) {
  const LV2UI_Resize* resize = descriptor->extension_data(LV2_UI__resize);
  Ui ui = open_ui(2);
  for (int i = 0; i < 2; i++) {
    XWindowAttributes attributes;
    const bool drawn = is_drawn(&ui, &attributes);
    printf("%dx%d %s\n", attributes.width, attributes.height, drawn ? "drawn" : "blank");
    resize->ui_resize(ui.handle, 640, 440);
  }
  descriptor->cleanup(ui.handle);
}

static void apply_due(const char* change, int frame) {
  char symbol[32];
  char* end = NULL;
  const size_t length = strcspn(change, "=");
  (void)snprintf(symbol, sizeof symbol, "%.*s", (int)length, change);
  const float value = strtof(change + length + 1, &end);
  if (lround(strtod(end + 1, NULL) * FRAME_RATE) == frame) {
    *host_control(offline.host, symbol) = value;
  }
}

static void play(float scale, char** changes) {
  Ui ui = open_ui(scale);
  const int frames = (int)((offline.input->end_s + 8) * FRAME_RATE);
  const double start_s = wall_now_s();
  const clock_t start = clock();
  for (int frame = 0; frame < frames; frame++) {
    for (char** change = changes; *change; change++) apply_due(*change, frame);
    step(&ui);
    usleep((useconds_t)(1e6 * fmax(start_s + (frame + 1.0) / FRAME_RATE - wall_now_s(), 0)));
  }
  const double seconds = wall_now_s() - start_s;
  printf("%.1f frames a second on %.1f %% of a core\n", ui.displays / seconds,
         100.0 * (double)(clock() - start) / CLOCKS_PER_SEC / seconds);
  descriptor->cleanup(ui.handle);
}

int main(int argc, char** argv) {
  Bundle bundle;
  Sequence input;
  if (argc < 3 || smf_read(argv[2], &input, NULL) || !(server = XOpenDisplay(NULL)) ||
      !bundle_open(&bundle, getenv("FOREBEAT_STAGE") ? PLUGIN_STAGE : PLUGIN_MIDI, &(Error){0})) {
    return EXIT_FAILURE;
  }
  layout = bundle.layout;
  if (!(descriptor = bundle_window(&bundle, &(Error){0}))) abort();
  offline.host = host_new(&bundle, RATE_HZ, false, &(Error){0});
  offline.input = &input;
  if (getenv("FOREBEAT_CLIP")) host_set_text(offline.host, TEXT_CLIP, getenv("FOREBEAT_CLIP"));

  if (!strcmp(argv[1], "reopen")) reopen();
  if (!strcmp(argv[1], "sizes")) sizes();
  if (!strcmp(argv[1], "play") && argc > 3) play(strtof(argv[3], NULL), argv + 4);

  host_free(offline.host);
  sequence_free(&offline.output);
  sequence_free(&input);
  bundle_close(&bundle);
  XCloseDisplay(server);
  return EXIT_SUCCESS;
}
