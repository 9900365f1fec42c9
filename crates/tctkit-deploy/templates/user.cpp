// Your own code. tctkit never overwrites this file.
#include <Arduino.h>

#include "{{ name }}.h"

// Called once, after the pins are set up.
void user_setup() {}

// Called before each scan, with the pins read. Set the inputs that have no pin.
void user_inputs({{ name }}_inputs_t *in) {
  (void)in;
}

// Called after each scan, with the pins written. `io->fault` and `io->last_event` tell of a fault.
void user_outputs(const {{ name }}_io_t *io, const {{ name }}_outputs_t *out) {
  (void)io;
  (void)out;
}
