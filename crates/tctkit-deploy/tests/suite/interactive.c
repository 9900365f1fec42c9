/* Runs a scan for each line of input, which has a bit for each input. It answers as st_driver does. */
#include <stdio.h>
#include <string.h>

#include "signals.h"
#include "sup.h"

#define READ(bit, name) in.in_##name = (bits >> bit) & 1;
#define WRITE(bit, name) | out.out_##name << bit

int main(void)
{
    sup_io_t io;
    sup_inputs_t in;
    sup_outputs_t out;
    /* The clock wraps on the way. */
    uint32_t now = 0xFFFFFF00UL;
    int bits;
    /* A reset must not rely on what the memory held. */
    memset(&io, 0xA5, sizeof io);
    memset(&in, 0, sizeof in);
    sup_io_reset(&io);
    for (; scanf("%d", &bits) == 1; now += PERIOD_MS) {
        INPUTS(READ)
        sup_scan(&io, &in, now, &out);
        printf("%d %d %d\n", 0 OUTPUTS(WRITE), io.fault, io.last_event);
        fflush(stdout);
    }
    return 0;
}
