/* Takes the events that its arguments name, and prints the enabled ones before each and after the last. */
#include <stdio.h>
#include <string.h>

#include "out/supervisor.h"

int main(int count, char **names)
{
    supervisor_t state;
    supervisor_reset(&state);
    for (int step = 1; step <= count; step++) {
        int next = -1;
        for (int event = 0; event < SUPERVISOR_EVENTS; event++) {
            if (supervisor_enabled(&state, event)) printf("%s ", supervisor_event_name(event));
            if (step < count && strcmp(supervisor_event_name(event), names[step]) == 0) next = event;
        }
        printf("\n");
        supervisor_step(&state, next);
    }
    return 0;
}
