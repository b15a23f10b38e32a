# Installing Fuda, and packing it for Debian. docs/installing.md describes the targets.

.PHONY: install uninstall deb

PREFIX ?= /usr/local

# A word for the shell, whatever $1 holds.
quoted = '$(subst ','\'',$1)'
# Only the shell expands a ~ in PREFIX=~/.local, and not every shell does.
INSTALL_ROOT = $(call quoted,$(DESTDIR)$(if $(filter ~ ~/%,$(PREFIX)),$(HOME)$(PREFIX:~%=%),$(PREFIX)))

# Each is SOURCE:TARGET, the target being relative to the prefix. The binary needs none of them.
copies_under = $(foreach file,$2,$(file):$1/$(file))
DATA_FILES = docs/fuda.1:share/man/man1/fuda.1 \
  packaging/fuda.bash:share/bash-completion/completions/fuda \
  $(call copies_under,share/doc/fuda,$(wildcard *.md docs/*.md docs/*.svg examples/*.*)) \
  $(call copies_under,share/fuda,$(wildcard bench/contest/*.l bench/contest/extra/*.l)) \
  $(call copies_under,share/fuda,bench/run_contest.py bench/measure.py bench/rows.py)

install: $(FUDA)
	install -D -m 755 $(FUDA) $(INSTALL_ROOT)/bin/fuda
	@for pair in $(DATA_FILES); do \
	  install -D -m 644 "$${pair%:*}" $(INSTALL_ROOT)/"$${pair#*:}" || exit; done

# Fuda's own two folders go only if nothing else is left in them.
uninstall:
	rm -f $(INSTALL_ROOT)/bin/fuda
	@for pair in $(DATA_FILES); do rm -f $(INSTALL_ROOT)/"$${pair#*:}" || exit; done
	@rm -rf $(INSTALL_ROOT)/share/fuda/bench/__pycache__
	@for folder in $(INSTALL_ROOT)/share/fuda $(INSTALL_ROOT)/share/doc/fuda; do \
	  if [ -d "$$folder" ]; then find "$$folder" -type d -empty -delete || exit; fi; done

ifdef CROSS
deb:
	$(error make deb packs only for this machine's CPU; use make install CPU=$(CPU) DESTDIR=folder)
else
deb: $(FUDA)
	@rm -rf $(BUILD)/package
	@$(MAKE) -s -o $(FUDA) install PREFIX=/usr DESTDIR=$(BUILD)/package/debian/fuda
	@packaging/make-deb $(BUILD)/package $(BUILD) $(STATIC_LIBRARIES:%=lib%-dev)
endif
