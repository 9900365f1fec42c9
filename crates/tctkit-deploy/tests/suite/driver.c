/* Runs the scans of inputs.h, and prints each between a "<" and a ">". On AVR it uses the serial port. */
#include <stdio.h>

#include "inputs.h"
#include "sup.h"

#ifdef __AVR__
#include <avr/interrupt.h>
#include <avr/sleep.h>

static int send(char c, FILE *stream)
{
    (void)stream;
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = (uint8_t)c;
    return 0;
}
#endif

#define BITS(EACH) EACH(0) EACH(1) EACH(2) EACH(3) EACH(4) EACH(5) EACH(6) EACH(7)
#define READ(n) in.in_i##n = (INPUTS[scan] >> n) & 1;
#define WRITE(n) | out.out_o##n << n

int main(void)
{
    sup_io_t io;
    sup_inputs_t in;
    sup_outputs_t out;
    unsigned scan;
    int event;
    const char *name;
#ifdef __AVR__
    UCSR0B = 1 << TXEN0;
    fdevopen(send, 0);
#endif
    sup_io_reset(&io);
    for (scan = 0; scan < sizeof INPUTS; scan++) {
        BITS(READ)
        /* The clock wraps on the way. */
        sup_scan(&io, &in, (uint32_t)(0xFFFFFF00UL + (uint32_t)scan * PERIOD_MS), &out);
        printf("<%d %d %d %d ", 0 BITS(WRITE), io.fault, io.last_event, sup_marked(&io.state));
        for (event = -1; event <= SUP_EVENTS; event++) {
            if (event >= 0 && event < SUP_EVENTS) printf("%d", sup_enabled(&io.state, event));
            else if (sup_step(&io.state, event)) printf("?");
        }
        printf(">\n");
    }
    for (event = 0; event < SUP_EVENTS; event++) {
        printf("<");
        for (name = sup_event_name(event); *name; name++) printf("%02x", (unsigned char)*name);
        printf(">\n");
    }
#ifdef __AVR__
    cli();
    sleep_mode();
#endif
    return 0;
}
