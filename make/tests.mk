# Tests and checks. tests/ mirrors plugin/ and app/; tests/system drives real programs.

UNIT_TESTS := $(filter-out tests/realtime/% tests/api/%,$(shell find tests -name 'test_*.c' | sort))
RIG := $(call folder,tests/support) $(HOST)
C_FILES = $(shell find plugin host-test app web presets ttl tools tests bench -name '*.[ch]')
SANITIZE = $(MAKE) -s $(JOBS) BUILD=$(BUILD)/$(1) CFLAGS='-O1 -g -fno-omit-frame-pointer $(2)'
FUZZ_SECONDS ?= 600
# A Node.js from elsewhere does not look among Debian's modules.
DEBIAN_NODE := NODE_PATH=/usr/share/nodejs

RUN_TESTS = FOREBEAT_BUILD=$(abspath $(1)) $(PYTHON) tests/run.py

.PHONY: test test-quick test-programs quick-test-programs test-arm64 sanitize lint fuzz fuzzers

$(BUILD)/unit-tests: $(call objects,$(UNIT_TESTS)) $(RIG)
	@$(LINKER) -rdynamic $(call libs,lilv-0 liblo cunit $(SOUND_LIBS)) -lm

$(BUILD)/realtime-tests: $(call folder,tests/realtime) $(RIG)
	@$(LINKER) -rdynamic $(call libs,lilv-0 liblo cunit $(SOUND_LIBS)) -lm

# It links no JACK, lilv or HTTP.
$(BUILD)/api-tests: $(call folder,tests/api) $(call objects,tests/support/check.c) $(CORE)
	@$(LINKER) $(call libs,liblo cunit libcjson $(SOUND_LIBS)) -lm

$(BUILD)/window-host: $(call objects,tests/ui/window_host.c) $(HOST)
	@$(LINKER) $(call libs,lilv-0 x11) -lm

$(BUILD)/jack-probe: $(call objects,tests/system/programs/jack_probe.c)
	@$(LINKER) $(call libs,jack)

$(BUILD)/acoustic-take: $(call objects,tests/system/programs/acoustic_take.c) \
  $(call archives,tests/support app/demo) $(PLUGIN)
	@$(LINKER) $(call libs,sndfile) -lm

$(BUILD)/tom-times: $(call objects,tests/system/app/tom_times.c) $(CORE)
	@$(LINKER) $(call libs,$(SOUND_LIBS)) -lm

$(BUILD)/fake-device: $(call objects,tests/system/programs/fake_device.c)
	@$(LINKER) $(call libs,jack)

$(BUILD)/fake-card: $(call objects,tests/system/app/fake_card.c)
	@$(LINKER) $(call libs,jack)

$(BUILD)/fake-alsa.so: $(call objects,tests/system/app/fake_alsa.c)
	@$(LINKER) -shared

$(BUILD)/kill-at.so: $(call objects,tests/system/app/kill_at.c)
	@$(LINKER) -shared

$(BUILD)/link-peer: $(call objects,tests/system/programs/link_peer.c) $(HOST)
	@$(LINKER) $(call libs,jack) -lstdc++ -lm

$(BUILD)/obj/tests/system/programs/pipewire_clock.o tidy/tests/system/programs/pipewire_clock.c: \
  private LANGUAGE += $(call flags,libpipewire-0.3)
$(BUILD)/pipewire-clock: $(call objects,tests/system/programs/pipewire_clock.c)
	@$(LINKER) $(call libs,libpipewire-0.3)

$(BUILD)/ardour-race.so: $(call objects,tests/system/programs/ardour_race.c)
	@$(LINKER) -shared

quick-test-programs: all $(addprefix $(BUILD)/,unit-tests realtime-tests api-tests host-test perform \
  acoustic-take kill-at.so)
test-programs: quick-test-programs $(addprefix $(BUILD)/,window-host jack-probe fake-device \
  fake-card fake-alsa.so tom-times link-peer pipewire-clock ardour-race.so)

## make test            install what the tests need, build, and run them all
test:
	@tools/packages build test-quick test
	@$(MAKE) -s $(JOBS) UI=1 SOUND=1 LINK=1 APP=1 test-programs
	@$(call RUN_TESTS,$(BUILD)) $(ONLY)

## make test-quick      only the unit tests and those that start no server; both take ONLY=WORD
test-quick:
	@tools/packages build test-quick
	@$(MAKE) -s $(JOBS) UI=1 SOUND=1 LINK=1 APP=1 quick-test-programs
	@$(call RUN_TESTS,$(BUILD)) --quick $(ONLY)

ARM := $(abspath $(BUILD))/arm64
$(ARM)/root:
	@tools/sysroot $(ARM) arm64 libc6-dev lv2-dev liblilv-dev liblo-dev libutf8proc-dev libjack-jackd2-dev \
	  libcairo2-dev libx11-dev libsndfile1-dev libsoxr-dev libkissfft-dev \
	  libmpg123-dev libebur128-dev libltc-dev libsamplerate0-dev ableton-link-dev libcunit1-dev \
	  libmicrohttpd-dev libwslay-dev nettle-dev libcjson-dev libarchive-dev libqrencode-dev libasound2-dev

