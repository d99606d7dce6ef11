// Settings that are text, and so cannot be controls.
#pragma once

/// The last can only be read.
typedef enum { TEXT_CLIP, TEXT_OSC_HOST, TEXT_PADS, TEXT_ERROR, TEXTS } Text;

/// Why a text cannot have this value, or NULL. Real-time safe.
const char* text_refusal(Text text, const char* value);
