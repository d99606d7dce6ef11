// Stands in front of ALSA, and gives it a sound card for each line of the file $FAKE_CARDS:
//
//   NUMBER|DRIVER|NAME|NAME OF ITS PLAYBACK|free, busy or muted
#include <alsa/asoundlib.h>

#define SHOWN __attribute__((visibility("default")))

// The one that is open.
static struct { char number[8], driver[32], name[80], playback[64], state[8]; } card;

// The first from that number on.
static int read_card(int least) {
  const char* path = getenv("FAKE_CARDS");
  FILE* file = path ? fopen(path, "re") : NULL;
  int number = -1;
  while (file && number < least &&
         fscanf(file, " %7[^|]|%31[^|]|%79[^|]|%63[^|]|%7s", card.number, card.driver, card.name,
                card.playback, card.state) == 5) {
    number = (int)strtol(card.number, NULL, 10);
  }
  if (file) (void)fclose(file);
  return number < least ? -1 : number;
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name,misc-unused-parameters)
#pragma GCC diagnostic ignored "-Wunused-parameter"

SHOWN int snd_card_next(int* number) {
  *number = read_card(*number + 1);
  return 0;
}

SHOWN int snd_ctl_pcm_next_device(snd_ctl_t* control, int* device) {
  *device = *device < 0 ? 0 : -1;
  return 0;
}

SHOWN int snd_ctl_open(snd_ctl_t** control, const char* name, int mode) { return 0; }
SHOWN int snd_ctl_close(snd_ctl_t* control) { return 0; }
SHOWN int snd_ctl_card_info(snd_ctl_t* control, snd_ctl_card_info_t* info) { return 0; }
SHOWN int snd_ctl_pcm_info(snd_ctl_t* control, snd_pcm_info_t* info) { return 0; }
SHOWN const char* snd_ctl_card_info_get_name(const snd_ctl_card_info_t* info) { return card.name; }
SHOWN const char* snd_pcm_info_get_id(const snd_pcm_info_t* info) { return card.playback; }

SHOWN const char* snd_ctl_card_info_get_driver(const snd_ctl_card_info_t* info) {
  return card.driver;
}

SHOWN unsigned snd_pcm_info_get_subdevices_avail(const snd_pcm_info_t* info) {
  return strcmp(card.state, "busy") != 0;
}

SHOWN int snd_ctl_elem_read(snd_ctl_t* control, snd_ctl_elem_value_t* value) { return 0; }

SHOWN int snd_ctl_elem_value_get_boolean(const snd_ctl_elem_value_t* value, unsigned index) {
  return strcmp(card.state, "muted") != 0;
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name,misc-unused-parameters)
