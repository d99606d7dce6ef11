#include "mic/peak_picker.h"

#include <string.h>

#include "base/numbers.h"

static const float WHOLE_STROKE = 1.5F;  // what a sure one adds up to
static const float SAME_SOUND = 0.2F;    // within this in every chance, two sounds have one name,
static const float OTHER_PIECE = 0.85F;  // and beyond this in any piece's, they are never alike
static const float LIKE_TONE_DB = 4.5F;  // from one click of a count to the next,
static const float LIKE_LEVEL_DB = 5;    // and in level
enum { REST_HOPS = 2 };                  // nearer strokes are one
enum { KICK = 36, STICK = 37, SNARE = 38, HAT = 42, PEDAL = 44, TOM = 45, OPEN_HAT = 46 };
enum { CRASH = 49, RIDE = 51 };

void peak_picker_init(PeakPicker* picker, double hop_s, float least_certainty) {
  *picker = (PeakPicker){.hop_s = hop_s, .least_certainty = least_certainty};
}

static Detection weighted_mean(const Detection around[PICKED_FROM]) {
  Detection mean = {0};
  for (int i = 0; i < PICKED_FROM; i++) mean.stroke += around[i].stroke;
  for (int i = 0; i < PICKED_FROM; i++) {
    const float weight = around[i].stroke / mean.stroke;
    for (Piece piece = 0; piece < PIECES; piece++) {
      mean.piece[piece] += weight * around[i].piece[piece];
      mean.strength[piece] += weight * around[i].strength[piece];
    }
    for (Articulation articulation = 0; articulation < ARTICULATIONS; articulation++) {
      mean.articulation[articulation] += weight * around[i].articulation[articulation];
    }
  }
  return mean;
}

static float pieces_apart(const Detection* a, const Detection* b) {
  float most = 0;
  for (Piece piece = 0; piece < PIECES; piece++) {
    most = fmaxf(most, fabsf(a->piece[piece] - b->piece[piece]));
  }
  return most;
}

static bool sound_alike(const Detection* a, const Detection* b) {
  static const Piece PIECE_OF[ARTICULATIONS] = {PIECE_SNARE, PIECE_HAT, PIECE_HAT, PIECE_CYMBAL};
  float most = pieces_apart(a, b);
  for (Articulation articulation = 0; articulation < ARTICULATIONS; articulation++) {
    most = fmaxf(most, a->piece[PIECE_OF[articulation]] *
                           fabsf(a->articulation[articulation] - b->articulation[articulation]));
  }
  return most < SAME_SOUND;
}

static uint8_t note_of(Piece piece, const float articulation[ARTICULATIONS]) {
  switch (piece) {
    case PIECE_KICK:
      return KICK;
    case PIECE_SNARE:
      return articulation[ARTICULATION_STICK] > 0.5F ? STICK : SNARE;
    case PIECE_HAT:
      return articulation[ARTICULATION_PEDAL] > 0.5F  ? PEDAL
             : articulation[ARTICULATION_OPEN] > 0.5F ? OPEN_HAT
                                                      : HAT;
    case PIECE_TOM:
      return TOM;
    default:
      return articulation[ARTICULATION_CRASH] > 0.5F ? CRASH : RIDE;
  }
}

// Through a narrow microphone all drums have much the same tone, and only the network can tell.
static bool has_like_tone(const PeakPicker* picker, const Detection* heard, const Timbre* timbre) {
  return timbre_apart_db(timbre, &picker->timbre) < LIKE_TONE_DB &&
         pieces_apart(heard, &picker->named) < OTHER_PIECE;
}

_Static_assert((int)PIECES <= MOST_ATTACK_DRUMS, "an attack may have every piece");

// A sound that comes again keeps its name, even where the detector is in two minds.
static void name_drums(PeakPicker* picker, const Detection* heard, const Timbre* timbre,
                       Attack* attack) {
  const bool again = sound_alike(heard, &picker->named);
  attack->is_like_last = (again || has_like_tone(picker, heard, timbre)) &&
                         fabsf(attack->level_db - timbre_db(&picker->timbre)) < LIKE_LEVEL_DB;
  if (!again) picker->named = *heard;
  picker->timbre = *timbre;
  const Detection* named = &picker->named;
  float best = 0;
  for (Piece piece = 0; piece < PIECES; piece++) best = fmaxf(best, named->piece[piece]);
  for (Piece piece = 0; piece < PIECES; piece++) {
    if (named->piece[piece] < fminf(best, 0.5F)) continue;
    attack->drums[attack->count].note = note_of(piece, named->articulation);
    attack->drums[attack->count++].velocity = (uint8_t)clampf(127 * heard->strength[piece], 1, 127);
  }
}

bool peak_picker_hear(PeakPicker* picker, Detection detection, Timbre timbre, double now_s,
                      Attack* attack) {
  Detection* around = picker->detections;
  memmove(around, around + 1, (PICKED_FROM - 1) * sizeof *around);
  memmove(picker->timbres, picker->timbres + 1, (TIMBRES_KEPT - 1) * sizeof timbre);
  around[PICKED_FROM - 1] = detection;
  picker->timbres[TIMBRES_KEPT - 1] = timbre;
  if (picker->resting_hops) {
    picker->resting_hops--;
    return false;
  }
  if (around[1].stroke <= around[0].stroke || around[1].stroke < around[2].stroke) return false;
  const float total = around[0].stroke + around[1].stroke + around[2].stroke;
  if (total < picker->least_certainty * WHOLE_STROKE) return false;

  const Detection heard = weighted_mean(around);
  const Timbre added = timbre_added(picker->timbres, TIMBRES_KEPT);
  const double late_hops = (around[2].stroke - around[0].stroke) / total;
  *attack = (Attack){.time_s = now_s - (HINDSIGHT_HOPS + 1 - late_hops) * picker->hop_s,
                     .level_db = timbre_db(&added),
                     .certainty = total / WHOLE_STROKE};
  name_drums(picker, &heard, &added, attack);
  picker->resting_hops = REST_HOPS;
  return true;
}
