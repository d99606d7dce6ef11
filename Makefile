# Builds the plugins and their host. `make help` lists the other targets.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LV2DIR ?= $(PREFIX)/lib/lv2
MANDIR ?= $(PREFIX)/share/man
MENUDIR ?= $(PREFIX)/share/applications
UNITDIR ?= $(PREFIX)/share/systemd/user
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g -flto=auto
CXXFLAGS ?= -O2
BUILD ?= build
TABLES ?= plugin
# What runs the programs that a cross build makes and uses, such as qemu-aarch64.
RUN ?=
# The window is built if its libraries are there. UI=1 insists on it, and UI=0 leaves it out.
UI ?= $(shell $(PKG_CONFIG) --exists cairo x11 2>/dev/null && echo 1 || echo 0)
# So is Forebeat Stage, with SOUND.
SOUND_LIBS := sndfile libmpg123 soxr samplerate kissfft-float libebur128 libarchive
SOUND ?= $(shell $(PKG_CONFIG) --exists $(SOUND_LIBS) 2>/dev/null && echo 1 || echo 0)
# So are its LTC, with LTC, and the words of its cues, which FLITE speaks.
LTC ?= $(shell $(PKG_CONFIG) --exists ltc 2>/dev/null && echo 1 || echo 0)
FLITE ?= $(shell command -v flite)
WORDS ?= $(BUILD)/spoken_words.c
# So is the program's --link, with LINK.
LINK ?= $(shell echo | $(CXX) $(CPPFLAGS) -DLINK_PLATFORM_LINUX -include ableton/link/Beats.hpp \
  -include asio/version.hpp -x c++ -E - >/dev/null 2>&1 && echo 1 || echo 0)
LINK := $(LINK)
# So is its app, with APP. That needs SOUND too.
APP_LIBS := libcjson libqrencode alsa libmicrohttpd nettle
APP ?= $(shell test $(SOUND) = 1 && $(PKG_CONFIG) --exists $(APP_LIBS) 2>/dev/null && \
  echo | $(CC) $(CPPFLAGS) -include wslay/wslay.h -E - >/dev/null 2>&1 && echo 1 || echo 0)
APP := $(APP)
LTC := $(LTC)
SOUND := $(SOUND)
SOUND_LIBS += $(if $(filter 1,$(LTC)),ltc)

