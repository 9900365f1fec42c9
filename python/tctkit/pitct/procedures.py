"""PiTCT's procedures. Each reads its operands from the working folder, and writes there."""

from collections.abc import Sequence

from .. import _native
from .._call import Arguments
from .._job import NO_ARGUMENTS
from .._limits import current
from ..errors import ModelError
from . import folder, name_converter
from .info import DatInfo, des_info, rows_of
from .name_converter import Name, NameConverter, labels


def _call(
    procedure: str, operands: Sequence[str], arguments: Arguments = NO_ARGUMENTS
) -> tuple[list[_native.Des], _native.Found]:
    models = [folder.load(name) for name in operands]
    names = name_converter.native(NameConverter.event_encode_dict)
    return _native.call(procedure, models, arguments, names, current())


def _make(
    procedure: str,
    results: Sequence[str],
    operands: Sequence[str],
    arguments: Arguments = NO_ARGUMENTS,
) -> None:
    for name, model in zip(results, _call(procedure, operands, arguments)[0], strict=True):
        folder.save(name, model)


def _mode(mode: str, procedures: dict[str, str]) -> str:
    if mode not in procedures:
        raise ModelError(f"the mode is {' or '.join(map(repr, procedures))}, not {mode!r}")
    return procedures[mode]


def sync(name: str, *plant_names: str, table: bool = False, convert: bool = False) -> str | None:
    """The synchronous product. `table` returns each state's tuple; `convert` names it so."""
    operands = [folder.load(operand) for operand in plant_names]
    [model], _ = _native.call("Sync", operands, NO_ARGUMENTS, _native.Names({}), current())
    if not (table or convert):
        folder.save(name, model)
        return None
    tuples = (
        model.origins(operands, current())
        if operands[1:]
        else [[at] for at in range(model.state_count())]
    )
    own = [
        name_converter.state_names(operand, one.state_count())
        for operand, one in zip(plant_names, operands, strict=True)
    ]
    names = [
        ",".join(str(own[at][s]) for at, s in enumerate(states)) for states in tuples if convert
    ]
    folder.save(name, model, names)
    text = "".join(f"{at}: {','.join(map(str, states))}\n" for at, states in enumerate(tuples))
    folder.save_text(name, text)
    return text if table else None


def meet(new_plant: str, *plant_names: str) -> None:
    """The product in which every event needs every operand."""
    _make("Meet", [new_plant], plant_names)


def supcon(sup: str, plant: str, spec: str) -> None:
    """The supremal controllable, nonblocking supervisor."""
    _make("Supcon", [sup], [plant, spec])


def trim(new_name: str, plant_name: str) -> None:
    """The reachable and coreachable part."""
    _make("Trim", [new_name], [plant_name])


def allevents(new_name: str, plant_name: str) -> None:
    """One marked state that loops on the alphabet."""
    _make("Allevents", [new_name], [plant_name])


def minstate(new_name: str, plant_name: str) -> None:
    """The minimal automaton."""
    _make("Minstate", [new_name], [plant_name])


def recode(new_name: str, plant_name: str) -> None:
    """The reachable part, numbered breadth-first."""
    _make("Recode", [new_name], [plant_name])


def selfloop(new_name: str, plant_name: str, event_list: Sequence[Name]) -> None:
    """Adds loops on these events."""
    _make("Selfloop", [new_name], [plant_name], Arguments(labels(event_list)))


def complement(new_name: str, plant_name: str, auxiliary_events: Sequence[Name] = ()) -> None:
    """Marks exactly the strings that are not marked."""
    _make("Complement", [new_name], [plant_name], Arguments(labels(auxiliary_events)))


def project(new_name: str, plant_name: str, obs: Sequence[Name]) -> None:
    """The projection that erases `obs`."""
    _make("Project", [new_name], [plant_name], Arguments(labels(obs)))


def relabel(new_name: str, plant_name: str, state_pair: Sequence[Sequence[Name]]) -> None:
    """Replaces the first event of each pair by the second."""
    pairs = [(old, new) for old, new in map(labels, state_pair)]
    _make("Relabel", [new_name], [plant_name], Arguments(event_pairs=pairs))


def convert(new_name: str, plant_name: str, event_pair: Sequence[Sequence[Name]]) -> None:
    """The same as `relabel`."""
    relabel(new_name, plant_name, event_pair)


def mutex(new_name: str, name_1: str, name_2: str, state_pair: Sequence[Sequence[Name]]) -> None:
    """The sync of two automata, kept out of these pairs of states."""
    first, second = des_info(name_1), des_info(name_2)
    pairs = [(first._number(one), second._number(other)) for one, other in state_pair]
    _make("Mutex", [new_name], [name_1, name_2], Arguments(state_pairs=pairs))


def condat(new_name: str, plant_name: str, sup_name: str) -> None:
    """Writes the control data as `new_name.DAT`."""
    plant, supervisor = folder.load(plant_name), folder.load(sup_name)
    _native.write_condat(folder.path_of(f"{new_name}.DAT"), plant, supervisor, current())


def _require_controllable(plant_name: str, sup_name: str) -> None:
    _, found = _call("Condat", [plant_name, sup_name])
    if not found.verdict:
        raise ModelError(f"{sup_name} is not controllable\n{found.explanation}")


