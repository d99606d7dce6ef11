// The window's LV2 entry point.
#include <lv2/core/lv2_util.h>
#include <lv2/log/logger.h>
#include <lv2/options/options.h>
#include <stdlib.h>

#include "system/wall_clock.h"
#include "ui/plugin_messages.h"
#include "ui/x11_window.h"

typedef struct {
  View view;
  X11Window* window;
} Ui;

static double scale_factor(const LV2_Feature* const* features, LV2_URID_Map* map) {
  const LV2_URID key = map->map(map->handle, LV2_UI__scaleFactor);
  const LV2_URID type = map->map(map->handle, LV2_ATOM__Float);
  for (const LV2_Options_Option* option = lv2_features_data(features, LV2_OPTIONS__options);
       option && option->key; option++) {
    if (option->key == key && option->type == type && option->value) {
      return clamp(*(const float*)option->value, 0.5, 8);
    }
  }
  return 1;
}

static LV2UI_Handle instantiate(const LV2UI_Descriptor* descriptor, const char* plugin,
                                const char* bundle, LV2UI_Write_Function write,
                                LV2UI_Controller controller, LV2UI_Widget* widget,
                                const LV2_Feature* const* features) {
  (void)descriptor, (void)bundle;
  LV2_URID_Map* map = lv2_features_data(features, LV2_URID__map);
  const PortLayout* layout = port_layout_find(plugin);
  Ui* ui = map && layout ? calloc(1, sizeof *ui) : NULL;
  if (!ui) return NULL;
  const double scale = scale_factor(features, map);
  const int width = (int)lround(scale * VIEW_WIDTH);
  const int height = (int)lround(scale * VIEW_HEIGHT);
  ui->window =
      x11_window_open((uintptr_t)lv2_features_data(features, LV2_UI__parent), width, height);
  if (!ui->window) {
    LV2_Log_Logger logger;
    lv2_log_logger_init(&logger, map, lv2_features_data(features, LV2_LOG__log));
    lv2_log_error(&logger, "Forebeat's window needs an X11 display with 24-bit colour\n");
    free(ui);
    return NULL;
  }
  ui->view.layout = layout;
  ui->view.write = write;
  ui->view.controller = controller;
  ui->view.request = lv2_features_data(features, LV2_UI__requestValue);
  ui->view.uris = uris_map(map);
  lv2_atom_forge_init(&ui->view.forge, map);
  plugin_open(&ui->view);

  const LV2UI_Resize* host = lv2_features_data(features, LV2_UI__resize);
  if (host) host->ui_resize(host->handle, width, height);
  *widget =
      (LV2UI_Widget)x11_window_id(ui->window);  // NOLINT(performance-no-int-to-ptr): as LV2 asks
  return ui;
}

static void cleanup(LV2UI_Handle handle) {
  Ui* ui = handle;
  plugin_close(&ui->view);
  x11_window_close(ui->window);
  free(ui);
}

static void port_event(LV2UI_Handle handle, uint32_t port, uint32_t size, uint32_t format,
                       const void* buffer) {
  plugin_receive(&((Ui*)handle)->view, port, size, format, buffer);
}

static int idle(LV2UI_Handle handle) {
  Ui* ui = handle;
  plugin_idle(&ui->view, wall_now_s());
  return !x11_window_update(ui->window, &ui->view);
}

static int resize(LV2UI_Feature_Handle handle, int width, int height) {
  if (handle) x11_window_resize(((Ui*)handle)->window, width, height);
  return !handle;
}

static const void* extension_data(const char* uri) {
  static const LV2UI_Idle_Interface IDLE = {idle};
  static const LV2UI_Resize RESIZE = {NULL, resize};
  if (!strcmp(uri, LV2_UI__idleInterface)) return &IDLE;
  return !strcmp(uri, LV2_UI__resize) ? &RESIZE : NULL;
}

LV2_SYMBOL_EXPORT const LV2UI_Descriptor* lv2ui_descriptor(uint32_t index) {
  static const LV2UI_Descriptor DESCRIPTOR = {FOREBEAT_UI_URI, instantiate, cleanup, port_event,
                                              extension_data};
  return index == 0 ? &DESCRIPTOR : NULL;
}
