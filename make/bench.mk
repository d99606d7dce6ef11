# Benchmarks. docs/accuracy.md and docs/performance.md have their results.

HELD_OUT := $(BUILD)/held-out
# Recordings that were played without a click. docs/accuracy.md says what the folder holds.
NO_CLICK ?= $(DATA)/../no-click
# Recordings of a real kit. It says that too.
ACOUSTIC ?= $(DATA)/../acoustic
# Real mixes. docs/performance.md says what it holds.
BANDS ?= $(DATA)/../bands
REAL_MUSIC = --bands "$(BANDS)" --records "$(RECORDS)"
QM_DSP := -isystem /usr/include/qm-dsp
drummers = $(shell tail -n +2 "$(DATA)/info.csv" | cut -d, -f1 | sort -u)
prepare = @tools/packages build bench && $(MAKE) -s $(JOBS) all $(addprefix $(BUILD)/,$(1))

define score
@$(PYTHON) bench/songs.py "$(DATA)" $(1) --no-click "$(NO_CLICK)"
@$(PYTHON) bench/scenes.py "$(DATA)" $(1)
@$(PYTHON) bench/counts.py "$(DATA)" $(1)
@$(PYTHON) bench/rests.py "$(DATA)" $(1)
@$(PYTHON) bench/evenness.py "$(DATA)" $(1)
@$(PYTHON) bench/accuracy.py "$(DATA)" $(1)
endef

FORMS = @PYTHONPATH=tools/train $(PYTHON) bench/forms.py
define score-forms
$(FORMS) "$(DATA)" $(1)
@$(PYTHON) bench/rehearsals.py "$(DATA)" $(1)
endef

.PHONY: bench bench-audio bench-mic bench-forms bench-tracks bench-sections bench-held-out \
  bench-app bench-link bench-osc bench-window bench-programs soak soak-set paper

$(BUILD)/feed: $(call objects,bench/programs/feed.c) $(HOST)
	@$(LINKER) $(call libs,lilv-0) -lm

$(BUILD)/cost: $(call objects,bench/cost/cost.c) $(HOST)
	@$(LINKER) $(call libs,lilv-0 aubio) -lm

$(BUILD)/part-cost: $(call objects,bench/cost/part_cost.c) $(HOST)
	@$(LINKER) $(call libs,lilv-0) -lm

$(BUILD)/stage-cost: $(call objects,bench/cost/stage_cost.c) $(HOST)
	@$(LINKER) $(call libs,lilv-0 $(SOUND_LIBS)) -lm

$(BUILD)/ready-cost: $(call objects,bench/cost/ready_cost.c) $(PLUGIN)
	@$(LINKER) $(call libs,$(SOUND_LIBS)) -lm

$(BUILD)/stretch-file: $(call objects,bench/programs/stretch_file.c) $(PLUGIN)
	@$(LINKER) $(call libs,rubberband kissfft-float) -lm

$(BUILD)/mic-cost: $(call objects,bench/cost/mic_cost.c) $(HOST)
	@$(LINKER) $(call libs,lilv-0 aubio $(SOUND_LIBS)) -lm

$(BUILD)/obj/bench/rival_beats.o: private CXX_LANGUAGE += $(QM_DSP)
$(BUILD)/rival-beats: $(call objects,bench/rival_beats.cpp)
	@$(LINKER) $(call libs,aubio sndfile) -lqm-dsp -lstdc++ -lm

$(BUILD)/soak: $(call objects,bench/cost/soak.c) $(HOST)
	@$(LINKER) $(call libs,lilv-0) -lm

$(BUILD)/osc-timing: $(call objects,bench/programs/osc_timing.c)
	@$(LINKER) $(call libs,jack) -lm

$(BUILD)/block-timer.so: $(call objects,bench/programs/block_timer.c plugin/system/wall_clock.c)
	@$(LINKER) -shared $(call libs,jack) -lm

$(BUILD)/experiments: $(call objects,bench/programs/experiments.c) $(PLUGIN)
	@$(LINKER) -lm

bench-programs: $(addprefix $(BUILD)/,feed cost part-cost stage-cost mic-cost rival-beats soak \
  ready-cost stretch-file osc-timing block-timer.so experiments)

## make bench DATA=DIR  whole songs, gigs, beats, sound and cost, on the Groove MIDI Dataset
bench: bench-audio bench-mic bench-forms bench-tracks bench-sections
	$(need-data)
	$(call prepare,feed cost soak)
	$(call score,$(BUILD))
	@$(PYTHON) bench/duet.py $(BUILD)/feed
	@$(PYTHON) bench/takes.py "$(DATA)" | $(BUILD)/cost
	@$(BUILD)/soak 10

