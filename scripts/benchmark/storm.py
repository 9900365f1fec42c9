"""Has Storm build a model and find its least expected discounted cost, with its usual settings."""

import json
import sys
import time

import stormpy

if __name__ == "__main__":
    start = time.perf_counter()
    program = stormpy.parse_prism_program(sys.argv[1])
    properties = stormpy.parse_properties("Rmin=? [Cdiscount=0.9]", program)
    model = stormpy.build_model(program, properties)
    built = time.perf_counter()
    cost = stormpy.model_checking(model, properties[0]).get_value(model.initial_states[0])
    end = time.perf_counter()
    print(json.dumps({"whole": end - start, "compute": end - built, "cost": cost}))
