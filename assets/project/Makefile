.POSIX:
.PHONY: build serve check deploy clean help new templates inspect installed

CLI = node_modules/triptych/bin/triptych.cjs
STAMP = node_modules/.installed.json
INSTALL = npm install --no-audit --no-fund --loglevel=error $$(grep -q '"triptych": *"file:' package.json && echo --ignore-scripts)

# Flags and arguments go in ARGS, as in: make new ARGS='"A title"'
build serve check deploy clean help new templates inspect: installed
	@node $(CLI) $@ $(ARGS)

# package.json says which Triptych builds this site. Only one from a git URL has to run a script, to compile itself.
# Where the parser satteri has no binary, as on OpenBSD, a second install brings its WebAssembly build.
installed:
	@test -f $(CLI) && cmp -s package.json $(STAMP) || { \
		echo 'Installing the packages of this site'; \
		$(INSTALL) && { node -e "require('satteri')" 2>/dev/null || $(INSTALL) --cpu=wasm32 || true; } && \
			cp package.json $(STAMP); \
	}