def supreduce(
    new_name: str,
    plant_name: str,
    sup_name: str,
    dat_name: str,
    mode: int = 0,
    slb_flg: bool = True,
) -> None:
    """A smaller supervisor with the same control action. It may be smaller than PiTCT's."""
    folder.load_table(dat_name)
    _require_controllable(plant_name, sup_name)
    _make("Supreduce", [new_name], [plant_name, sup_name])


def localize(
    loc_names: Sequence[str], plant_name: str, sup_name: str, components: Sequence[str]
) -> None:
    """One local controller for each component."""
    if len(loc_names) != len(components):
        raise ModelError(f"there are {len(loc_names)} names for {len(components)} components")
    _require_controllable(plant_name, sup_name)
    _make("Localize", loc_names, [plant_name, sup_name, *components], Arguments(option=True))


def conact(plant_name: str, spec_name: str) -> str:
    """The disabled events, with a line for each state."""
    rows = rows_of(_call("Condat", [plant_name, spec_name])[1].disabled, convert=True)
    return "\n".join(f"{state}: {', '.join(map(str, events))}" for state, events in rows.items())


def is_controllable(automaton_name: str, spec_name: str) -> bool:
    """Whether the specification disables only controllable events."""
    return bool(_call("Condat", [automaton_name, spec_name])[1].verdict)


def uncontrollable_states(plant_name: str, spec_name: str) -> list[Name]:
    """The states at which the specification disables an uncontrollable event."""
    disabled = _call("Condat", [plant_name, spec_name])[1].disabled
    states = dict.fromkeys(state for state, label in disabled if label % 2 == 0)
    return des_info(spec_name)._states(states, convert=True)


def nonconflict(des1: str, des2: str) -> bool:
    """Whether their meet is nonblocking."""
    return bool(_call("Nonconflict", [des1, des2])[1].verdict)


def isomorph(des1_name: str, des2_name: str) -> bool:
    """Whether they are the same but for state numbers."""
    return bool(_call("Isomorph", [des1_name, des2_name])[1].verdict)


def supnorm(new_name: str, plant_name: str, sup_name: str, null_list: Sequence[Name]) -> None:
    """The supremal normal sublanguage."""
    _make("Supnorm", [new_name], [plant_name, sup_name], Arguments(labels(null_list)))


def supscop(new_name: str, plant_name: str, sup_name: str, null_list: Sequence[Name]) -> None:
    """The supremal controllable and normal sublanguage."""
    _make("Supscop", [new_name], [plant_name, sup_name], Arguments(labels(null_list)))


def suprobs(
    new_name: str, plant_name: str, sup_name: str, null_list: Sequence[Name], mode: int = 1
) -> None:
    """The supremal relatively observable sublanguage."""
    if mode != 1:
        raise NotImplementedError(f"tctkit has only mode 1 of suprobs, not {mode!r}")
    _make("Suprobs", [new_name], [plant_name, sup_name], Arguments(labels(null_list)))


def supconrobs(new_name: str, plant_name: str, spec_name: str, obs: Sequence[Name]) -> None:
    """A controllable and relatively observable sublanguage. `obs` are the unseen events."""
    _make("Supconrobs", [new_name], [plant_name, spec_name], Arguments(labels(obs)))


def observable(plant_1: str, plant_2: str, mode: str, null_list: Sequence[Name]) -> bool:
    """Whether `plant_2` is observable (`'o'`) or strongly observable (`'so'`) in `plant_1`."""
    procedure = _mode(mode, {"o": "Obs", "so": "Sobs"})
    return bool(_call(procedure, [plant_1, plant_2], Arguments(labels(null_list)))[1].verdict)


def supqc(new_name: str, plant_name: str, mode: str, null_list: Sequence[Name]) -> None:
    """The quotient by the supremal quasi-congruence (`'qc'`) or the strong one (`'sqc'`)."""
    procedure = _mode(mode, {"qc": "Supqc", "sqc": "Supsqc"})
    _make(procedure, [new_name], [plant_name], Arguments(labels(null_list)))


def natobs(new_name1: str, new_name2: str, plant_name: str, image_list: Sequence[Name]) -> None:
    """The image under a natural observer, and the allevents of what that sees."""
    _make("Natobs", [new_name1, new_name2], [plant_name], Arguments(others=labels(image_list)))


def force(
    new_name: str,
    plant_name: str,
    forcible_list: Sequence[Name],
    preemptible_list: Sequence[Name],
    timeout_event: Name,
) -> None:
    """Forcing by a timeout. The -1 that PiTCT needs at the end of a list may be there or not."""
    forcible, preemptible = (
        labels([event for event in events if event != -1])
        for events in (forcible_list, preemptible_list)
    )
    _make(
        "Force",
        [new_name],
        [plant_name],
        Arguments(forcible, preemptible, labels([timeout_event])[0]),
    )


def printdes(new_name: str, plant_name: str) -> None:
    """Writes TCT's printout as `new_name.TXT`."""
    folder.save_text(
        new_name, folder.load_as_printed(plant_name).printout(folder.path_of(plant_name))
    )


def printdat(new_name: str, dat_name: str, convert: bool = True) -> DatInfo:
    """Writes TCT's printout of control data as `new_name.TXT`, and returns them."""
    table = folder.load_table(dat_name)
    text = folder.save_text(new_name, _native.table_printout(table, folder.path_of(dat_name)))
    return DatInfo(text, table[1], convert)
