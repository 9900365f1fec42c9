{# This is the second half of machine.c, and uses its macros. #}
{# Takes an event if it may occur, and does what follows from it. #}
{% macro attempt(event, condition) %}
    if ({{ condition }}{% for number in event.bouncing %}!io->bouncing_{{ number }} && {% endfor %}{% for number in event.behind %}!io->raised_{{ number }} && {% endfor %}{{ name }}_step(&io->state, {{ NAME }}_EV_{{ machine.steps[event.number].identifier }})) {
{% if event.kind != "command" %}
        io->raised_{{ event.number }} = 0;
{% endif %}
{% for output, on in event.outputs %}
        io->set.out_{{ output }} = {{ 1 if on else 0 }};
{% endfor %}
{% for number in event.stops %}
        io->armed_{{ number }} = io->raised_{{ number }} = 0;
{% endfor %}
{% for number, _ in event.starts %}
        io->raised_{{ number }} = 0;
        io->armed_{{ number }} = 1;
        io->since_{{ number }} = now;
{% endfor %}
        return 1;
    }
{% endmacro %}
{% macro has(inputs, event, on) %}{{ "" if on else "!" }}{{ inputs }}in_{{ event.input }}{% endmacro %}
{% if has_scan %}
{% for output in scan.outputs if output.test is not none %}

/* Whether {{ output.comment }} is on. */
static int test_{{ output.test }}(const {{ name }}_state_t *s)
{
{{ test(machine.tests[output.test][0]) }}{##}
}
{% endfor %}

/* Goes to the start, and forgets all but the inputs. */
static void restart({{ name }}_io_t *io)
{
    {{ name }}_reset(&io->state);
    io->fault = 0;
    io->last_event = -1;
    io->running = 0;
{% for output in scan.outputs %}
    io->set.out_{{ output.identifier }} = {{ 1 if output.initial else 0 }};
{% endfor %}
{% for event in scan.raised %}
    io->raised_{{ event.number }} = 0;
{% if event.kind == "delay" %}
    io->armed_{{ event.number }} = 0;
    io->since_{{ event.number }} = 0;
{% endif %}
{% endfor %}
}

void {{ name }}_io_reset({{ name }}_io_t *io)
{
    restart(io);
    io->sampled = 0;
{% for input in scan.inputs %}
    io->was.in_{{ input.identifier }} = 0;
{% if input.debounce_ms %}
    io->bouncing_{{ loop.index0 }} = 0;
    io->changed_{{ loop.index0 }} = 0;
{% endif %}
{% endfor %}
}

/* Debounces `pins` into `in`. A change counts once it has lasted long enough, and at once in the first scan. */
static void sample({{ name }}_io_t *io, const {{ name }}_inputs_t *pins, uint32_t now, {{ name }}_inputs_t *in)
{
    (void)pins; (void)now;
{% for input in scan.inputs %}
{% set member = "in_" ~ input.identifier %}
    in->{{ member }} = pins->{{ member }} != 0;
{% if input.debounce_ms %}
    if (!io->bouncing_{{ loop.index0 }}) io->changed_{{ loop.index0 }} = now;
    io->bouncing_{{ loop.index0 }} = io->sampled && in->{{ member }} != io->was.{{ member }} && (int32_t)(now - io->changed_{{ loop.index0 }}) < {{ input.debounce_ms }}L;
    if (io->bouncing_{{ loop.index0 }}) in->{{ member }} = io->was.{{ member }};
{% endif %}
{% else %}
    in->unused = 0;
{% endfor %}
    io->sampled = 1;
}

/* Raises the event of each sensor that differs from its input. */
static void raise_sensors({{ name }}_io_t *io, const {{ name }}_inputs_t *in)
{
    (void)io; (void)in;
{% for event in scan.raised if event.kind == "sensor" %}
    io->raised_{{ event.number }} = {{ has("in->", event, event.on) }} && io->state.s_{{ event.field }} != {{ event.value }};
{% endfor %}
}

/* Raises the events of edges, levels and delays. The first scan sees only those edges that tell the state. */
static void raise_others({{ name }}_io_t *io, const {{ name }}_inputs_t *in, uint32_t now)
{
    (void)io; (void)in; (void)now;
{% for event in scan.raised %}
{% if event.kind == "level" %}
    io->raised_{{ event.number }} = {{ has("in->", event, event.on) }};
{% elif event.kind == "edge" %}
    if ({{ has("in->", event, event.on) }} && ({{ "!io->running ||" if event.at_start else "io->running &&" }} {{ has("io->was.", event, not event.on) }})) io->raised_{{ event.number }} = 1;
{% elif event.kind == "delay" %}
    if (io->armed_{{ event.number }} && (int32_t)(now - io->since_{{ event.number }}) >= {{ event.milliseconds }}L) {
        io->armed_{{ event.number }} = 0;
        io->raised_{{ event.number }} = 1;
    }
{% endif %}
{% endfor %}
}

/* Takes the first raised event that is enabled, and says whether there was one. */
static int take_one({{ name }}_io_t *io, uint32_t now)
{
    (void)io; (void)now;
{% for event in scan.raised %}
{{ attempt(event, "io->raised_" ~ event.number ~ " && ") }}{##}
{% endfor %}
    return 0;
}

/* Deals with the events that are still raised. An uncontrollable one is a fault, unless a level raised it. */
static void drop_the_rest({{ name }}_io_t *io)
{
    (void)io;
{% for event in scan.raised %}
{% if not event.is_controllable and event.kind != "level" %}
    if (io->raised_{{ event.number }}{{ " && io->running" if event.kind == "edge" else "" }}) {
        io->fault = 1;
        io->last_event = {{ NAME }}_EV_{{ machine.steps[event.number].identifier }};
    }
{% endif %}
{% if event.is_controllable and event.kind == "delay" %}
    /* {{ machine.steps[event.number].comment }} waits until it is enabled. */
{% elif event.kind == "edge" and event.bouncing %}
    if ({% for number in event.bouncing %}{{ "" if loop.first else " && " }}!io->bouncing_{{ number }}{% endfor %}) io->raised_{{ event.number }} = 0;
{% else %}
    io->raised_{{ event.number }} = 0;
{% endif %}
{% endfor %}
}

/* Fires the first command that is enabled and requested, and says whether there was one. */
static int fire_one({{ name }}_io_t *io, const {{ name }}_inputs_t *in, uint32_t now)
{
    (void)io; (void)in; (void)now;
{% for event in scan.commands %}
{{ attempt(event, "in->in_" ~ event.request ~ " && " if event.request else "") }}{##}
{% endfor %}
    return 0;
}

static int is_halted(const {{ name }}_io_t *io)
{
{% if scan.halts %}
    return io->fault;
{% else %}
    (void)io;
    return 0;
{% endif %}
}

static void write_outputs({{ name }}_io_t *io, {{ name }}_outputs_t *out)
{
{% for output in scan.outputs %}
{% if output.shows_fault %}
    io->set.out_{{ output.identifier }} = io->fault;
{% elif output.test is not none %}
    io->set.out_{{ output.identifier }} = (uint8_t)test_{{ output.test }}(&io->state);
{% endif %}
{% endfor %}
{% if scan.halts %}
    if (is_halted(io)) {
{% for output in scan.outputs if not output.shows_fault %}
        io->set.out_{{ output.identifier }} = {{ 1 if output.safe else 0 }};
{% endfor %}
    }
{% endif %}
{% for output in scan.outputs %}
    out->out_{{ output.identifier }} = io->set.out_{{ output.identifier }};
{% else %}
    (void)io; (void)out;
{% endfor %}
}

void {{ name }}_scan({{ name }}_io_t *io, const {{ name }}_inputs_t *pins, uint32_t now, {{ name }}_outputs_t *out)
{
    {{ name }}_inputs_t in;
    int is_held = 0, fired = 0;
    sample(io, pins, now, &in);
{% if scan.reset %}
    /* While the reset is held, the model stays at its start, and only its sensors follow their inputs. */
    is_held = in.in_{{ scan.reset }};
    if (is_held || io->was.in_{{ scan.reset }}) restart(io);
{% endif %}
    if (!is_halted(io)) {
        raise_sensors(io, &in);
        if (!is_held) raise_others(io, &in, now);
        while (take_one(io, now)) {
        }
        drop_the_rest(io);
    }
    if (!is_held && !is_halted(io)) {
        while (fired < {{ scan.commands_per_scan }} && fire_one(io, &in, now)) fired++;
    }
    io->running = !is_held;
    io->was = in;
    write_outputs(io, out);
}
{% endif %}
