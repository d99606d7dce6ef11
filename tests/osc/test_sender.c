#include <arpa/inet.h>
#include <dlfcn.h>
#include <netdb.h>
#include <poll.h>
#include <unistd.h>

#include "../support/rig.h"
#include "osc/sender.h"
#include "system/wall_clock.h"

// Names under .invalid are answered here, so that no test asks a name server. The plugin's own
// calls arrive here too, since the test program exports this.
static atomic_bool slow_lookup_begun, slow_lookup_may_end;

__attribute__((visibility("default"))) int getaddrinfo(const char* name, const char* service,
                                                       const struct addrinfo* req,
                                                       struct addrinfo** pai) {
  if (!strcmp(name, "slow.invalid")) {
    slow_lookup_begun = true;
    while (!slow_lookup_may_end) usleep(1000);
  }
  if (strstr(name, ".invalid")) return EAI_NONAME;
  int (*real)(const char*, const char*, const struct addrinfo*, struct addrinfo**) =
      dlsym(RTLD_NEXT, "getaddrinfo");
  return real(name, service, req, pai);
}

typedef struct {
  int socket, port;
} Receiver;

static Receiver listen_on(const char* host) {
  struct addrinfo* address = NULL;
  if (getaddrinfo(host, "0", &(struct addrinfo){.ai_socktype = SOCK_DGRAM}, &address)) {
    return (Receiver){-1, 0};
  }
  Receiver receiver = {socket(address->ai_family, SOCK_DGRAM, 0), 0};
  if (!bind(receiver.socket, address->ai_addr, address->ai_addrlen) &&
      !getsockname(receiver.socket, address->ai_addr, &address->ai_addrlen)) {
    receiver.port =
        ntohs(((struct sockaddr_in*)address->ai_addr)->sin_port);  // IPv6 has it there too
  }
  freeaddrinfo(address);
  return receiver;
}

static bool receives(Receiver receiver, const char* address, int wait_ms) {
  char packet[256];
  while (poll(&(struct pollfd){receiver.socket, POLLIN, 0}, 1, wait_ms) > 0) {
    if (recv(receiver.socket, packet, sizeof packet, 0) > 0 && !strcmp(packet, address)) {
      return true;
    }
  }
  return false;
}

// Generates an onset every 20 ms, with OSC on.
static Rig* sending_rig(const char* host, int port) {
  Rig* rig = rig_new("interval", 120);
  host_set_text(rig->host, TEXT_OSC_HOST, host);
  rig_set(rig, "osc", 1);
  rig_set(rig, "osc_port", port);
  rig_set(rig, "freewheel", 0);
  rig_set(rig, "generate", 1);
  rig_set(rig, "guard_ms", 0);
  drummer_hit(&rig->drummer, 0, SNARE, 100);
  drummer_hit(&rig->drummer, 0.02, SNARE, 100);
  drummer_finish(&rig->drummer);
  return rig;
}

static void run_in_real_time(Rig* rig, int milliseconds) {
  for (int i = 0; i < milliseconds / 5; i++) {
    offline_block(&rig->offline, 240);
    usleep(5000);
  }
}

static bool arrives(Rig* rig, Receiver receiver) {
  for (int tries = 0; tries < 200; tries++) {
    run_in_real_time(rig, 25);
    if (receives(receiver, "/forebeat/onset", 0)) return true;
  }
  return false;
}

TEST(the_destination_is_a_name_or_an_address_and_may_change_while_playing) {
  const char* const hosts[][2] = {{"", "127.0.0.1"},
                                  {"localhost", "127.0.0.1"},
                                  {" 127.0.0.2 ", "127.0.0.2"},
                                  {"[::1]", "::1"}};
  Rig* rig = sending_rig("", 9);
  for (int i = 0; i < COUNT_OF(hosts); i++) {
    const Receiver receiver = listen_on(hosts[i][1]);
    if (receiver.port) {
      host_send_text(rig->host, TEXT_OSC_HOST, hosts[i][0]);
      rig_set(rig, "osc_port", receiver.port);
      CHECK(arrives(rig, receiver));
    } else {
      CHECK(strchr(hosts[i][1], ':'));
      puts("This machine has no IPv6 loopback, so IPv6 is not tested.");
    }
    close(receiver.socket);
  }
  rig_free(rig);
}

TEST(four_plain_controls_can_give_the_address) {
  const Receiver receiver = listen_on("127.1.2.3");
  Rig* rig = sending_rig("localhost", receiver.port);
  run_in_real_time(rig, 50);
  const float address[] = {127, 1, 2, 3};
  memcpy(host_control(rig->host, "osc_ip_1"), address, sizeof address);
  CHECK(arrives(rig, receiver));
  rig_free(rig);
  close(receiver.socket);
}