flags = $(shell $(PKG_CONFIG) --cflags $(1) 2>/dev/null | sed 's/-I/-isystem /g')
libs = $(shell $(PKG_CONFIG) --libs $(1))
objects = $(patsubst %,$(BUILD)/obj/%.o,$(basename $(1)))
# Each folder is built whole: as a program, or as a library from which the linker takes what is used.
folder = $(call objects,$(filter-out $(if $(IS_WEB),$(ONLY_NATIVE)),$(wildcard $(1)/*.c \
  $(if $(filter 1,$(LINK)),$(1)/*.cpp) $(1:plugin/%=$(TABLES)/%)/tables/*.c)))
# The browser edition has its own of these in web/, or does without.
ONLY_NATIVE := $(addprefix plugin/,system/process.c osc/sender.c decode/ffmpeg_%) \
  $(addprefix app/,system/channel.c system/event_loop.c system/network.c card/alsa_cards.c card/jackd.c)
archives = $(1:%=$(BUILD)/lib/%.a)

LANGUAGE := -std=c11 -D_GNU_SOURCE -DFOREBEAT_SOUND=$(SOUND) -DFOREBEAT_LINK=$(LINK) \
  -DFOREBEAT_APP=$(APP) -DFOREBEAT_LTC=$(LTC) -Iplugin -I. \
  $(foreach package,lv2 lilv-0 liblo libutf8proc jack cairo $(SOUND_LIBS),$(call flags,$(package)))
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes $(WERROR)
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) -fPIC -fvisibility=hidden -fno-math-errno -ftree-vectorize \
  -fno-trapping-math -pthread $(CPPFLAGS) $(CFLAGS)
CXX_LANGUAGE := -std=c++17 -DLINK_PLATFORM_LINUX -I.
LINKER = $(CC) $(CFLAGS) -pthread -Wl,--as-needed $(LDFLAGS) -o $@ $(filter %.o,$^) \
  -Wl,--start-group $(filter %.a,$^) -Wl,--end-group $(call libs,libutf8proc)
# Symbols are bound at load time, since binding one later would take a lock inside run().
SHARED := -shared -Wl,-z,now,-z,nodelete,--version-script=plugin/lv2/exports.map

BUNDLE := $(BUILD)/lv2/forebeat.lv2
PLUGIN := $(call archives,$(addprefix plugin/,base system model midi listen track groove form song/count song \
  part kinds speech setlist clip play announce engine osc session processor lv2 \
  $(if $(filter 1,$(SOUND)),mic decode sound stage)) words)
# All of the app that needs no JACK, LV2 or network.
CORE := $(call archives,$(addprefix app/,system link playback devices render demo \
  $(if $(filter 1,$(SOUND)),content analysis sections lyrics edit regrid rehearse library arrange grouping import) \
  $(if $(filter 1,$(APP)),json card player sets settings supervisor answers api))) $(PLUGIN)
HOST := $(call archives,host-test app/lv2 app/jack) $(CORE)
SERVER := $(if $(filter 1,$(APP)),$(BUILD)/obj/page_files.o $(call archives,app/http app/server))
PAGE := $(wildcard $(addprefix app/page/*.,html css js svg))
BUNDLED := forebeat.so manifest.ttl forebeat.ttl presets.ttl Forebeat.qxi \
  $(if $(filter 1,$(SOUND)),forebeat_stage.so) $(if $(filter 1,$(UI)),forebeat_ui.so)

.PHONY: all help clean install install-user uninstall uninstall-user libraries FORCE
.DELETE_ON_ERROR:
.SECONDARY:
.SECONDEXPANSION:

all: $(BUILD)/forebeat $(addprefix $(BUNDLE)/,$(BUNDLED) clips/rock.mid)
	@test $(SOUND) = 1 || echo "Forebeat Stage is left out: it needs libsndfile, mpg123, soxr, libsamplerate, KISS FFT, libebur128 and libarchive."
	@test $(SOUND)$(LTC) != 10 || echo "LTC is left out: it needs libltc."
	@test $(SOUND)"$(FLITE)" != 1 || echo "The spoken cues have no words: they need flite."
	@test $(LINK) = 1 || echo "--link is left out: it needs a C++ compiler and Ableton Link's headers."
	@test $(APP) = 1 || echo "The app is left out: it needs Forebeat Stage, libmicrohttpd, wslay, Nettle, cJSON, libqrencode and ALSA."

help:
	@sed -n 's/^## //p' Makefile make/*.mk

libraries:
	@$(PKG_CONFIG) --exists lv2 lilv-0 liblo libutf8proc jack || { \
	  echo "The build needs LV2, lilv, liblo, utf8proc and JACK. On Debian, 'make packages' installs them."; \
	  exit 1; }

# Rewritten only when the flags change, so that everything that used them is made again.
$(BUILD)/flags: FORCE
	@mkdir -p $(@D)
	@echo '$(COMPILE) $(LDFLAGS) $(UI) $(FLITE)' | cmp -s - $@ || \
	  echo '$(COMPILE) $(LDFLAGS) $(UI) $(FLITE)' > $@

$(BUILD)/obj/%.o: %.c $(BUILD)/flags | libraries
	@mkdir -p $(@D) $(BUNDLE)
	@echo '  CC $<'
	@$(COMPILE) -MMD -MP -c $< -o $@

$(BUILD)/obj/%.o: %.cpp $(BUILD)/flags
	@mkdir -p $(@D)
	@echo '  CXX $<'
	@$(CXX) $(CXX_LANGUAGE) -Wall -Wextra -Wconversion $(WERROR) -fPIC -pthread $(CPPFLAGS) \
	  $(CXXFLAGS) -MMD -MP -c $< -o $@

# The folder's own date changes when a file leaves it.
$(BUILD)/lib/%.a: $$(call folder,$$*) $$*/.
	@mkdir -p $(@D)
	@rm -f $@ && $(AR) rcs $@ $(filter %.o,$^)

$(BUILD)/write_words: $(call objects,tools/write_words.c) $(call archives,$(addprefix plugin/,speech kinds base system))
	@$(LINKER) -lm

$(BUILD)/spoken_words.c: $(BUILD)/write_words
	@$(RUN) $< '$(FLITE)' $(BUILD)/word.wav > $@

$(BUILD)/lib/words.a: $(WORDS) $(BUILD)/flags
	@mkdir -p $(@D)
	@$(COMPILE) -fno-lto -c $< -o $(BUILD)/obj/spoken_words.o
	@rm -f $@ && $(AR) rcs $@ $(BUILD)/obj/spoken_words.o

$(BUNDLE)/forebeat.so: $(call objects,plugin/lv2/entry/midi.c) $(PLUGIN)
	@mkdir -p $(@D)
	@$(LINKER) $(SHARED) $(call libs,liblo) -lm

$(BUNDLE)/forebeat_stage.so: $(call objects,plugin/lv2/entry/stage.c) $(PLUGIN)
	@mkdir -p $(@D)
	@$(LINKER) $(SHARED) $(call libs,liblo $(SOUND_LIBS)) -lm

$(BUNDLE)/forebeat_ui.so: $(call folder,plugin/ui) $(PLUGIN)
	@mkdir -p $(@D)
	@$(LINKER) $(SHARED) $(call libs,cairo x11) -lm

$(BUILD)/obj/page_files.o: $(PAGE) app/page/. tools/embed $(BUILD)/flags
	@mkdir -p $(@D)
	@tools/embed $(PAGE) > $(@:.o=.c) && $(COMPILE) -c $(@:.o=.c) -o $@

$(BUILD)/forebeat: $(call folder,app/cli) $(SERVER) $(HOST)
	@$(LINKER) $(call libs,lilv-0 jack liblo $(if $(filter 1,$(SOUND)),$(SOUND_LIBS))) \
	  $(if $(filter 1,$(APP)),$(call libs,$(APP_LIBS)) -lwslay) \
	  $(if $(filter 1,$(LINK)),-lstdc++) -lm

$(BUILD)/host-test: $(call folder,host-test) $(PLUGIN)
	@$(LINKER) $(call libs,lilv-0 jack) -lm

$(BUILD)/describe: $(call folder,ttl) $(call archives,presets) $(PLUGIN)
	@$(LINKER) -lm

$(BUILD)/write_clips: $(call objects,presets/write_clips.c) $(PLUGIN)
	@$(LINKER) -lm

describe = mkdir -p $(@D) && { cat ttl/prefixes.ttl $(2) && $(3) $(RUN) $(BUILD)/describe $(1); } > $@
for_each = $(foreach name,$(2),sed s/EACH/$(name)/ ttl/each_$(1).ttl &&)
EACH_PLUGIN := $(call for_each,plugin,plugin stage stage8) $(call for_each,stage,stage stage8)

$(BUNDLE)/manifest.ttl: $(BUILD)/describe $(wildcard ttl/*.ttl)
	@$(call describe,manifest,ttl/manifest.ttl $(if $(filter 1,$(SOUND)),ttl/stage.ttl) \
	  $(if $(filter 1,$(UI)),ttl/window.ttl))

$(BUNDLE)/forebeat.ttl: $(BUILD)/describe $(wildcard ttl/*.ttl)
	@$(call describe,ports,ttl/forebeat.ttl,$(EACH_PLUGIN))

$(BUNDLE)/presets.ttl: $(BUILD)/describe ttl/prefixes.ttl
	@$(call describe,presets)

$(BUNDLE)/Forebeat.qxi: $(BUILD)/describe
	@mkdir -p $(@D) && $(RUN) $< qlcplus > $@

$(BUNDLE)/clips/rock.mid: $(BUILD)/write_clips
	@mkdir -p $(@D)
	@$(RUN) $< $(@D)

launcher = install -d "$(DESTDIR)$(2)" && \
  sed 's|@BINDIR@|$(BINDIR)|; $(if $(filter 1,$(APP)),,s|app --no-browser|run --auto|)' \
  launchers/$(1) > "$(DESTDIR)$(2)/$(1)" && chmod 644 "$(DESTDIR)$(2)/$(1)"

## make install         install under PREFIX (/usr/local); honours DESTDIR, LV2DIR and BINDIR
install: all
	install -d "$(DESTDIR)$(LV2DIR)/forebeat.lv2/clips" "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(MANDIR)/man1"
	install -m 644 $(addprefix $(BUNDLE)/,$(BUNDLED)) "$(DESTDIR)$(LV2DIR)/forebeat.lv2"
	install -m 644 $(BUNDLE)/clips/*.mid "$(DESTDIR)$(LV2DIR)/forebeat.lv2/clips"
	install -m 755 $(BUILD)/forebeat "$(DESTDIR)$(BINDIR)"
	install -m 644 docs/forebeat.1 "$(DESTDIR)$(MANDIR)/man1"
	$(call launcher,forebeat.service,$(UNITDIR))
	$(if $(filter 1,$(APP)),$(call launcher,forebeat.desktop,$(MENUDIR)))

## make uninstall       remove what install put there, and no file of the user's
uninstall:
	rm -f "$(DESTDIR)$(BINDIR)/forebeat" "$(DESTDIR)$(MANDIR)/man1/forebeat.1" \
	  "$(DESTDIR)$(UNITDIR)/forebeat.service" "$(DESTDIR)$(MENUDIR)/forebeat.desktop"
	for file in $(BUNDLED) forebeat_stage.so forebeat_ui.so \
	  clips/rock.mid clips/funk.mid clips/blues.mid clips/waltz.mid; do \
	  rm -f "$(DESTDIR)$(LV2DIR)/forebeat.lv2/$$file"; done
	rmdir "$(DESTDIR)$(LV2DIR)/forebeat.lv2/clips" "$(DESTDIR)$(LV2DIR)/forebeat.lv2" 2>/dev/null || true

## make install-user    install into ~/.lv2 and ~/.local, without root; also uninstall-user
install-user uninstall-user:
	$(MAKE) $(@:-user=) PREFIX="$(HOME)/.local" LV2DIR="$(HOME)/.lv2"

clean:
	rm -rf $(BUILD)

include make/tools.mk make/tests.mk make/bench.mk make/web.mk
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
