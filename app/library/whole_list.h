// A set list with all that its library gives it written out, so that it is whole in itself.
#pragma once

#include "app/edit/list_text.h"

/// To be freed; or NULL. A list with no library is as it was.
char* whole_list_text(const ListText* text, Error* error);

/// Makes a list so, and lets its library go.
bool whole_list_make(ListText* text, Error* error);
