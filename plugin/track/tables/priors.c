// Made by tools/train/train.py: do not edit.
// Learned from the Groove MIDI Dataset v1.0.0 (CC BY 4.0), by Jon Gillick, Adam Roberts,
// Jesse Engel, Douglas Eck and David Bamman.
#include "track/tables/tables.h"

// clang-format off
const float SLOT_PRIOR[8] = {0.896F, 0.141F, 0.305F, 0.244F, 0.718F, 0.266F, 0.348F, 0.243F};

const float VOICE_PRIORS[8][8] = {
{0.421F, 0.348F, 0.400F, 0.209F, 0.097F, 0.240F, 0.048F, 0.070F},
{0.142F, 0.180F, 0.268F, 0.025F, 0.114F, 0.071F, 0.020F, 0.285F},
{0.150F, 0.187F, 0.370F, 0.020F, 0.081F, 0.064F, 0.020F, 0.253F},
{0.161F, 0.141F, 0.235F, 0.102F, 0.099F, 0.136F, 0.020F, 0.245F},
{0.247F, 0.192F, 0.459F, 0.152F, 0.121F, 0.188F, 0.020F, 0.092F},
{0.262F, 0.166F, 0.268F, 0.032F, 0.117F, 0.176F, 0.020F, 0.189F},
{0.244F, 0.204F, 0.319F, 0.020F, 0.104F, 0.069F, 0.020F, 0.226F},
{0.258F, 0.177F, 0.119F, 0.271F, 0.063F, 0.081F, 0.024F, 0.247F}};
