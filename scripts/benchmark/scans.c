/* Prints the microseconds of one scan of a deployed supervisor, for deployment.py. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "supervisor.h"

enum { SCANS = 200000 };

int main(void) {
    static supervisor_io_t io;
    static supervisor_inputs_t in;
    static supervisor_outputs_t out;
    const clock_t start = clock();
    supervisor_io_reset(&io);
    for (uint32_t now = 0; now < SCANS; now++) {
        supervisor_scan(&io, &in, now, &out);
        supervisor_step(&io.state, rand() % SUPERVISOR_EVENTS);
    }
    printf("%f", 1e6 * (double)(clock() - start) / CLOCKS_PER_SEC / SCANS);
    return 0;
}
