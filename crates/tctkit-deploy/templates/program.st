{# This is the same scan as in scan.c. #}
{# A macro gives whole lines, so an empty comment after its call takes the line break. #}
{# Some timers count the scan that starts them. So a time is measured from that reading, and the timer runs longer. #}
{% macro preset(milliseconds) %}PT := T#{{ milliseconds + scan.longest_interval_ms }}ms{% endmacro %}
{% macro start(timer, reading, milliseconds, pad) %}
{{ pad }}{{ timer }}(IN := FALSE, {{ preset(milliseconds) }});
{{ pad }}{{ timer }}(IN := TRUE, {{ preset(milliseconds) }});
{{ pad }}{{ reading }} := {{ timer }}.ET;
{% endmacro %}
{% macro has(prefix, event, on) %}{{ "" if on else "NOT " }}{{ prefix }}_{{ event.input }}{% endmacro %}
{# Takes an event if none has been taken in this pass and it may occur, and does what follows from it. #}
{% macro attempt(event, condition) %}
        IF NOT fired{{ condition }}{% for number in event.bouncing %} AND NOT bouncing_{{ number }}{% endfor %}{% for number in event.behind %} AND NOT raised_{{ number }}{% endfor %} THEN (* {{ machine.steps[event.number].comment }} *)
            system(i_event := {{ event.number }}, i_take := TRUE, i_reset := FALSE);
            fired := system.q_enabled;
{% if event.kind != "command" %}
            raised_{{ event.number }} := NOT fired;
{% endif %}
{% if event.outputs or event.stops or event.starts %}
            IF fired THEN
{% for output, on in event.outputs %}
                set_{{ output }} := {{ "TRUE" if on else "FALSE" }};
{% endfor %}
{% for number in event.stops %}
                raised_{{ number }} := FALSE;
                armed_{{ number }} := FALSE;
{% endfor %}
{% for number, milliseconds in event.starts %}
                raised_{{ number }} := FALSE;
                armed_{{ number }} := TRUE;
{{ start("timer_" ~ number, "since_" ~ number, milliseconds, " " * 16) }}{##}
{% endfor %}
            END_IF;
{% endif %}
        END_IF;
{% endmacro %}
{% set not_halted = "NOT fault" if scan.halts else "TRUE" %}
(* Sample the inputs. A change of a debounced one counts once it has lasted long enough, and at once in the first scan. *)
{% for input in scan.inputs %}
{% set own = input.identifier %}
was_{{ own }} := now_{{ own }};
now_{{ own }} := {{ "NOT " if input.inverted else "" }}in_{{ own }};
{% if input.debounce_ms %}
{% set number = loop.index0 %}
IF NOT sampled OR NOT (now_{{ own }} XOR was_{{ own }}) THEN
    bouncing_{{ number }} := FALSE;
ELSIF bouncing_{{ number }} THEN
    settling_{{ number }}(IN := TRUE, {{ preset(input.debounce_ms) }});
    bouncing_{{ number }} := settling_{{ number }}.ET - changed_{{ number }} < T#{{ input.debounce_ms }}ms;
ELSE
    bouncing_{{ number }} := TRUE;
{{ start("settling_" ~ number, "changed_" ~ number, input.debounce_ms, " " * 4) }}{##}
END_IF;
IF bouncing_{{ number }} THEN
    now_{{ own }} := was_{{ own }};
END_IF;
{% endif %}
{% endfor %}
sampled := TRUE;

(* While the reset is held, the model stays at its start, and only its sensors follow their inputs. *)
held := {{ "now_" ~ scan.reset if scan.reset else "FALSE" }};
running := running AND NOT held;
IF NOT running THEN
    system(i_event := 0, i_take := FALSE, i_reset := TRUE);
    fault := FALSE;
    last_event := -1;
{% for output in scan.outputs %}
    set_{{ output.identifier }} := {{ "TRUE" if output.initial else "FALSE" }};
{% endfor %}
{% for event in scan.raised %}
    raised_{{ event.number }} := FALSE;
{% if event.kind == "delay" %}
    armed_{{ event.number }} := FALSE;
{% endif %}
{% endfor %}
END_IF;
{% if scan.raised %}

IF {{ not_halted }} THEN
    (* Raise the events. The first scan sees only those edges that tell the state. *)
{% for event in scan.raised %}
{% set raised = "raised_" ~ event.number %}
{% if event.kind == "sensor" %}
    {{ raised }} := {{ has("now", event, event.on) }} AND (system.s_{{ event.field }} <> {{ event.value }});
{% elif event.kind == "level" %}
    {{ raised }} := NOT held AND {{ has("now", event, event.on) }};
{% elif event.kind == "edge" %}
    {{ raised }} := {{ raised }} OR (NOT held AND {{ has("now", event, event.on) }} AND ({{ "NOT running OR" if event.at_start else "running AND" }} {{ has("was", event, not event.on) }}));
{% else %}
    timer_{{ event.number }}(IN := armed_{{ event.number }}, {{ preset(event.milliseconds) }});
    IF armed_{{ event.number }} AND (timer_{{ event.number }}.ET - since_{{ event.number }} >= T#{{ event.milliseconds }}ms) THEN
        armed_{{ event.number }} := FALSE;
        {{ raised }} := TRUE;
    END_IF;
{% endif %}
{% endfor %}

    (* Take the first raised event that is enabled, again and again. *)
    FOR pass := 1 TO {{ scan.raised | length }} DO
        fired := FALSE;
{% for event in scan.raised %}
{{ attempt(event, " AND raised_" ~ event.number) }}{##}
{% endfor %}
        IF NOT fired THEN
            EXIT;
        END_IF;
    END_FOR;

    (* An uncontrollable event that is still raised is a fault, unless a level raised it. *)
{% for event in scan.raised %}
{% if not event.is_controllable and event.kind != "level" %}
    IF raised_{{ event.number }}{{ " AND running" if event.kind == "edge" else "" }} THEN
        fault := TRUE;
        last_event := {{ event.number }};
    END_IF;
{% endif %}
{% if event.is_controllable and event.kind == "delay" %}
    (* {{ machine.steps[event.number].comment }} waits until it is enabled. *)
{% elif event.kind == "edge" and event.bouncing %}
    raised_{{ event.number }} := raised_{{ event.number }} AND ({% for number in event.bouncing %}{{ "" if loop.first else " OR " }}bouncing_{{ number }}{% endfor %});
{% else %}
    raised_{{ event.number }} := FALSE;
{% endif %}
{% endfor %}
END_IF;
{% endif %}

(* Fire the first command that is enabled and requested, again and again. *)
running := NOT held;
IF running{{ " AND NOT fault" if scan.halts else "" }} THEN
    FOR pass := 1 TO {{ scan.commands_per_scan }} DO
        fired := FALSE;
{% for event in scan.commands %}
{{ attempt(event, " AND now_" ~ event.request if event.request else "") }}{##}
{% endfor %}
        IF NOT fired THEN
            EXIT;
        END_IF;
    END_FOR;
END_IF;

(* Write the outputs.{{ " After a fault, each has its safe value." if scan.halts else "" }} *)
{% for output in scan.outputs %}
{% set own = "set_" ~ output.identifier %}
{% if output.shows_fault %}
{{ own }} := fault;
{% elif output.test is not none %}
{{ own }} := system.q_test_{{ output.test }};
{% endif %}
{% if scan.halts and not output.shows_fault %}
{{ own }} := {{ own }} {{ "OR" if output.safe else "AND NOT" }} fault;
{% endif %}
out_{{ output.identifier }} := {{ "NOT " if output.inverted else "" }}{{ own }};
{% endfor %}
