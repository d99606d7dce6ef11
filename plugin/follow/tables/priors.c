// Made by tools/train/train.py: do not edit.
// Learned from the Groove MIDI Dataset v1.0.0 (CC BY 4.0), by Jon Gillick, Adam Roberts,
// Jesse Engel, Douglas Eck and David Bamman.
#include "follow/tables/tables.h"

// clang-format off
const float SLOT_PRIOR[8] = {0.902F, 0.128F, 0.307F, 0.258F, 0.749F, 0.224F, 0.362F, 0.227F};

const float VOICE_PRIORS[8][8] = {
{0.416F, 0.373F, 0.436F, 0.202F, 0.093F, 0.217F, 0.054F, 0.056F},
{0.157F, 0.207F, 0.274F, 0.030F, 0.118F, 0.054F, 0.020F, 0.244F},
{0.154F, 0.208F, 0.375F, 0.020F, 0.074F, 0.054F, 0.020F, 0.247F},
{0.165F, 0.124F, 0.259F, 0.067F, 0.096F, 0.136F, 0.020F, 0.251F},
{0.265F, 0.172F, 0.488F, 0.147F, 0.120F, 0.184F, 0.020F, 0.069F},
{0.247F, 0.159F, 0.329F, 0.020F, 0.126F, 0.137F, 0.020F, 0.164F},
{0.256F, 0.219F, 0.326F, 0.020F, 0.116F, 0.060F, 0.020F, 0.205F},
{0.253F, 0.186F, 0.128F, 0.212F, 0.061F, 0.071F, 0.025F, 0.280F}};
