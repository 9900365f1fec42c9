"""Runs the calls in jobs.json in PiTCT or libFAUDES, and writes their results to results.json."""

import json
import sys
from pathlib import Path


def call_pitct(name, *arguments):
    import pitct

    if name in ("relabel", "mutex"):
        arguments = (*arguments[:-1], [tuple(pair) for pair in arguments[-1]])
    pitct.init(".", overwrite=True)
    result = getattr(pitct, name)(*arguments)
    return result if isinstance(result, bool) else None


def call_faudes(name, *arguments):
    import faudes

    def read(file, kind=faudes.System):
        generator = kind()
        generator.Read(file)
        return generator

    if name == "copy":
        result = read(arguments[1])
    elif name == "xcopy":
        read(arguments[1]).XWrite(arguments[0])
        return None
    elif name == "same_closed_loop":
        plant, ours, theirs = (read(file, faudes.Generator) for file in arguments)
        closed_loop = faudes.Generator()
        faudes.Parallel(plant, ours, closed_loop)
        return faudes.LanguageEquality(closed_loop, theirs) and faudes.IsNonblocking(closed_loop)
    elif name == "supcon":
        result = faudes.Generator()
        faudes.SupCon(read(arguments[1]), read(arguments[2], faudes.Generator), result)
    else:
        events, transitions, marked = arguments[1:]
        result = faudes.System() if any(flag for _, flag in events) else faudes.Generator()
        for event, controllable in events:
            result.InsEvent(event)
            if controllable:
                result.SetControllable(event)
        for state in sorted({transition[at] for transition in transitions for at in (0, 2)}):
            result.InsState(state)
        for transition in transitions:
            result.SetTransition(*transition)
        result.SetInitState(transitions[0][0])
        for state in marked:
            result.SetMarkedState(state)
    result.Write(arguments[0])
    return [result.Size(), result.TransRelSize()]


call = call_pitct if sys.argv[1] == "pitct" else call_faudes
jobs = json.loads(Path("jobs.json").read_text())
Path("results.json").write_text(json.dumps([call(*job) for job in jobs]))
