# The browser edition. Its objects are made by the rules above, in a build folder of their own.

WEB := $(BUILD)/web
WASM := $(BUILD)/wasm
# Each may use the headers of those before it.
WEB_LIBRARIES := utf8proc cjson kissfft ebur128 soxr ogg vorbis opus flac sndfile mpg123 zlib archive ltc ffmpeg
WEB_PAGE := $(filter-out app/page/transport.js app/page/index.html,$(PAGE)) \
  $(filter-out %/service_worker.js %/messages.js,$(wildcard $(addprefix web/page/*.,js css webmanifest)))
WEB_MAKE = tools/emscripten $(MAKE) -s $(JOBS) BUILD=$(WASM) CLIPS=$(BUNDLE)/clips WORDS=$(WORDS) \
  IS_WEB=1 CC=emcc AR=emar \
  PKG_CONFIG=true UI=0 SOUND=1 LINK=0 APP=1 LTC=1 CPPFLAGS='-isystem $(WASM)/libraries/include \
  -include web/system/posix.h' CFLAGS='-O3 -fno-pic -msimd128 -Wno-enum-float-conversion' \
  LDFLAGS=

.PHONY: web web-demo web-programs test-web bench-web

## make web             build the browser edition, as static files in build/web
web:
	@tools/packages build web
	@$(MAKE) -s $(JOBS) $(BUNDLE)/clips/rock.mid $(WORDS)
	@+$(WEB_MAKE) $(WASM)/forebeat.js $(WASM)/libraries.txt
	@tools/web-site $(WEB) $(WEB_PAGE) $(addprefix $(WASM)/,forebeat.js forebeat.wasm libraries.txt)

## make web-demo        build that, serve it to this computer, and open it
web-demo: web
	@(sleep 1 && xdg-open http://localhost:8471/) >/dev/null 2>&1 &
	@echo 'Forebeat is at http://localhost:8471/'
	@$(PYTHON) -m http.server --bind 127.0.0.1 --directory $(WEB) 8471 2>/dev/null

web-programs: web $(BUILD)/render-take
	@+$(WEB_MAKE) $(WASM)/render-take.js

## make test-web        build it, and run its tests in Chromium and Firefox; it takes ONLY=WORD
test-web:
	@tools/packages build test-quick test test-web
	@$(MAKE) -s $(JOBS) UI=1 SOUND=1 LINK=1 APP=1 quick-test-programs web-programs
	@$(call RUN_TESTS,$(BUILD)) --web $(ONLY)

## make bench-web DATA=DIR        the browser edition beside the native one (45 minutes)
bench-web: web
	$(need-data)
	@tools/packages test test-web
	$(call prepare,)
	@PYTHONPATH=tests/system:tests/web tools/private-servers $(PYTHON) bench/web/compare.py "$(DATA)"

$(BUILD)/render-take: $(call objects,tests/web/render_take.c) $(CORE)
	@$(LINKER) $(call libs,liblo $(SOUND_LIBS)) -lm

ifdef IS_WEB
library = $(1:%=$(BUILD)/libraries/%.a)
WEB_CORE := $(call objects,web/system/posix.c web/system/read_ahead.c) $(call archives,web/system) \
  $(filter-out %/lv2.a,$(CORE)) $(call library,$(WEB_LIBRARIES))
# Linking at -O2 would run Binaryen, and the one that comes with Emscripten is too old for it.
WEB_LINKER = $(CC) -O1 -pthread -Wno-pthreads-mem-growth -Wno-version-check -o $@ $(filter %.o %.a,$^) \
  --js-library web/system/imports.js --embed-file $(CLIPS)@/bundle/clips -sENVIRONMENT=worker \
  -sMODULARIZE -sEXPORT_ES6 -sALLOW_MEMORY_GROWTH -sINITIAL_MEMORY=128MB -sSTACK_SIZE=4MB \
  -sDEFAULT_PTHREAD_STACK_SIZE=2MB -sDYNAMIC_EXECUTION=0 -sDEFAULT_TO_CXX=0 \
  -Wl,--wrap=read,--wrap=lseek,--wrap=close

$(BUILD)/libraries/%.a: tools/web-library
	@echo '  LIB $*'
	@tools/web-library $(@D) $*
$(call library,vorbis flac): $(call library,ogg)
$(call library,sndfile): $(call library,vorbis flac opus)
$(call library,archive): $(call library,zlib)
$(BUILD)/flags: | $(call library,$(WEB_LIBRARIES))

$(BUILD)/libraries.txt: $(call library,$(WEB_LIBRARIES))
	@(cd $(BUILD)/libraries && tail -n +1 */COPYING */LICEN[CS]E */COPYING.Xiph utf8proc/LICENSE.md \
	  ffmpeg/COPYING.LGPLv2.1 kissfft/LICENSES/BSD-3-Clause) >$@

# Its threads are made ahead, so that none has to wait for a worker to load.
$(BUILD)/forebeat.js: $(call folder,web/api) $(call folder,web/devices) \
  $(WEB_CORE) web/system/imports.js $(CLIPS)/rock.mid
	@$(WEB_LINKER) -sPTHREAD_POOL_SIZE=14 \
	  -sEXPORTED_FUNCTIONS=_malloc,_free,_request_give,_request_take,_request_abandon \
	  -sEXPORTED_RUNTIME_METHODS=FS,MEMFS,UTF8ToString,ccall,wasmMemory

$(BUILD)/render-take.js: $(call objects,tests/web/render_take.c) $(WEB_CORE)
	@$(WEB_LINKER) -sINVOKE_RUN=0 -sEXPORTED_RUNTIME_METHODS=FS,callMain
endif
