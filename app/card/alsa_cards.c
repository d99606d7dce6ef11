// sound_cards_list(), by ALSA.
#include <alsa/asoundlib.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "app/card/sound_cards.h"
#include "app/devices/device_names.h"
#include "base/text.h"

static bool is_for_screen(const char* name) {
  return strcasestr(name, "hdmi") || strcasestr(name, "displayport");
}

static CardKind kind_of(const snd_ctl_card_info_t* card, const snd_pcm_info_t* playback) {
  static const char* const EXTERNAL[] = {"DICE", "BeBoB", "Fireworks", "OXFW", "FW-MOTU", NULL};
  static const char* const SILENT[] = {"Dummy", "PC-Speaker", NULL};
  const char* name = snd_ctl_card_info_get_name(card);
  const char* driver = snd_ctl_card_info_get_driver(card);
  if (name_is_of_loop(name) || is_among(driver, SILENT)) return CARD_VIRTUAL;
  if (is_for_screen(name) || is_for_screen(snd_pcm_info_get_id(playback))) return CARD_OF_SCREEN;
  if (name_is_of_kit(name)) return CARD_OF_KIT;
  return strcasestr(driver, "usb") || is_among(driver, EXTERNAL) ? CARD_INTERFACE : CARD_BUILT_IN;
}

static bool ask_pcm(snd_ctl_t* control, int device, snd_pcm_stream_t way, snd_pcm_info_t* info) {
  snd_pcm_info_set_device(info, (unsigned)device);
  snd_pcm_info_set_subdevice(info, 0);
  snd_pcm_info_set_stream(info, way);
  return snd_ctl_pcm_info(control, info) >= 0;
}

// A laptop's card has a device for its own sockets, and one for each screen.
static void describe(snd_ctl_t* control, snd_ctl_card_info_t* about, snd_pcm_info_t* pcm,
                     SoundCard* card) {
  if (snd_ctl_card_info(control, about) < 0) return;
  for (int device = -1; snd_ctl_pcm_next_device(control, &device) >= 0 && device >= 0;) {
    if (!ask_pcm(control, device, SND_PCM_STREAM_PLAYBACK, pcm)) continue;
    const CardKind kind = kind_of(about, pcm);
    if (*card->name && kind <= card->kind) continue;
    text_copy(card->name, CARD_NAME_SIZE, snd_ctl_card_info_get_name(about));
    card->kind = kind;
    card->device = device;
    card->is_usb = strcasestr(snd_ctl_card_info_get_driver(about), "usb") != NULL;
    card->is_busy = !snd_pcm_info_get_subdevices_avail(pcm);
    card->has_input = ask_pcm(control, device, SND_PCM_STREAM_CAPTURE, pcm);
  }
}

// The desktop's volume keys no longer reach a card that jackd has.
static bool is_muted(snd_ctl_t* control) {
  snd_ctl_elem_value_t* value = NULL;
  if (snd_ctl_elem_value_malloc(&value) < 0) return false;
  snd_ctl_elem_value_set_interface(value, SND_CTL_ELEM_IFACE_MIXER);
  snd_ctl_elem_value_set_name(value, "Master Playback Switch");
  const bool is_off =
      snd_ctl_elem_read(control, value) >= 0 && !snd_ctl_elem_value_get_boolean(value, 0);
  snd_ctl_elem_value_free(value);
  return is_off;
}

// The second of two alike is "Scarlett 2i2 (2)".
static void add(SoundCards* cards, SoundCard card) {
  SoundCard* added = &cards->at[cards->count];
  *added = card;
  for (int n = 2; sound_cards_find(cards, added->name); n++) {
    (void)snprintf(added->name, CARD_NAME_SIZE, "%.80s (%d)", card.name, n);
  }
  cards->count++;
}

// ALSA prints a line for each card that goes while it is being asked.
static void ignore(const char* file, int line, const char* function, int error, const char* format,
                   ...) {
  (void)file, (void)line, (void)function, (void)error, (void)format;
}

void sound_cards_list(SoundCards* cards) {
  snd_ctl_card_info_t* about = NULL;
  snd_pcm_info_t* pcm = NULL;
  memset(cards, 0, sizeof *cards);
  cards->are_forbidden = access("/dev/snd/timer", R_OK) && errno == EACCES;
  snd_lib_error_set_handler(ignore);
  const bool has_room = snd_ctl_card_info_malloc(&about) >= 0 && snd_pcm_info_malloc(&pcm) >= 0;
  for (int number = -1;
       has_room && cards->count < MOST_CARDS && snd_card_next(&number) >= 0 && number >= 0;) {
    char address[16];
    snd_ctl_t* control = NULL;
    SoundCard card = {.number = number};
    (void)snprintf(address, sizeof address, "hw:%d", number);
    if (snd_ctl_open(&control, address, 0) < 0) continue;
    describe(control, about, pcm, &card);
    card.is_muted = is_muted(control);
    snd_ctl_close(control);
    if (*card.name) add(cards, card);
  }
  snd_pcm_info_free(pcm);
  snd_ctl_card_info_free(about);
}