## make test-arm64      cross-build everything for arm64, and run the unit tests under qemu
test-arm64: $(ARM)/root
	@tools/packages build cross
	@PKG_CONFIG_SYSROOT_DIR=$< \
	  PKG_CONFIG_LIBDIR=$</usr/lib/aarch64-linux-gnu/pkgconfig:$</usr/lib/pkgconfig:$</usr/share/pkgconfig \
	  $(MAKE) -s $(JOBS) BUILD=$(ARM) UI=1 SOUND=1 LINK=1 APP=1 RUN='qemu-aarch64 -L $<' \
	  CC='aarch64-linux-gnu-gcc --sysroot=$<' CXX='aarch64-linux-gnu-g++ --sysroot=$<' \
	  AR=aarch64-linux-gnu-ar LDFLAGS=-L$</usr/lib/aarch64-linux-gnu all $(ARM)/unit-tests
	qemu-aarch64 -L $< $(ARM)/unit-tests

## make sanitize        run the tests under ASan and UBSan, and the threaded ones under TSan
sanitize:
	@tools/packages build test-quick test
	@$(call SANITIZE,asan,-fsanitize=address$(comma)undefined$(comma)float-cast-overflow \
	  -fno-sanitize-recover=all) test-programs
	@$(call RUN_TESTS,$(BUILD)/asan) $(UNIT_TESTS) tests/api test_command_line test_window.Reopening \
	  app.test_sets app.test_safety app.test_library test_packs
	@$(call SANITIZE,tsan,-fsanitize=thread) UI=0 all $(BUILD)/tsan/unit-tests $(BUILD)/tsan/api-tests
	setarch -R $(BUILD)/tsan/api-tests
	setarch -R $(BUILD)/tsan/unit-tests tests/osc
	setarch -R $(BUILD)/tsan/unit-tests test_state
comma := ,

## make lint            clang-format, clang-tidy, flake8, mypy, eslint, tsc, shellcheck and the menu entry
lint:
	@tools/packages build test-quick test check
	clang-format --dry-run --Werror $(C_FILES) app/link/*.cpp bench/*.cpp
	@$(MAKE) -s $(JOBS) -k $(patsubst %,tidy/%,$(filter %.c,$(C_FILES)))
	clang-tidy --quiet app/link/*.cpp bench/*.cpp -- $(CXX_LANGUAGE) $(QM_DSP) 2>/dev/null
	$(PYTHON) -m flake8 tools bench tests
	$(PYTHON) -m mypy tools/train
	MYPYPATH=tools/train $(PYTHON) -m mypy bench
	$(DEBIAN_NODE) eslint --format unix app web tests
	$(DEBIAN_NODE) tsc --project app/page
	$(DEBIAN_NODE) tsc --project web/page
	desktop-file-validate launchers/forebeat.desktop
	shellcheck $$(grep -rlE '^#!/bin/(ba)?sh' .ci tools bench)

tidy/%:
	@clang-tidy --quiet $* -- $(LANGUAGE) 2>/dev/null

$(BUILD)/fuzz-smf: $(call objects,tests/fuzz/fuzz_smf.c) $(PLUGIN)
	@$(LINKER) -fsanitize=fuzzer -lm

$(BUILD)/fuzz-text: $(call objects,tests/fuzz/fuzz_text.c) $(PLUGIN)
	@$(LINKER) -fsanitize=fuzzer -lm

$(BUILD)/fuzz-audio: $(call objects,tests/fuzz/fuzz_audio.c) $(PLUGIN)
	@$(LINKER) -fsanitize=fuzzer $(call libs,sndfile) -lm

$(BUILD)/fuzz-import: $(call objects,tests/fuzz/fuzz_import.c) $(HOST)
	@$(LINKER) -fsanitize=fuzzer -lm

$(BUILD)/fuzz-lyrics: $(call objects,tests/fuzz/fuzz_lyrics.c) $(call archives,app/lyrics) $(PLUGIN)
	@$(LINKER) -fsanitize=fuzzer -lm

$(BUILD)/fuzz-state: $(call objects,tests/fuzz/fuzz_state.c plugin/lv2/entry/midi.c) $(HOST)
	@$(LINKER) -fsanitize=fuzzer $(call libs,liblo) -lm

## make fuzz            fuzz the readers of MIDI, text, lyrics, audio, names and state, each for FUZZ_SECONDS (600)
fuzz: fuzz-smf fuzz-text fuzz-lyrics fuzz-audio fuzz-import fuzz-state
fuzz-%: all fuzzers
	mkdir -p $(BUILD)/fuzz/corpus-$*
	FOREBEAT_BUNDLE=$(BUNDLE) $(BUILD)/fuzz/$@ -max_total_time=$(FUZZ_SECONDS) -verbosity=0 \
	  -print_final_stats=1 -max_len=8192 -artifact_prefix=$(BUILD)/fuzz/ $(BUILD)/fuzz/corpus-$* \
	  $(if $(filter smf,$*),$(BUNDLE)/clips,tests/fuzz/$*-seeds)

fuzzers:
	@tools/packages build check
	@$(call SANITIZE,fuzz,-fsanitize=fuzzer-no-link$(comma)address$(comma)undefined \
	  -fno-sanitize-recover=all) CC=clang $(addprefix $(BUILD)/fuzz/fuzz-,smf text lyrics audio import state)
