// The test pattern on a panel with six bits a colour.

`timescale 1ns / 1ps

module top (
    input  wire       oscillator,
    output wire       lcd_ck,
    output wire       lcd_hsync,
    output wire       lcd_vsync,
    output wire       lcd_de,
    output wire [5:0] lcd_r,
    output wire [5:0] lcd_g,
    output wire [5:0] lcd_b
);
    wire clk, locked;
    panel_pll #(.FROM_PAD(1)) pll (.clk_in(oscillator), .clk(clk), .locked(locked));

    // The lock signal comes at any time, so it passes two registers before it ends the reset.
    reg [1:0] running = 2'b00;
    always @(posedge clk) running <= {running[0], locked};

    wire [7:0] r, g, b;
    panel_test_pattern pattern (
        .clk(clk), .reset(!running[1]),
        .lcd_ck(lcd_ck), .lcd_hsync(lcd_hsync), .lcd_vsync(lcd_vsync), .lcd_de(lcd_de),
        .lcd_r(r), .lcd_g(g), .lcd_b(b), .data_valid()
    );
    assign {lcd_r, lcd_g, lcd_b} = {r[7:2], g[7:2], b[7:2]};
endmodule
