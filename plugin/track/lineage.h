// The lineage: the reading that is followed, and those that branched from it. Each of these
// descendants carries the song's own numbers for its beats, so that the place is kept whichever of
// them wins. Real-time safe.
#pragma once

#include "track/bank.h"

/// Clears the bank, but for one descendant whose beats are the song's.
void lineage_start(Bank* bank, Ramp ramp, float spread);

/// Searches afresh, as if cleared, but keeps the leading descendant as one of the guesses.
void lineage_reopen(Bank* bank);

/// The same, and puts that one on the song's beat. Returns false if there is none.
bool lineage_reopen_at(Bank* bank, Ramp song);

/// Marks a reading as a descendant, with `to_song`, and so those that tap the same beat. Others
/// that have long gone unfollowed leave the lineage, unless this one has no beat to offer.
void lineage_mark(Bank* bank, const Reading* reading, int64_t to_song);

/// The song is over, and no reading belongs to it.
void lineage_end(Bank* bank);

/// The drummer gave this beat, so the newest stroke is where `reading` put it. Such strokes come to
/// outweigh the prior, which has the beat where the most strokes are.
void lineage_confirm_stroke(Bank* bank, const Reading* reading);

/// Tells the descendants that the tempo changes at a moment, by about this ratio.
void lineage_speed_up(Bank* bank, double from_s, double ratio);

/// Tells the descendants that the song is so many beats further on than they have it.
void lineage_renumber(Bank* bank, int64_t beats);
