# The demo, and what makes the committed tables and docs.

PYTHON ?= /usr/bin/python3
export PYTHONDONTWRITEBYTECODE := 1
# Where the music of some Debian packages is unpacked, to train on and to test with.
RECORDS ?= $(BUILD)/records
JOBS = -j$(shell nproc)
need-data = @test -f "$(DATA)/info.csv" || \
  { echo "Give the Groove MIDI Dataset's folder: make $@ DATA=FOLDER"; exit 1; }

# OpenBLAS and NumPy choose their code by the processor, and each rounds differently. Training
# magnifies that, so any PC with AVX2 is held to the same code.
cpu_has = $(shell grep -qsw $(1) /proc/cpuinfo && echo 1)
SAME_ROUNDING = $(if $(call cpu_has,avx2),OPENBLAS_CORETYPE=Haswell) $(if $(call cpu_has,avx512f), \
  NPY_DISABLE_CPU_FEATURES='AVX512F AVX512CD AVX512_SKX AVX512_CLX AVX512_CNL AVX512_ICL')
# One thread a process, and no handing of large arrays back to the system after each step.
NUMERIC = $(SAME_ROUNDING) OPENBLAS_NUM_THREADS=1 MALLOC_MMAP_THRESHOLD_=33554432 \
  MALLOC_TRIM_THRESHOLD_=1073741824 $(PYTHON)
TRAIN = $(NUMERIC) tools/train/train.py

.PHONY: packages demo docs train train-mic train-beats

$(BUILD)/perform: $(call objects,tools/perform.c) $(call archives,app/demo) $(PLUGIN)
	@$(LINKER) -lm

## make packages        install the Debian packages that it needs to be built, and to play
packages:
	@tools/packages build play

## make demo            follow a generated drummer under JACK, and leave build/demo.wav; no sound card
demo:
	@tools/packages build demo
	@$(MAKE) -s $(JOBS) SOUND=1 all $(BUILD)/perform
	@tools/demo $(BUILD)
	@tools/demo-audio $(BUILD)

## make docs            write docs/ports.md from the table of controls
docs: $(BUILD)/describe
	$< reference > docs/ports.md

## make train DATA=DIR  make the follower's tables from the Groove MIDI Dataset and Debian's kits
train:
	$(need-data)
	@tools/packages build bench kits train-mic
	$(TRAIN) "$(DATA)" $(TABLES)

## make train-mic DATA=DIR        make the microphone's tables from it and Debian's kits (an hour)
train-mic:
	$(need-data)
	@tools/packages build bench kits train-mic
	$(NUMERIC) tools/train/train_mic.py "$(DATA)" $(TABLES)

## make train-beats DATA=DIR      make the tables that find a backing track's beats (two hours)
train-beats:
	$(need-data)
	@tools/packages build bench kits train-beats
	$(NUMERIC) tools/train/train_beats.py "$(RECORDS)" "$(DATA)" .
