"""A Dask scheduler and workers on 127.0.0.1, each a process of its own, with no web port."""

import asyncio
import os
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path

HOST = "127.0.0.1"
ROOT = Path(__file__).parent.parent


@contextmanager
def cluster(workers, folder):
    """Yields the scheduler's address and the processes, the scheduler's first."""
    with ExitStack() as stack:

        def start(*arguments):
            environment = os.environ | {"PYTHONPATH": str(ROOT), "DASK_TEMPORARY_DIRECTORY": str(folder)}
            command = [sys.executable, "-m", __name__, *arguments]
            pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
            process = stack.enter_context(subprocess.Popen(command, env=environment, text=True, **pipes))
            stack.callback(process.kill)
            return process

        processes = [start()]
        address = processes[0].stdout.readline().strip()
        processes += [start(address) for _ in range(workers)]
        assert address and all(worker.stdout.readline() for worker in processes[1:])
        yield address, processes


async def _serve(scheduler=None):
    from distributed import Scheduler, Worker, utils
    from distributed.node import ServerNode

    ServerNode.start_http_server = lambda *_, **__: None
    utils._get_ip = lambda *_, **__: HOST  # Dask would ask for the route to a public address
    if scheduler:
        node = Worker(scheduler, host=HOST, nthreads=1, dashboard=False, memory_limit=0)
    else:
        node = Scheduler(host=HOST, port=0, dashboard=False)
    async with node:
        print(node.address, flush=True)
        await node.finished()


if __name__ == "__main__":
    asyncio.run(_serve(*sys.argv[1:]))
