// Which of a form's sections people mean by a name. Not for the audio thread.
//
// Case and accents do not count. "Verse 2" or "Verse #2" is the second that is called Verse, unless
// one has just that name.
#pragma once

#include "base/error.h"
#include "form/arrangement.h"

/// Its `nth` is 0 unless the name gives one.
bool section_name_find(const Form* form, const char* typed, SectionName* name, Error* error);

/// `typed` has a name on each line. One that several sections have means the next of those after
/// the one before, or else the first. "Chorus x2" is one section twice.
bool section_order_find(const Form* form, const char* typed, SectionOrder* order, Error* error);

/// The section that a plain name means in an order, after another one or after -1; or -1.
int section_after(const Form* form, const char* name, int before);
