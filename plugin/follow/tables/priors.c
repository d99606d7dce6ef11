// Made by tools/train/train.py: do not edit.
// Learned from the Groove MIDI Dataset v1.0.0 (CC BY 4.0), by Jon Gillick, Adam Roberts,
// Jesse Engel, Douglas Eck and David Bamman.
#include "follow/tables/tables.h"

// clang-format off
const float SLOT_PRIOR[8] = {0.888F, 0.139F, 0.268F, 0.228F, 0.683F, 0.284F, 0.309F, 0.235F};

const float VOICE_PRIORS[8][8] = {
{0.397F, 0.355F, 0.388F, 0.170F, 0.114F, 0.254F, 0.055F, 0.062F},
{0.130F, 0.168F, 0.290F, 0.020F, 0.108F, 0.061F, 0.020F, 0.310F},
{0.120F, 0.155F, 0.384F, 0.020F, 0.089F, 0.063F, 0.020F, 0.272F},
{0.167F, 0.144F, 0.267F, 0.095F, 0.117F, 0.135F, 0.020F, 0.195F},
{0.241F, 0.179F, 0.437F, 0.083F, 0.139F, 0.199F, 0.020F, 0.095F},
{0.281F, 0.148F, 0.285F, 0.028F, 0.118F, 0.187F, 0.020F, 0.194F},
{0.190F, 0.150F, 0.329F, 0.020F, 0.130F, 0.069F, 0.020F, 0.248F},
{0.239F, 0.186F, 0.117F, 0.323F, 0.070F, 0.088F, 0.029F, 0.195F}};
