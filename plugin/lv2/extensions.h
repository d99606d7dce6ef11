// The LV2 extensions that the plugins offer: state and the worker.
#pragma once

const void* extension_data(const char* uri);
