// The release. LV2 counts an odd minor or micro version as a development build.
#pragma once

#define FOREBEAT_VERSION "1.3.0"
enum { LV2_MINOR = 8, LV2_MICRO = 0 };
