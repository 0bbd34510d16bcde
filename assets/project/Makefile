.POSIX:
.PHONY: build serve check deploy clean help new templates inspect installed

CLI = node_modules/triptych/bin/triptych.cjs
STAMP = node_modules/.installed.json

# Flags and arguments go in ARGS, as in: make new ARGS='"A title"'
build serve check deploy clean help new templates inspect: installed
	@node $(CLI) $@ $(ARGS)

# package.json says which Triptych builds this site. Only one from a git URL has to run a script, to compile itself.
installed:
	@test -f $(CLI) && cmp -s package.json $(STAMP) || { \
		echo 'Installing the packages of this site'; \
		npm install --no-audit --no-fund --loglevel=error \
			$$(grep -q '"triptych": *"file:' package.json && echo --ignore-scripts) && cp package.json $(STAMP); \
	}
