{# A macro gives whole lines, so an empty comment after its call takes the line break. #}
{% macro terms(all, pad) %}
{% for one in all %}
{% if one.test %}
{{ pad }}IF {{ one.test }} THEN {{ one.name }} := {{ one.value }}; ELSE {{ one.name }} := {{ one.otherwise }}; END_IF;
{% else %}
{{ pad }}{{ one.name }} := {{ one.value }};
{% endif %}
{% endfor %}
{% endmacro %}
{% macro test(variable, step) %}
{{ terms(step.before, " " * 4) }}{##}
    {{ variable }} := {{ step.needs | join("\n        AND ") if step.needs else "TRUE" }};
{% endmacro %}
q_enabled := FALSE;
IF i_reset THEN
{% for field in machine.fields %}
    s_{{ field.identifier }} := {{ field.initial }};
{% endfor %}
    q_marked := {{ "TRUE" if machine.starts_marked else "FALSE" }};
{% for _, holds in machine.tests %}
    q_test_{{ loop.index0 }} := {{ "TRUE" if holds else "FALSE" }};
{% endfor %}
END_IF;
{% if machine.steps %}

IF NOT i_reset THEN
    CASE i_event OF
{% for step in machine.steps %}
    {{ loop.index0 }}: (* {{ step.comment }}, {{ "" if step.is_controllable else "un" }}controllable *)
{% for one in step.written %}
        n_{{ one }} := s_{{ one }};
{% endfor %}
{{ terms(step.before, " " * 8) }}{##}
        q_enabled := {{ step.needs | join("\n            AND ") if step.needs else "TRUE" }};
{% for mover in step.movers %}
        (* {{ mover.comment }} *)
{% if mover.pairs %}
        n_{{ mover.owner }} := -1;
        CASE s_{{ mover.owner }} OF
{% for source, target in mover.pairs %}
        {{ source }}: n_{{ mover.owner }} := {{ target }};
{% endfor %}
        END_CASE;
{# No CASE has an ELSE, which one compiler takes for that of the IF around it. #}
        q_enabled := q_enabled AND (n_{{ mover.owner }} >= 0);
{% else %}
{% for way in mover.ways %}
        {{ "IF" if loop.first else "ELSIF" }} {{ way.condition }} THEN
{% for next, value in way.assignments %}
            {{ next }} := {{ value }};
{% endfor %}
{% endfor %}
        ELSE
            q_enabled := FALSE;
        END_IF;
{% endif %}
{% endfor %}
{{ terms(step.after, " " * 8) }}{##}
{% for part in step.kept %}
        q_enabled := q_enabled AND {{ part }};
{% endfor %}
{% if step.written %}
        IF q_enabled AND i_take THEN
{% for one in step.written %}
            s_{{ one }} := n_{{ one }};
{% endfor %}
        END_IF;
{% endif %}
{% endfor %}
    END_CASE;
END_IF;
{% endif %}

IF q_enabled AND i_take THEN
{{ test("q_marked", machine.marking) }}{##}
{% for step, _ in machine.tests %}
{{ test("q_test_" ~ loop.index0, step) }}{##}
{% endfor %}
END_IF;
