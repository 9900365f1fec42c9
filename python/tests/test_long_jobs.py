"""Forks, interrupted writes, and the want of memory."""

import concurrent.futures
import os
import pathlib
import subprocess
import sys
import textwrap
import time

import pytest

import tctkit
import tctkit.pitct as pitct

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="they need fork and ulimit")


def run(folder, *command, limit="unlimited"):
    shell = ["sh", "-c", f'ulimit -v {limit} && exec "$@"', "sh", *command]
    return subprocess.run(shell, cwd=folder, capture_output=True, text=True, timeout=300)


def run_python(folder, program, limit="unlimited"):
    ended = run(folder, sys.executable, "-c", textwrap.dedent(program), limit=limit)
    assert ended.returncode == 0, ended.stderr
    return ended.stdout


def test_a_forked_child_does_not_keep_the_folders_lock(tmp_path):
    program = """
        import os, threading, time, tctkit
        def write(name, size):
            steps = [(at, name, at + 1) for at in range(size)]
            tctkit.Automaton(steps, 0, controllable=[name]).write(f"{name}.ADS")
        first = threading.Thread(target=write, args=("long", 400_000))
        first.start()
        while first.is_alive() and not os.path.exists(".tctkit-lock"):
            time.sleep(0.0005)
        was_held = os.path.exists(".tctkit-lock")
        wait, release = os.pipe()
        if os.fork() == 0:
            os.close(release)
            os.read(wait, 1)
            os._exit(0)
        first.join()
        write("short", 1)
        print(was_held, sorted(os.listdir()))
    """
    assert run_python(tmp_path, program) == "True ['long.ADS', 'short.ADS', 'tct-event-map.txt']\n"


def test_an_interrupted_write_never_lands_and_leaves_nothing(tmp_path):
    program = """
        import os, signal, threading, time, tctkit
        signal.signal(signal.SIGINT, signal.default_int_handler)
        lamps = [tctkit.Automaton([(0, 2 * n + 1, 1), (1, 2 * n, 0)], 0, [0]) for n in range(18)]
        large = tctkit.sync(lamps)
        def interrupt():
            while not os.path.exists(".tctkit-0-0"):
                time.sleep(0.001)
            signal.raise_signal(signal.SIGINT)
        threading.Thread(target=interrupt, daemon=True).start()
        try:
            large.write("G.json")
        except KeyboardInterrupt:
            print("interrupted")
    """
    (tmp_path / "G.json").write_text("old")
    assert run_python(tmp_path, program) == "interrupted\n"
    assert (os.listdir(tmp_path), (tmp_path / "G.json").read_text()) == (["G.json"], "old")


def test_the_want_of_memory_is_an_exception(tmp_path):
    """The first is foreseen by an estimate. Reading a huge file is not."""
    program = """
        import tctkit
        lamps = [
            tctkit.Automaton([("off", f"a{n}", "on"), ("on", f"b{n}", "off")], "off", ["off"])
            for n in range(19)
        ]
        idle = [tctkit.Automaton([("x", "z", "x")], "x", ["x"])] * 60
        with open("huge.DES", "wb") as huge:
            huge.truncate(2 << 30)
        for work in (lambda: tctkit.sync(lamps + idle).initial, lambda: tctkit.read("huge.DES")):
            try:
                work()
            except tctkit.LimitError as error:
                print("out of memory" in str(error))
        print(tctkit.trim(idle[0]).state_count)
    """
    assert run_python(tmp_path, program, limit=1_000_000) == "True\nTrue\n1\n"


def test_the_installed_command_ends_with_a_message_for_want_of_memory(tmp_path):
    program = pathlib.Path(sys.executable).with_name("tctkit")
    (tmp_path / "big.ADS").write_text("State size: 16000000\nMarker states:\nTransitions:\n")
    with open(tmp_path / "huge.DES", "wb") as huge:
        huge.truncate(2 << 30)
    for arguments in (["selfloop", "big", "--events", "0-39"], ["show", "huge"]):
        ended = run(tmp_path, program, *arguments, limit=1_000_000)
        assert (ended.returncode, "out of memory" in ended.stderr) == (2, True)


def test_a_short_call_does_not_queue_behind_long_ones():
    steps = [(at, event, at + 1) for at in range(1, 41) for event in (3, 4)]
    hard = tctkit.Automaton([(0, 3, 0), (0, 4, 0), (0, 2, 42), (42, 3, 1), *steps], 0, [41])

    def long_call(_):
        with tctkit.limits(seconds=2), pytest.raises(tctkit.LimitError):
            tctkit.project(hard, [2])

    count = (os.cpu_count() or 1) + 2
    with concurrent.futures.ThreadPoolExecutor(count) as pool:
        calls = pool.map(long_call, range(count))
        time.sleep(0.2)
        with tctkit.limits(seconds=1):
            assert tctkit.trim(tctkit.Automaton([], 0, [0])).state_count == 1
        list(calls)


def test_control_data_print_as_their_text(tmp_path):
    pitct.init(tmp_path, overwrite=True)
    pitct.create("G", 1, [(0, 1, 0)], [0])
    pitct.create("S", 1, [], [0])
    pitct.condat("D", "G", "S")
    printed = pitct.printdat("D", "D")
    assert str(printed) == printed.text and "control data" in printed.text
