# `make docs` writes the references again, from the declarations of the builtins and the library,
# and the lists of options, from `fuda --help`.

.PHONY: docs
docs: $(FUDA)
	$(RUN) $(FUDA) --reference > $(BUILD)/reference.md
	mv $(BUILD)/reference.md docs/reference.md
	$(RUN) $(FUDA) --dialect pailisp --reference > $(BUILD)/reference.md
	mv $(BUILD)/reference.md docs/pailisp-reference.md
	$(RUN) $(FUDA) --help > $(BUILD)/help.txt
	for page in docs/command-line.md docs/fuda.1; do \
	  awk -f docs/options.awk $(BUILD)/help.txt $$page > $(BUILD)/page && mv $(BUILD)/page $$page || exit; done
