// Counts the calls that an audio thread must not make, by standing in front of the C library.
// tests/system/test_bundle.py checks that the plugin imports nothing else that is unsafe.
#pragma once

void guard_begin(void);

/// Returns how many such calls this thread has made since.
int guard_end(void);