TEST(nothing_is_sent_while_osc_is_off_or_the_host_freewheels) {
  for (int freewheel = 0; freewheel <= 1; freewheel++) {
    const Receiver receiver = listen_on("127.0.0.1");
    Rig* rig = sending_rig("", receiver.port);
    rig_set(rig, "osc", freewheel);
    rig_set(rig, "freewheel", freewheel);
    run_in_real_time(rig, 150);
    CHECK(!receives(receiver, "/forebeat/onset", 50));
    rig_set(rig, "osc", 1);
    rig_set(rig, "freewheel", 0);
    CHECK(arrives(rig, receiver));
    rig_free(rig);
    close(receiver.socket);
  }
}

TEST(a_missing_receiver_or_an_unknown_name_is_reported_once) {
  for (int unknown = 0; unknown <= 1; unknown++) {
    const Receiver gone = listen_on("127.0.0.1");
    close(gone.socket);
    Rig* rig = sending_rig(unknown ? "nobody.invalid" : "", gone.port);
    for (int tries = 0; tries < 200 && !rig->host->warnings; tries++) run_in_real_time(rig, 25);
    run_in_real_time(rig, 200);
    CHECK_EQUAL(rig->host->warnings, 1);
    CHECK(rig_notes(rig, ANY_NOTE, 0, INFINITY)->count > 8);
    rig_free(rig);
  }
}

TEST(unloading_does_not_wait_for_a_slow_name_lookup) {
  Rig* rig = sending_rig("slow.invalid", 9);
  for (int tries = 0; tries < 200 && !slow_lookup_begun; tries++) run_in_real_time(rig, 25);
  CHECK(slow_lookup_begun);
  alarm(60);  // the look-up cannot end before this returns, so a wait would be for ever
  rig_free(rig);
  alarm(0);
  slow_lookup_may_end = true;
  usleep(50000);
}

TEST(a_message_waits_for_its_time) {
  const Receiver receiver = listen_on("127.0.0.1");
  OscSender* sender = osc_sender_new(NULL, NULL);
  const double at_s = wall_now_s() + 0.15;
  osc_sender_set_destination(sender, &(Destination){"127.0.0.1", receiver.port});
  osc_sender_post(sender, PROFILE_VISUALS, (Cue){CUE_HIT, DRUM_KICK, 1, NULL}, at_s);
  osc_sender_flush(sender);
  CHECK(receives(receiver, "/forebeat/hit/kick", 5000) && wall_now_s() >= at_s);
  osc_sender_free(sender);
  close(receiver.socket);
}

// Whether the next packet's one float is other than 0; -1 if none comes.
static int next_is_press(Receiver receiver) {
  char packet[256];
  if (poll(&(struct pollfd){receiver.socket, POLLIN, 0}, 1, 5000) <= 0) return -1;
  const ssize_t size = recv(receiver.socket, packet, sizeof packet, 0);
  return size < 4 ? -1 : packet[size - 4] != 0;
}

TEST(a_button_comes_up_by_itself_before_its_next_press_and_on_unloading) {
  const Receiver receiver = listen_on("127.0.0.1");
  OscSender* sender = osc_sender_new(NULL, NULL);
  const double at_s = wall_now_s() + 0.05;
  osc_sender_set_destination(sender, &(Destination){"127.0.0.1", receiver.port});
  for (int i = 0; i < 2; i++) {
    osc_sender_post(sender, PROFILE_QLCPLUS, (Cue){CUE_BAR, 1, 0, NULL}, at_s);
  }
  osc_sender_flush(sender);
  for (int i = 0; i < 4; i++) CHECK_EQUAL(next_is_press(receiver), i % 2 == 0);
  CHECK(wall_now_s() >= at_s + 0.04);

  osc_sender_post(sender, PROFILE_QLCPLUS, (Cue){CUE_STOP, 1, 0, NULL}, wall_now_s());
  osc_sender_flush(sender);
  CHECK_EQUAL(next_is_press(receiver), 1);
  osc_sender_free(sender);
  CHECK_EQUAL(next_is_press(receiver), 0);
  close(receiver.socket);
}

TEST(the_wall_clock_ignores_late_wake_ups_and_split_cycles) {
  WallClock clock = {0};
  for (int cycle = 0; cycle < 200; cycle++) {
    const double called_s = 100 + cycle * 0.02 + (cycle % 10 == 5 ? 0.012 : 0);
    wall_clock_sync(&clock, called_s, cycle * 0.02, 0.015);
    wall_clock_sync(&clock, called_s + 1e-5, cycle * 0.02 + 0.015, 0.005);
    CHECK_NEAR(clock.origin_s, 100, 3e-4);
  }
  for (int cycle = 200; cycle < 202; cycle++) {
    wall_clock_sync(&clock, 100.012 + cycle * 0.02, cycle * 0.02, 0.02);
  }
  CHECK_NEAR(clock.origin_s, 100.012, 3e-4);  // a delay that lasts is believed
}
