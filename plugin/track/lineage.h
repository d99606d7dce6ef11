// The heirs of a bank: the reading that is followed, and its descendants. They carry the song's own
// numbers for their beats, so that the place is kept whichever of them wins. Real-time safe.
#pragma once

#include "track/bank.h"

/// Clears the bank, but for one heir whose beats are the song's.
void heirs_plant(Bank* bank, Ramp ramp, float spread);

/// Searches afresh, as if cleared, but keeps the leading heir as one of the guesses.
void heirs_reopen(Bank* bank);

/// The same, and puts that heir on the song's beat. Returns false if there is no heir.
bool heirs_reopen_at(Bank* bank, Ramp song);

/// Makes heirs of a reading, with `to_song`, and of those that tap the same beat. Others that
/// have long gone unfollowed cease to be heirs, unless this one has no beat to offer.
void heirs_name(Bank* bank, const Reading* reading, int64_t to_song);

/// The song is over, and no reading is its heir.
void heirs_disown(Bank* bank);

/// Takes it on the drummer's word that the newest stroke is where `reading` put it. Such strokes
/// come to outweigh the prior, which has the beat where the most strokes are.
void heirs_vouch(Bank* bank, const Reading* reading);

/// Tells the heirs that the song is so many beats further on than they thought.
void heirs_renumber(Bank* bank, int64_t beats);
