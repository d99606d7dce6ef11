#include "app/card/server_process.h"

#include <string.h>

#include "app/card/messages.h"
#include "app/card/sound_server.h"
#include "app/devices/devices.h"
#include "app/system/channel.h"
#include "app/system/program.h"
#include "base/text.h"
#include "system/lock.h"

static const double LOOK_S = 0.5;        // between looks at the cards
static const double LONGEST_WAIT_S = 2;  // for the player to end its notes
static const double LETTING_GO_S = 0.5;  // the desktop takes a moment to give up a card
// Forebeat plays ahead by its latency, so a long buffer costs little, and a dropout costs a song.
enum { USUAL_FRAMES = 256, FRAMES_WITH_NO_PRIORITY = 1024 };

typedef struct {
  Channel app;
  ServerOrders orders;
  ServerReport report, sent;
  SoundServer sound;
  SoundCard wanted;   // whether or not it is there; with no name, there has been none
  SoundCard running;  // with no name, jackd is on the dummy driver
  SoundCard failed;   // as it then was
  Error failure;
} Server;

static void report(Server* server) {
  // NOLINTNEXTLINE(*-memory-comparison,cert-exp42-c,cert-flp37-c): a false change costs one message
  if (!memcmp(&server->report, &server->sent, sizeof server->report)) return;
  if (channel_send(&server->app, SERVER_MESSAGE, &server->report, sizeof server->report)) {
    memcpy(&server->sent, &server->report, sizeof server->report);
  }
}

// A card that is pulled out is waited for, since another would put the click where nobody expects.
static void choose_card(Server* server) {
  const SoundCard* best = sound_cards_best(&server->report.cards);
  SoundCard* wanted = &server->wanted;
  if (*server->orders.choice.card) {
    text_copy(wanted->name, CARD_NAME_SIZE, server->orders.choice.card);
  } else if (best && (!*wanted->name || (server->orders.may_move && best->kind > wanted->kind))) {
    *wanted = *best;
  }
}

static bool is_same_card(const SoundCard* a, const SoundCard* b) {
  return !strcmp(a->name, b->name) && a->number == b->number;
}

// One that has failed is tried again once it is free, or has been plugged in again. Returns NULL,
// and says why, if there is none.
static const SoundCard* usable_card(Server* server) {
  const SoundCards* cards = &server->report.cards;
  const char* name = server->wanted.name;
  const SoundCard* card = sound_cards_find(cards, name);
  Error* problem = &server->report.problem;
  if (!card || !is_same_card(card, &server->failed) || (server->failed.is_busy && !card->is_busy)) {
    server->failed = (SoundCard){0};
  }
  *problem = (Error){0};
  if (card && !*server->failed.name) {
    if (!card->is_muted) return card;
    fail(problem,
         "the sound card %s is muted. Run `alsamixer -c %d`, press M, and turn it up with ↑", name,
         card->number);
    return card;
  }
  if (card) {
    fail(problem, "the sound card %s cannot be used: %s", name, server->failure.text);
  } else if (cards->are_forbidden) {
    fail(problem,
         "this user may not open the sound cards. Run `sudo usermod -aG audio $USER`, and log "
         "in again");
  } else if (*name) {
    fail(problem, "the sound card %s is missing. Plug it in, or choose another in Setup", name);
  } else {
    fail(problem, "there is no sound card. Plug one in, and Forebeat will use it");
  }
  return NULL;
}

static int buffer_frames(const Server* server) {
  if (server->orders.choice.buffer_frames) return server->orders.choice.buffer_frames;
  return program_may_be_real_time() ? USUAL_FRAMES : FRAMES_WITH_NO_PRIORITY;
}

static void stop(Server* server) {
  server->report.is_up = false;
  report(server);
  if (server->sound.process) lock_await_release(server->orders.players_lock, LONGEST_WAIT_S);
  sound_server_end(&server->sound);
}

// Some cards cannot record at the rate or the buffer size that they play at.
static bool start_on_card(Server* server, SoundCard card) {
  if (sound_server_start(&server->sound, &card, server->report.buffer_frames)) return true;
  program_sleep(LETTING_GO_S);
  if (sound_server_start(&server->sound, &card, server->report.buffer_frames)) return true;
  server->failure = server->sound.cause;
  if (!card.has_input) return false;
  card.has_input = false;
  return sound_server_start(&server->sound, &card, server->report.buffer_frames);
}

// Returns false if there can be no server of ours. The user may have started one meanwhile.
static bool start(Server* server, const SoundCard* usable) {
  ServerReport* state = &server->report;
  if (devices_have_server()) return false;
  state->buffer_frames = buffer_frames(server);
  server->running = usable ? *usable : (SoundCard){0};
  if (usable && !start_on_card(server, *usable)) {
    server->failed = server->running;
    server->running = (SoundCard){0};
    usable_card(server);
  }
  state->is_up =
      *server->running.name || sound_server_start(&server->sound, NULL, state->buffer_frames);
  text_copy(state->card, CARD_NAME_SIZE, server->running.name);
  if (!state->is_up) {
    fail(&state->problem, "no sound server starts: %s", server->sound.cause.text);
  }
  return state->is_up;
}

static bool keep_running(Server* server) {
  sound_cards_list(&server->report.cards);
  choose_card(server);
  const SoundCard* usable = usable_card(server);
  if (sound_server_is_running(&server->sound) &&
      is_same_card(usable ? usable : &(SoundCard){0}, &server->running)) {
    return true;
  }
  stop(server);
  sound_cards_list(&server->report.cards);
  return start(server, usable_card(server));
}

// Returns false once the app has gone.
static bool take_orders(Server* server) {
  ServerOrders orders;
  const int kind = channel_receive(&server->app, LOOK_S, &orders, sizeof orders);
  if (kind != SERVER_MESSAGE) return kind != CHANNEL_CLOSED && !program_is_interrupted();
  const ServerChoice old = server->orders.choice;
  server->orders = orders;
  if (strcmp(old.card, orders.choice.card) != 0) server->wanted = server->failed = (SoundCard){0};
  if (old.buffer_frames == orders.choice.buffer_frames) return true;
  server->failed = (SoundCard){0};
  if (buffer_frames(server) != server->report.buffer_frames) stop(server);
  return true;
}

bool server_process_run(char** words, Error* error) {
  static Server server;
  memset(&server, 0, sizeof server);
  server.app = channel_to_parent();
  if (!channel_is_open(&server.app) || channel_receive(&server.app, LONGEST_WAIT_S, &server.orders,
                                                       sizeof server.orders) != SERVER_MESSAGE) {
    return fail(error, "%s is only for `forebeat app` to run", *words);
  }
  program_catch_signals();
  Lock lock;
  lock_take(&lock, server.orders.own_lock, LONGEST_WAIT_S);
  while (keep_running(&server)) {
    report(&server);
    if (!take_orders(&server)) break;
  }
  stop(&server);
  lock_release(&lock);
  return true;
}
