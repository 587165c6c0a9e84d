"""Waves of 32 clients on one server, half of them killed while they step."""

import multiprocessing
import operator
import os
import signal
import threading
from concurrent.futures import ProcessPoolExecutor

import grpc
import psutil
from support import assert_same, carry_on, eventually, make_vec

from rlrhpp.v1 import bridge_pb2 as pb

CLIENTS, WAVES = 32, 6
HEAP_BYTES = 8e6  # one wave takes several times as much


def connect(address):
    envs = make_vec(2, address=address, agents=30, timeout=120)
    envs.reset(seed=0)
    return envs


def client(address, want, together, doomed):
    envs = connect(address)
    together.wait(120)
    assert_same(carry_on(envs), want)
    if doomed:
        threading.Timer(0.01, os.kill, [os.getpid(), signal.SIGKILL]).start()
        carry_on(envs, 10_000)


def status(address):
    """Asks with grpcio, as any other client might. It runs in a process that never forks."""
    with grpc.insecure_channel(address, [("grpc.enable_http_proxy", 0)]) as channel:
        reply = pb.StatusReply.FromString(channel.unary_unary("/rlrhpp.v1.Bridge/Status")(b""))
    return reply.batches, reply.reserved_bytes, reply.goroutines, reply.heap_bytes


def wave(address, want):
    context = multiprocessing.get_context("fork")
    together = context.Barrier(CLIENTS)
    clients = [
        context.Process(target=client, args=(address, want, together, i % 2))
        for i in range(CLIENTS)
    ]
    for process in clients:
        process.start()
    for process in clients:
        process.join(120)
    assert [process.exitcode for process in clients] == [0, -signal.SIGKILL] * (CLIENTS // 2)


def test_soak(serve):
    process, address = serve()
    server = psutil.Process(process.pid)
    resident = connect(address)
    want = carry_on(resident)

    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as observer:

        def load():
            *counts, heap = observer.submit(status, address).result()
            return *counts, server.num_fds(), heap

        def settled():
            connect(address).close()  # garbage, for the next collection to measure the heap
            *counts, heap = loads[-1] = load()
            return all(map(operator.le, counts, idle)) and heap < HEAP_BYTES

        idle, loads, resident_mb = load(), [], []
        for _ in range(WAVES):
            wave(address, want)
            loads.append(None)
            eventually(settled)
            resident_mb.append(server.memory_info().rss >> 20)
    print("batches, reserved, goroutines, files, heap:", idle, *loads, "MiB:", resident_mb)

    assert resident_mb[-1] < 2.5 * resident_mb[0]
    assert server.children() == multiprocessing.active_children() == []
    resident.reset(seed=0)
    assert_same(carry_on(resident), want)
