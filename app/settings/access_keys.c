#include "app/settings/access_keys.h"

#include "app/system/program.h"

bool access_make_keys(AccessKeys* keys, Error* error) {
  return program_make_secret(keys->of[ACCESS_LOOK], KEY_SIZE, error) &&
         program_make_secret(keys->of[ACCESS_COMMAND], KEY_SIZE, error);
}