## make bench-audio DATA=DIR      only the timing, pitch, dropouts and cost of audio backing
bench-audio:
	$(need-data)
	$(call prepare,stage-cost ready-cost stretch-file)
	@$(PYTHON) bench/stretch.py "$(DATA)" $(BUILD)
	@$(PYTHON) bench/held_notes.py "$(DATA)" $(BUILD)
	@$(PYTHON) bench/stretch_quality.py "$(BANDS)" $(BUILD)
	@$(PYTHON) bench/takes.py "$(DATA)" | $(BUILD)/stage-cost
	@$(BUILD)/ready-cost

## make bench-mic DATA=DIR        only the accuracy and cost of following by microphone
bench-mic:
	$(need-data)
	@tools/packages kits rooms
	$(call prepare,mic-cost)
	@PYTHONPATH=tools/train $(PYTHON) bench/mic.py "$(DATA)" $(BUILD) --acoustic "$(ACOUSTIC)"
	@PYTHONPATH=tools/train $(PYTHON) bench/rooms.py "$(DATA)" $(BUILD) $(REAL_MUSIC)

## make bench-forms DATA=DIR      only rehearsing and following the form, by MIDI and microphone
bench-forms:
	$(need-data)
	@tools/packages kits
	$(call prepare,part-cost)
	$(call score-forms,$(BUILD))
	$(FORMS) "$(DATA)" $(BUILD) --microphone
	@mkdir -p $(BUILD)/part-cost-song && $(BUILD)/part-cost $(BUILD)/part-cost-song

## make bench-tracks DATA=DIR     only the beats of backing tracks, beside two other trackers
bench-tracks:
	@tools/packages tracks
	$(call prepare,rival-beats)
	@PYTHONPATH=tools/train $(PYTHON) bench/real_tracks.py $(BUILD) $(REAL_MUSIC)
	@PYTHONPATH=tools/train $(PYTHON) bench/tracks.py $(BUILD) --no-click "$(NO_CLICK)" \
	  --acoustic "$(ACOUSTIC)"

## make bench-sections  only the sections that an import proposes
bench-sections:
	@tools/packages tracks sections
	$(call prepare,)
	@PYTHONPATH=tools/train $(PYTHON) bench/sections.py $(BUILD)

## make bench-held-out DATA=DIR   accuracy with each drummer left out of training (slow)
bench-held-out:
	$(need-data)
	@tools/packages build bench kits train-mic
	$(TRAIN) "$(DATA)" $(HELD_OUT)/all/tables --held-out $(HELD_OUT)
	@for drummer in all $(drummers); do folder=$(HELD_OUT)/$$drummer; \
	  cp -r plugin/mic $$folder/tables/ && \
	  $(MAKE) -s $(JOBS) UI=0 APP=0 LINK=0 BUILD=$$folder TABLES=$$folder/tables \
	  all $$folder/feed >/dev/null || exit 1; done
	$(call score,$(HELD_OUT) --held-out)
	$(call score-forms,$(HELD_OUT) --held-out)

## make bench-link DATA=DIR       how closely a Link peer keeps to the click (four minutes)
bench-link:
	$(need-data)
	$(call prepare,jack-probe link-peer)
	@if tools/private-network true; then tools/private-network $(PYTHON) bench/link.py "$(DATA)" \
	  $(BUILD); else echo "Link is skipped: this system allows no private network namespace"; fi

## make bench-app       the app with 20 screens and an import running (eight minutes)
bench-app:
	@tools/packages test-quick browser
	$(call prepare,block-timer.so)
	@$(PYTHON) bench/app.py $(BUILD)

## make bench-osc       how punctually OSC arrives under JACK (two minutes)
bench-osc:
	$(call prepare,osc-timing perform)
	@bench/live osc $(BUILD)

## make bench-window    what the window costs (one minute)
bench-window:
	$(call prepare,window-host perform)
	@bench/live window $(BUILD)

## make soak            48 simulated hours at 192 kHz
soak:
	$(call prepare,soak)
	@$(BUILD)/soak 48

## make soak-set        a set of 30 songs under JACK, with faults (25 minutes)
soak-set:
	$(call prepare,jack-probe)
	@$(PYTHON) bench/set_soak.py $(BUILD)

## make paper           rerun the paper's experiments, and draw docs/images/paper.png
paper:
	$(call prepare,experiments)
	@$(PYTHON) bench/paper.py $(BUILD)/experiments docs/images/paper.png
