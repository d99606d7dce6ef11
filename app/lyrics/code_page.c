#include "app/lyrics/code_page.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "base/text.h"

// `usual` is about the share of a text's other characters than ASCII that are among `common`.
static const struct {
  const char *name, *common;
  float usual;
  bool is_latin;
} CODE_PAGES[] = {
    {WESTERN, "éèàáíóúñçãõüöäßåøæêôâîùûëïœìòðþÉÀÄÖÜÅØ’‘“”„…–—¿¡«»´", 0.98F, true},
    {"CP1250", "ěščřžýáíéúůňťďłąężśćńóőűöüăâîşţľôäđŠČŘŽŁŚŻ’„”…–", 1, true},
    {"CP1254", "ıüşçğöâİŞÇÖÜ’“”…", 0.99F, true},
    {"CP1257", "āēīūšžėįųąęčļņķģõäöüŠŽ’„“…", 1, true},
    {"CP1251", "оеаинтсрвлкмдпуяыьгбзчйжхюші", 0.92F, false},
    {"CP1253", "αοιετνσςρκπμυλάέίόήηγωδχθύώ", 0.92F, false},
    {"CP1255", "יוהלארתבמשנםכעדחק", 0.9F, false},
    {"CP1256", "اليمونهرتبكعدقحأفسة", 0.88F, false},
    {"CP874", "านรอก่เงม้ยวัดีทไลิะหใจคบต", 0.8F, false},
    {"CP932", "のいなにてたはをとしかるでがもうっらこだれくきりまあすさよ", 0.55F, false},
    {"CP936", "的我你一不是了在有人这心爱天来到想里去就会要们为说么时过没风生", 0.3F, false},
    {"CP950", "的我你一不是了在有人這心愛天來到想裡去就會要們為說麼時過沒風生", 0.3F, false},
    {"CP949", "이나다는가아고지어에하도그내리사을를의서은기만시게랑해대", 0.42F, false},
};

static bool is_ascii_letter(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }

// An accented letter stands beside an ASCII one, or alone. Those of other scripts stand together.
static float likeness(const char* text, int page) {
  int others = 0;
  int common = 0;
  for (char before = ' '; *text; before = text[-1]) {
    const char* character = text;
    if (text_take(&text) < 0x80) continue;
    const bool is_alone = (uint8_t)before < 0x80 && (uint8_t)*text < 0x80;
    const bool seems_latin = is_alone || is_ascii_letter(before) || is_ascii_letter(*text);
    others++;
    common += seems_latin == CODE_PAGES[page].is_latin &&
              memmem(CODE_PAGES[page].common, strlen(CODE_PAGES[page].common), character,
                     (size_t)(text - character));
  }
  return (float)common / (float)max_int(others, 1) / CODE_PAGES[page].usual;
}

const char* code_page_guess(const uint8_t* bytes, size_t size) {
  int best = 0;
  float most = 0;
  for (int page = 0; page < COUNT_OF(CODE_PAGES); page++) {
    char* text = text_decode(bytes, size, CODE_PAGES[page].name);
    const float like = text ? likeness(text, page) : 0;
    free(text);
    if (like <= most) continue;
    best = page;
    most = like;
  }
  return CODE_PAGES[best].name;
}
