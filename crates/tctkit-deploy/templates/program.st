{# Some timers count the scan that starts them. So a delay is measured from that reading, and the timer runs longer. #}
{% set longest_scan = 60000 %}
{# A macro gives whole lines, so an empty comment after its call takes the line break. #}
{# What an event does once it is taken. #}
{% macro effects(cue, is_taken, pad) %}
{% if cue.outputs or cue.stops or cue.starts %}
{{ pad }}IF {{ is_taken }} THEN
{% for output, on in cue.outputs %}
{{ pad }}    set_{{ output }} := {{ "TRUE" if on else "FALSE" }};
{% endfor %}
{% for number in cue.stops %}
{{ pad }}    armed_{{ number }} := FALSE;
{% endfor %}
{% for number, milliseconds in cue.starts %}
{{ pad }}    armed_{{ number }} := TRUE;
{{ pad }}    timer_{{ number }}(IN := FALSE, PT := T#{{ milliseconds + longest_scan }}ms);
{{ pad }}    timer_{{ number }}(IN := TRUE, PT := T#{{ milliseconds + longest_scan }}ms);
{{ pad }}    since_{{ number }} := timer_{{ number }}.ET;
{% endfor %}
{{ pad }}END_IF;
{% endif %}
{% endmacro %}
(* Sample the inputs. *)
{% for wire in scan.inputs %}
now_{{ wire.identifier }} := {{ "NOT " if wire.inverted else "" }}in_{{ wire.identifier }};
{% endfor %}
running := running{{ " AND NOT now_" ~ scan.reset if scan.reset else "" }};

IF NOT running THEN
    system(i_event := 0, i_take := FALSE, i_reset := TRUE);
    fault := FALSE;
    last_event := -1;
    (* The first scan sees no edges. *)
{% for wire in scan.inputs %}
    was_{{ wire.identifier }} := now_{{ wire.identifier }};
{% endfor %}
{% for wire in scan.outputs %}
    set_{{ wire.identifier }} := {{ "TRUE" if wire.initial else "FALSE" }};
{% endfor %}
{% for cue in scan.raised if cue.kind == "delay" %}
    armed_{{ cue.number }} := FALSE;
{% endfor %}
    running := {{ "NOT now_" ~ scan.reset if scan.reset else "TRUE" }};
END_IF;

IF running THEN
    (* Take each event that is raised, once. *)
{% for cue in scan.raised %}
{% if cue.kind == "delay" %}
    timer_{{ cue.number }}(IN := armed_{{ cue.number }}, PT := T#{{ cue.milliseconds + longest_scan }}ms);
    raised_{{ cue.number }} := armed_{{ cue.number }} AND (timer_{{ cue.number }}.ET - since_{{ cue.number }} >= T#{{ cue.milliseconds }}ms);
    armed_{{ cue.number }} := armed_{{ cue.number }} AND NOT raised_{{ cue.number }};
{% else %}
    raised_{{ cue.number }} := {{ "" if cue.on else "NOT " }}now_{{ cue.input }}{% if cue.kind == "edge" %} AND {{ "NOT " if cue.on else "" }}was_{{ cue.input }}{% endif %};
{% endif %}
{% endfor %}
{% for wire in scan.inputs %}
    was_{{ wire.identifier }} := now_{{ wire.identifier }};
{% endfor %}
{% for cue in scan.raised %}
    IF raised_{{ cue.number }} THEN (* {{ machine.steps[cue.number].comment }} *)
        system(i_event := {{ cue.number }}, i_take := TRUE, i_reset := FALSE);
{{ effects(cue, "system.q_enabled", " " * 8) }}{##}
{% if cue.is_certain %}
        IF NOT system.q_enabled THEN
            fault := TRUE;
            last_event := {{ cue.number }};
        END_IF;
{% endif %}
    END_IF;
{% endfor %}

    (* Fire the first command that is enabled and requested, again and again. *)
    FOR pass := 1 TO {{ scan.bound }} DO
        fired := FALSE;
{% for cue in scan.commands %}
        IF NOT fired{{ " AND now_" ~ cue.input if cue.input else "" }} THEN (* {{ machine.steps[cue.number].comment }} *)
            system(i_event := {{ cue.number }}, i_take := TRUE, i_reset := FALSE);
            fired := system.q_enabled;
{{ effects(cue, "fired", " " * 12) }}{##}
        END_IF;
{% endfor %}
        IF NOT fired THEN
            EXIT;
        END_IF;
    END_FOR;
END_IF;

(* Write the outputs. *)
{% for wire in scan.outputs %}
out_{{ wire.identifier }} := {{ "NOT " if wire.inverted else "" }}set_{{ wire.identifier }};
{% endfor %}
