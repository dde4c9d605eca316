"""A job on two hosts, over TCP. Each host is a network namespace that the test makes, and the two
are joined only to each other."""

import contextlib
import os
import shutil
from collections.abc import Iterator
from pathlib import Path

import pytest

import harness
from harness import execute
from sample_graphs import random_sample
from stand_ins import script, wait_until

REMOTE_SHELL = """
while [ "${1#-}" != "$1" ]; do shift; done
host=$1
shift
exec ip netns exec "$host" unshare -u sh -c "hostname $host && $*"
"""


def require(*command: str) -> None:
    if shutil.which(command[0]) is None or execute(*command, status=None).status != 0:
        pytest.skip(f"`{' '.join(command)}` is not possible here")


@pytest.fixture
def hosts() -> Iterator[list[str]]:
    names = [f"palgol-{os.getpid()}-{letter}" for letter in "ab"]
    with contextlib.ExitStack() as cleanup:
        for name in names:
            require("ip", "netns", "add", name)
            cleanup.callback(execute, "ip", "netns", "delete", name)
        require("ip", "netns", "exec", names[0], "unshare", "-u", "true")
        require("ip", "-n", names[0], "link", "add", "eth0", "type", "veth", "peer", "name", "eth0",
                "netns", names[1])
        for number, name in enumerate(names, 1):
            execute("ip", "-n", name, "address", "add", f"192.0.2.{number}/24", "dev", "eth0")
            execute("ip", "-n", name, "link", "set", "lo", "up")
            execute("ip", "-n", name, "link", "set", "eth0", "up")
        wait_until(lambda: all(link(name, "operstate") == "up" for name in names))
        yield names


def link(host: str, fact: str) -> str:
    path = f"/sys/class/net/eth0/{fact}"
    return execute("ip", "netns", "exec", host, "cat", path).stdout.strip()


def test_sv_on_two_hosts(hosts: list[str], tmp_path: Path) -> None:
    arguments = random_sample(tmp_path, seed=7).arguments
    result, store = tmp_path / "result.tsv", tmp_path / "store"
    execute("ip", "netns", "exec", hosts[0], harness.MPIEXEC, "-launcher", "ssh", "-launcher-exec",
            script(tmp_path / "remote-shell", REMOTE_SHELL), "-iface", "eth0",
            "-hosts", ",".join(hosts), "-n", 2, harness.build("sv"), *arguments, "-o", result,
            "--checkpoint", store, "--checkpoint-every", 0,
            env={"UCX_TLS": "tcp,self", "UCX_NET_DEVICES": "eth0"})
    assert result.read_text() == harness.interpret("sv", *arguments).stdout

    # Starting the job takes a few dozen packets; the rest are the ranks' own.
    assert int(link(hosts[1], "statistics/tx_packets")) > 100
    at_home = harness.run("sv", *arguments, "--checkpoint", store)
    assert at_home.stats["resumed_from"] > 0 and at_home.stdout == result.read_text()
