.POSIX:
.PHONY: all build serve check deploy clean new init import upgrade inspect templates help compile types lint test test-servers fuzz bench bench-photos bench-scale bench-install bench-deploy

TRIPTYCH = node bin/triptych.cjs
INSTALLED = node_modules/.package-lock.json
FOR_TESTS = node_modules/vitest/package.json
NPM_CI = npm ci --ignore-scripts --no-audit --no-fund
SAME_PACKAGES = $$(test -f $(FOR_TESTS) && echo --include=dev || echo --omit=dev)
# For the systems that satteri has no binary for, such as OpenBSD. Without it, micromark reads every text.
WEBASSEMBLY_PARSER = $(NPM_CI) --cpu=wasm32 $(SAME_PACKAGES)

all: build

build serve check deploy clean new init import upgrade inspect templates: compile
	@$(TRIPTYCH) $@ $(ARGS)

test: $(FOR_TESTS) types
	npx vitest run --project unit $(ARGS)

test-servers: $(FOR_TESTS) types
	npx vitest run --project servers $(ARGS)

bench: compile
	node bench/build.js $(ARGS)

fuzz: $(FOR_TESTS) compile
	@seed=$${FUZZ_SEED:-$$$$}; echo "FUZZ_SEED=$$seed"; \
	FUZZ_SEED=$$seed FUZZ_SCALE=$${FUZZ_SCALE:-20} npx vitest run fuzz parser incremental interruptions passages checkouts

bench-photos: $(FOR_TESTS) compile
	node bench/photos.js

bench-scale: compile
	node bench/scale.js

bench-install:
	node bench/install.js

bench-deploy: $(FOR_TESTS) compile
	node --openssl-legacy-provider bench/deploy.js $(ARGS)

lint: $(FOR_TESTS)
	npx biome ci --error-on-warnings
	npx tsc --noEmit

help:
	@echo 'make               build the site into output/'
	@echo 'make new           start a post'
	@echo 'make serve         preview it on all three protocols'
	@echo 'make check         look for dead links and other faults'
	@echo 'make deploy        build, then send what changed to each target'
	@echo 'make clean         remove what was built'
	@echo 'make init          start a site in another folder'
	@echo 'make import        bring an old site over, into another folder'
	@echo 'make upgrade       give a site in another folder this release'
	@echo 'make test          run the tests'
	@echo 'make test-servers  run the tests that are slow, or need real servers and a browser'
	@echo 'make fuzz          run the random tests for longer'
	@echo 'make bench         time builds and the preview beside Hugo'
	@echo 'make bench-photos  time resized photos beside sharp alone'
	@echo 'make bench-scale   time very large inputs'
	@echo 'make bench-install time a first make, and the WebAssembly parser'
	@echo 'make bench-deploy  time deploys beside rclone'
	@echo 'make lint          check style and types'
	@echo "Flags and arguments go in ARGS, as in: make new ARGS='\"A title\"'"

# POSIX make has no wildcards, so find(1) decides whether dist/ is out of date.
compile: $(INSTALLED)
	@if [ ! -f dist/.compiled ] || [ -n "$$(find src bundle.js tsconfig.json $(INSTALLED) -newer dist/.compiled)" ]; then \
		echo 'Compiling Triptych'; node bundle.js && touch dist/.compiled; \
	fi

types: compile
	@test -d dist/types || npm run --silent types

# A site may be using sass or sharp, which are among the tests' packages, so those stay once they are here.
$(INSTALLED): package-lock.json
	$(NPM_CI) $(SAME_PACKAGES)
	@node -e "require('satteri')" 2>/dev/null || $(WEBASSEMBLY_PARSER) || true
	@touch $@

$(FOR_TESTS): package-lock.json
	$(NPM_CI) --include=dev
	@touch $@ $(INSTALLED)
