# `make docs` writes the reference again, from the declarations of the builtins and the library.

.PHONY: docs
docs: $(FUDA)
	$(RUN) $(FUDA) --reference > $(BUILD)/reference.md
	mv $(BUILD)/reference.md docs/reference.md
	$(RUN) $(FUDA) --dialect pailisp --reference > $(BUILD)/reference.md
	mv $(BUILD)/reference.md docs/pailisp-reference.md
