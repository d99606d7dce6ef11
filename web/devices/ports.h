// app/devices/ports.h, for Web MIDI and Web Audio.
#pragma once

#include "app/devices/ports.h"
#include "web/devices/page_rig.h"

/// Must come before any of those calls, and again whenever the rig has changed. With NULL, it
/// disconnects everything.
void page_ports_use(const PageRig* rig);

/// For the app's worker: a message of up to three bytes, from the input of that number.
void web_give_midi(int input, double time_s, int size, int status, int data1, int data2);
