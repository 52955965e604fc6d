/*
 * Stand-ins for the vendors' headers, which come with their own SDKs. Each structure has the
 * vendor's field names, order and widths, and each polarity constant is its register bit.
 */
#include <stdint.h>

/* STM32Cube: stm32f4xx_hal_ltdc.h. The bits are those of LTDC_GCR. */
#define LTDC_HSPOLARITY_AL   0u
#define LTDC_HSPOLARITY_AH   (1u << 31)
#define LTDC_VSPOLARITY_AL   0u
#define LTDC_VSPOLARITY_AH   (1u << 30)
#define LTDC_DEPOLARITY_AL   0u
#define LTDC_DEPOLARITY_AH   (1u << 29)
#define LTDC_PCPOLARITY_IPC  0u
#define LTDC_PCPOLARITY_IIPC (1u << 28)

typedef struct {
    uint32_t HSPolarity, VSPolarity, DEPolarity, PCPolarity;
    uint32_t HorizontalSync, VerticalSync, AccumulatedHBP, AccumulatedVBP;
    uint32_t AccumulatedActiveW, AccumulatedActiveH, TotalWidth, TotalHeigh;
    struct { uint8_t Blue, Green, Red, Reserved; } Backcolor;
} LTDC_InitTypeDef;

/* ESP-IDF: esp_lcd_panel_rgb.h */
typedef struct {
    uint32_t pclk_hz, h_res, v_res;
    uint32_t hsync_pulse_width, hsync_back_porch, hsync_front_porch;
    uint32_t vsync_pulse_width, vsync_back_porch, vsync_front_porch;
    struct {
        uint32_t hsync_idle_low : 1, vsync_idle_low : 1, de_idle_high : 1;
        uint32_t pclk_active_neg : 1, pclk_idle_high : 1;
    } flags;
} esp_lcd_rgb_timing_t;

/* MCUXpresso SDK: fsl_elcdif.h. The bits are those of LCDIF_VDCTRL0 and LCDIF_CTRL. */
enum {
    kELCDIF_VsyncActiveLow = 0, kELCDIF_VsyncActiveHigh = 1 << 27,
    kELCDIF_HsyncActiveLow = 0, kELCDIF_HsyncActiveHigh = 1 << 26,
    kELCDIF_DriveDataOnFallingClkEdge = 0, kELCDIF_DriveDataOnRisingClkEdge = 1 << 25,
    kELCDIF_DataEnableActiveLow = 0, kELCDIF_DataEnableActiveHigh = 1 << 24
};
typedef enum { kELCDIF_PixelFormatXRGB8888 = 3 } elcdif_pixel_format_t;
typedef enum {
    kELCDIF_DataBus16Bit = 0 << 10, kELCDIF_DataBus8Bit = 1 << 10,
    kELCDIF_DataBus18Bit = 2 << 10, kELCDIF_DataBus24Bit = 3 << 10
} elcdif_lcd_data_bus_t;

typedef struct {
    uint16_t panelWidth, panelHeight;
    uint8_t hsw, hfp, hbp, vsw, vfp, vbp;
    uint32_t polarityFlags, bufferAddr;
    elcdif_pixel_format_t pixelFormat;
    elcdif_lcd_data_bus_t dataBus;
} elcdif_rgb_mode_config_t;

/* MCUXpresso SDK: fsl_clock.h */
typedef struct {
    uint8_t loopDivider, postDivider;
    uint32_t numerator, denominator;
    uint8_t src;
} clock_video_pll_config_t;

/*
 * STM32Cube: stm32h7xx_hal_rcc_ex.h and stm32f7xx_hal_rcc_ex.h, as one structure. The bits are
 * those of RCC_PLLCFGR and RCC_DCKCFGR1.
 */
#define RCC_PERIPHCLK_LTDC (1u << 29)
#define RCC_PLL3VCIRANGE_0 (0u << 10)
#define RCC_PLL3VCIRANGE_1 (1u << 10)
#define RCC_PLL3VCIRANGE_2 (2u << 10)
#define RCC_PLL3VCIRANGE_3 (3u << 10)
#define RCC_PLL3VCOWIDE    0u
#define RCC_PLL3VCOMEDIUM  (1u << 9)
#define RCC_PLLSAIDIVR_2   (0u << 16)
#define RCC_PLLSAIDIVR_4   (1u << 16)
#define RCC_PLLSAIDIVR_8   (2u << 16)
#define RCC_PLLSAIDIVR_16  (3u << 16)

typedef struct {
    uint64_t PeriphClockSelection;
    struct { uint32_t PLL3M, PLL3N, PLL3P, PLL3Q, PLL3R, PLL3RGE, PLL3VCOSEL, PLL3FRACN; } PLL3;
    struct { uint32_t PLLSAIN, PLLSAIQ, PLLSAIR, PLLSAIP; } PLLSAI;
    uint32_t PLLSAIDivQ, PLLSAIDivR;
} RCC_PeriphCLKInitTypeDef;
