"""Hosts on one machine: network namespaces joined by a bridge, each with a disk of its own."""

import json
import os
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

import pytest

from .programs import Command, run

LINK = "eth0"
BRIDGE = "bridge0"

# Shows the folder $1 at $2, and hides the other hosts' folders, which lie beside $1.
MOUNT = 'mount --bind "$1" "$2" && mount -t tmpfs none "${1%/*}" && shift 2 && exec "$@"'


@dataclass(frozen=True)
class Host:
    """Its disk is at `disk` for the tests, and at `mount_point` for its own programs."""

    namespace: str
    address: str
    disk: Path
    mount_point: Path

    def command(self, command: Command) -> Command:
        # `ip netns exec` makes a mount namespace too.
        inside: Command = ["ip", "netns", "exec", self.namespace, "sh", "-c", MOUNT, "sh"]
        own = [f"SPARK_LOCAL_IP={self.address}", f"SPARK_LOCAL_DIRS={self.mount_point}/scratch"]
        return [*inside, self.disk, self.mount_point, "env", *own, *command]

    def ip(self, *arguments: str) -> str:
        return run(["ip", "-netns", self.namespace, *arguments])

    def bytes_sent(self) -> int:
        (link,) = json.loads(self.ip("-json", "-statistics", "link", "show", LINK))
        return int(link["stats64"]["tx"]["bytes"])


@contextmanager
def network(folder: Path, count: int) -> Iterator[list[Host]]:
    """The bridge is inside the first host, and no route leads out."""
    if os.geteuid() != 0 or not shutil.which("ip"):
        pytest.skip("network namespaces need root and iproute2")
    (folder / "disk").mkdir()
    hosts = [
        Host(f"hps-{os.getpid()}-{k}", f"10.77.0.{k + 1}", folder / f"disks/{k}", folder / "disk")
        for k in range(count)
    ]
    with ExitStack() as cleanup:
        for host in hosts:
            _add_namespace(host.namespace)
            cleanup.callback(run, ["ip", "netns", "delete", host.namespace])
            host.disk.mkdir(parents=True)
        hosts[0].ip("link", "add", BRIDGE, "up", "type", "bridge")
        for k, host in enumerate(hosts):
            _connect(host, hosts[0], f"port{k}")
        yield hosts


def _add_namespace(name: str) -> None:
    added = subprocess.run(["ip", "netns", "add", name], capture_output=True, check=False)
    if added.returncode != 0:
        pytest.skip(f"network namespaces are not allowed here: {added.stderr.decode()}")


def _connect(host: Host, switch: Host, port: str) -> None:
    switch.ip("link", "add", port, "type", "veth", "peer", "name", LINK, "netns", host.namespace)
    switch.ip("link", "set", port, "master", BRIDGE, "up")
    host.ip("address", "add", f"{host.address}/24", "dev", LINK)
    host.ip("link", "set", LINK, "up")
    host.ip("link", "set", "lo", "up")
