// Writes a song's order and its sends, and keeps both right when its sections change.
#pragma once

#include "app/edit/list_text.h"
#include "form/arrangement.h"

/// Each is the index of a section of the form. With none, the song is played as it is written.
bool arranging_set_order(ListText* text, int song, const Form* form, const int* sections, int count,
                         Error* error);

/// Each has its section's name as the form has it.
bool arranging_set_sends(ListText* text, int song, const SectionSends* sends, Error* error);

/// A song of the list is to have other sections. Every order and send that names them follows, in
/// the library and its other lists too. Those of a section that has gone are taken out.
bool arranging_follow(ListText* text, int song, const Form* old, const Form* changed, Error* error);
