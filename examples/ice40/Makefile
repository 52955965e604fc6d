PANEL_GEN ?= panel-gen
SOURCES = top.v build/pll.v ../../hdl/panel_timing.v ../../hdl/panel_test_pattern.v

.DELETE_ON_ERROR:

build/pattern.bin: build/pattern.asc
	icepack $< $@

# nextpnr fails if the design is too slow for the PLL's clock.
build/pattern.asc: build/pattern.json pins.pcf
	nextpnr-ice40 -q --up5k --package sg48 --json $< --pcf pins.pcf --asc $@ --log build/nextpnr.log

build/pattern.json: $(SOURCES) build/panel.vh
	yosys -q -p 'read_verilog -Ibuild $(SOURCES); synth_ice40 -top top -json $@'

# panel-gen leaves an unchanged file alone. Without the touch, Make would run it again every time.
build/panel.vh: board.ron
	$(PANEL_GEN) generate $< --target verilog --prefix PANEL -o $@
	@touch $@

build/pll.v: board.ron
	$(PANEL_GEN) generate $< --target verilog-pll --prefix PANEL -o $@
	@touch $@

.PHONY: clean
clean:
	$(RM) -r build
