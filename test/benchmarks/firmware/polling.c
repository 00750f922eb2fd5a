/* Delays that poll a running timer at 48 MHz, first its high byte and then all 16 bits. Prints the delays. */
#include "bench.h"

#ifndef SECONDS
#define SECONDS 20
#endif
#define DELAYS (SECONDS * 100UL)
/* 10 ms at SYSCLK / 12. */
#define COUNTS 40000U

static uint16_t now(void) {
  uint8_t high, low;
  do {
    high = TH0;
    low = TL0;
  } while (high != TH0);
  return (high << 8) | low;
}

void main(void) {
  uint32_t delays = 0;
  CLOCK_48MHZ();
  TMOD = 0x01; TR0 = 1;

  for (; delays < DELAYS / 2; delays++) {
    TL0 = 0; TH0 = 0;
    while (TH0 < (COUNTS >> 8)) {}
  }
  for (; delays < DELAYS; delays++) {
    uint16_t start = now();
    while ((uint16_t)(now() - start) < COUNTS) {}
  }
  finish(delays);
}
